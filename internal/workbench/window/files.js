// The job's files, its campaign and the choices made so far.

import { button, control, refill } from "./parts.js";
import { attempt, change, replacing, request, tell } from "./server.js";
import { labelOf, openSettings } from "./settings.js";

/** @import { State } from "./server.js" */

/** The settings that are shown elsewhere than among the choices. */
const elsewhere = ["inputs", "epoch", "method", "reject"];

/**
 * short drops the folder that an example is in.
 * @param {string} files
 */
const short = files => files.replace(/^example-[^/]*\//, "");

/** @param {string} text */
const hint = text => element("p", { class: "faint" }, text);

/**
 * @param {string} Name
 * @param {string} Value
 * @param {string} what
 */
const remover = (Name, Value, what) => button("✕", () => change({ Remove: [{ Name, Value }] }), { "aria-label": what, title: what });

/**
 * @param {State} state
 * @param {(file: string) => void} showFile
 */
export function showFiles(state, showFile) {
  const { inputs = [], epoch: epochs = [] } = state.Settings, deforming = state.Task === "deform" && !state.Campaign;
  refill(byId("files"), [
    ...inputs.map(file => element("li", {},
      file === state.Campaign ? element("b", {}, file) : button(short(file), () => showFile(file), { class: "plain", title: `Show ${file} as it is read` }),
      deforming ? button("Make it an epoch", () => change({ Add: [{ Name: "epoch", Value: file }] })) : "",
      remover("inputs", file, `Take ${file} out of the job`))),
    ...epochs.map((_, k) => state.Task === "deform" ? epochRow(epochs, k) : idleEpochRow(epochs, k)),
  ]);
  refill(byId("campaign"), {
    run: campaignActions(state),
    deform: deforming && epochs.length < 2 ? [hint("Make each survey an epoch, the earliest first. The other files give the points that all share.")] : [],
    plan: [hint("Rows with no values are planned. With targets, the cheapest are chosen."), button("Set targets…", () => openSettings(state, "target-sigma"))],
  }[state.Task] ?? []);
  const choices = [
    ...Object.entries(state.Settings).filter(([name]) => !elsewhere.includes(name)).flatMap(([name, values = []]) => values.map(value => [name, value])),
    ...(state.Nested ?? []).map(name => [name, ""]),
  ];
  byId("chosen").hidden = !choices.length;
  refill(byId("choices"), choices.map(([name, value]) => element("li", {},
    element("span", {}, element("span", { class: "faint" }, labelOf(name) + " "), short(value) || "as in the settings file"),
    remover(name, value, `Take back ${name} ${value}`))));
}

const datedEpoch = /^(?:(\d[\d./:T -]*)=)?(.*)$/;

/**
 * idleEpochRow is an epoch under a task that does not read it.
 * @param {string[]} epochs
 * @param {number} k
 */
function idleEpochRow(epochs, k) {
  const files = datedEpoch.exec(epochs[k])?.[2] ?? "", Add = files.split(",").map(Value => ({ Name: "inputs", Value }));
  return element("li", {}, element("span", { class: "faint" }, `${short(files)}, an epoch`), button("Use here", () => change({ Remove: [{ Name: "epoch", Value: epochs[k] }], Add })),
    remover("epoch", epochs[k], `Take epoch ${k + 1} out of the job`));
}

/**
 * @param {string[]} epochs
 * @param {number} k
 */
function epochRow(epochs, k) {
  const [, date = "", files] = datedEpoch.exec(epochs[k]) ?? [];
  const box = element("input", { value: date, placeholder: "2026-05-31", size: 10, pattern: String.raw`\s*\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?\s*`, title: "Write the date as 2026-05-31", "aria-label": `Date of epoch ${k + 1}` });
  box.onchange = () => box.reportValidity() && change(replacing({ epoch: epochs.with(k, (box.value.trim() && box.value.trim() + "=") + files) }));
  return element("li", {}, element("span", {}, element("span", { class: "faint" }, `Epoch ${k + 1} `), short(files)), box, remover("epoch", epochs[k], `Take epoch ${k + 1} out of the job`));
}

/** @param {State} state */
function campaignActions({ Campaign, Settings: { inputs = [] } }) {
  if (!Campaign) return [button("Start a campaign with these", () => tell("keep-stage"), { title: "A campaign grows day by day, and tells you whether each day fits" })];
  if (inputs.length > 1) return [hint("This is a trial: the campaign is unchanged until you keep the day."), button("Keep this day", () => tell("keep-stage"), { class: "primary" })];
  return [hint("Add a day's files to see whether they fit."), button("Remove the last stage…", () => {
    if (confirm(`Remove the last stage from ${Campaign}? To get it back, you must add its files again.`)) tell("remove-stage");
  })];
}

/**
 * receive copies files to the job's folder, and adds them to the job in one step.
 * @param {File[]} files
 */
function receive(files) {
  attempt(async () => {
    /** @type {string[]} */
    const names = [];
    for (const file of files) names.push(await (await request("upload?name=" + encodeURIComponent(file.name), { method: "POST", body: file })).json());
    if (names.length) await request("take", { method: "POST", body: JSON.stringify(names) });
  });
}

const picker = control("picker", HTMLInputElement);
byId("choose").onclick = byId("add").onclick = () => picker.click();
picker.onchange = () => {
  receive([...picker.files ?? []]);
  picker.value = "";
};
addEventListener("dragover", event => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", event => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  receive([...event.dataTransfer?.files ?? []]);
});
