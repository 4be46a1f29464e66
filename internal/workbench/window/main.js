// Follows the server's state, and ties the parts of the window together.

import { showCards } from "./cards.js";
import { offerDownloads } from "./downloads.js";
import { showFiles } from "./files.js";
import { button, buttons, control, offer } from "./parts.js";
import { highlight, refit, showScene } from "./scene.js";
import { ask, attempt, change, complain, replacing, tell } from "./server.js";
import { openSettings } from "./settings.js";
import { showSheets } from "./sheets.js";

/** @import { Outcome, Scene, Source, State } from "./server.js" */

const methods = [["ls", "Least squares"], ["reject", "Reject blunders"], ["l1", "L1"], ["huber", "Huber"], ["irls", "IRLS"], ["tau", "Tau"]];
const methodMenu = control("method", HTMLSelectElement);

/** @type {State} */
let state = await ask("state");
/** @type {Outcome | undefined} */
let outcome;
/** The view that the user chose. Another stands in while it has nothing to show. */
let chosenView = "result";

/**
 * @param {string} wanted
 * @param {Source} [place] in the files
 */
function showView(wanted, place) {
  const has = new Map([["result", !!outcome?.Scene], ["summary", !!outcome?.Scene], ["sheets", true]]);
  const view = has.get(wanted) ? wanted : outcome && !outcome.Cancelled ? "sheets" : "";
  for (const tab of buttons("viewTabs")) {
    const name = tab.dataset.view ?? "";
    tab.disabled = !has.get(name);
    tab.setAttribute("aria-pressed", String(name === view));
    byId(name).hidden = name !== view;
  }
  byId("blank").hidden = !!view;
  byId("find").hidden = view !== "result";
  if (view === "summary" && outcome?.Scene) showSummary(outcome.Scene);
  if (view === "sheets") attempt(() => showSheets(state, place));
}

/** @param {Scene} scene */
function showSummary(scene) {
  byId("summary").replaceChildren(
    element("p", {}, (scene.Reasons ?? []).join(" ")),
    ...(scene.Pictures ?? []).map(svg => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement),
    element("dl", {}, ...scene.Figures.flatMap(({ Name, Value }) => [element("dt", {}, Name), element("dd", {}, Value)])));
}

/**
 * @param {string} view
 * @param {Source} [place]
 */
function chooseView(view, place) {
  showView(chosenView = view, place);
  refit();
}

function showState() {
  const { inputs, epoch, method = ["ls"], reject = [] } = state.Settings, empty = !inputs && !epoch;
  document.body.classList.toggle("empty", empty);
  byId("start").hidden = !empty;
  byId("folder").textContent = state.Folder;
  const { Text: notice, Offer: other } = state.Notice;
  byId("notice").replaceChildren(notice, other ? button(other.Label, () => change({ Add: other.Settings ?? [] })) : "");
  byId("notice").hidden = !notice;
  control("undo", HTMLButtonElement).disabled = !state.CanUndo;
  control("redo", HTMLButtonElement).disabled = !state.CanRedo;
  for (const tab of buttons("tasks")) tab.setAttribute("aria-pressed", String(tab.dataset.task === state.Task));
  methodMenu.disabled = state.Task !== "run";
  offer(methodMenu, methods, /^(true|yes|on|1)$/i.test(reject[0] ?? "") ? "reject" : method[0]);
  showFiles(state, file => chooseView("sheets", { File: file, Sheet: "", Row: 0 }));
}

/** showProgress dims a result that is no longer the job's, and keeps it from being downloaded. */
function showProgress() {
  const stale = !!state.Step || state.Outcome !== outcome?.Number;
  document.body.classList.toggle("stale", stale);
  byId("busy").hidden = !state.Step;
  byId("step").textContent = `Working${state.Seconds ? ` for ${state.Seconds} s` : ""}: ${state.Step}…`;
  control("openDownloads", HTMLButtonElement).disabled = stale || !outcome?.Downloads;
}

/** @param {Outcome} outcome */
async function showOutcome({ Scene: scene, Cards, Cancelled, Downloads }) {
  const cards = [...Cards ?? [], ...scene?.Cards ?? []], refused = cards.some(card => card.Level === "fault"), verdict = byId("verdict");
  const tint = scene?.Tint ?? (refused ? { Text: "9C2E00", Fill: "FBD9C8" } : { Text: "1A1A1A", Fill: "E9EDF2" });
  Object.assign(verdict.style, { color: "#" + tint.Text, background: "#" + tint.Fill });
  verdict.replaceChildren(scene?.Headline ?? (Cancelled ? "CANCELLED: the job has no result. Undo takes back your last change." : refused ? "REFUSED: the job cannot be done as it stands. The findings say why." : ""),
    Cancelled ? button("Work on it again", () => tell("again")) : "");
  document.body.dataset.task = state.Task;
  byId("findings").hidden = !scene && !cards.length;
  document.title = byId("name").title = byId("name").textContent = scene?.Name ?? "netadjust";
  showCards(cards, state, {
    onMap(card) {
      chooseView("result");
      highlight(card.Points ?? [], card.Observations ?? []);
    },
    inFile: card => chooseView("sheets", card.Source),
  });
  byId("reasons").textContent = (scene?.Reasons ?? []).join(" ");
  const day = state.Campaign && state.Task === "run" ? scene?.Data.Stages?.at(-1) : undefined;
  byId("day").replaceChildren(...day ? [element("b", {}, day.Name + ". "), day.Story.join(" ")] : []);
  offerDownloads(Downloads ?? []);
  showView(chosenView);
  if (scene) await showScene(scene, state);
}

async function follow() {
  for (let shown = -1; ; state = await ask(`state?after=${state.Revision}`)) {
    /** @type {Outcome | undefined} */
    const latest = state.Step || state.Outcome === outcome?.Number ? undefined : await ask("outcome");
    if (shown !== state.Revision) showState();
    shown = state.Revision;
    if (latest?.Number === state.Outcome) await showOutcome(outcome = latest);
    document.body.dataset.outcome = String(outcome?.Number);
    showProgress();
  }
}

for (const tab of buttons("viewTabs")) tab.onclick = () => chooseView(tab.dataset.view ?? "");
for (const tab of buttons("tasks")) tab.onclick = () => change({ Task: tab.dataset.task });
for (const example of buttons("examples")) example.onclick = () => tell("example/" + example.dataset.example);
for (const action of ["undo", "redo", "cancel", "new"]) byId(action).onclick = () => tell(action);
byId("openSettings").onclick = () => openSettings(state);
methodMenu.onchange = () => {
  const rejecting = methodMenu.value === "reject";
  // A campaign keeps its last method, so there even the defaults must be said.
  change(replacing({ method: [rejecting ? "ls" : methodMenu.value], reject: rejecting || state.Campaign ? [String(rejecting)] : [] }));
};
addEventListener("keydown", event => {
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!action || !(event.ctrlKey || event.metaKey) || document.activeElement?.matches("input, textarea, dialog *")) return;
  event.preventDefault();
  byId(action).click();
});

showView(chosenView);
follow().catch(error => {
  document.body.classList.add("stale");
  complain(`The window has lost the program (${error.message}). Your choices are saved: start the program again to go on.`);
});
