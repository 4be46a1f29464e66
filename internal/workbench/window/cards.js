// The findings, with their remedies as buttons.

import { button, capital, refill } from "./parts.js";
import { change } from "./server.js";
import { openSettings } from "./settings.js";

/** @import { Card, Remedy, State } from "./server.js" */

/** The number of findings that are shown before the user asks for more. */
const atFirst = 8;

/**
 * showCards lists the findings in the order given, with the notes folded away.
 * @param {Card[]} cards
 * @param {State} state
 * @param {{onMap: (card: Card) => void, inFile: (card: Card) => void}} show
 */
export function showCards(cards, state, show) {
  // The files of a campaign's stages are not read again, so nothing in them can be corrected.
  const stored = !!state.Campaign && state.Settings.inputs?.length === 1;
  const usable = (/** @type {Remedy} */ remedy) => !stored || !remedy.Settings?.some(setting => setting.Name === "correct");
  const build = (/** @type {Card} */ card) => {
    const [text, ...table] = card.Text.trimEnd().split("\n"), links = [];
    const link = (/** @type {string} */ label, /** @type {(card: Card) => void} */ action) => button(label, () => {
      for (const other of byId("cards").querySelectorAll(".card")) other.setAttribute("aria-current", String(other === made));
      action(card);
    }, { class: "plain" });
    if (card.Points?.length || card.Observations?.length) links.push(link("Show on the map", show.onMap), " ");
    if (card.Source.File && card.Source.File !== state.Campaign) links.push(link("Show in the file", show.inFile));
    const made = element("article", { class: "card " + card.Level },
      element("p", {}, element("span", { class: "level" }, card.Level), card.Heading ? element("b", {}, card.Heading) : text),
      card.Heading ? element("p", {}, text) : "",
      table.length ? element("pre", {}, table.join("\n")) : "",
      element("div", { class: "actions" }, ...takeBack(card, state), ...(card.Remedies ?? []).filter(usable).map(remedy => remedyButton(remedy, state))),
      element("div", { class: "actions", style: "column-gap: 14px" }, ...links));
    made.onclick = event => {
      if (!(event.target instanceof HTMLButtonElement) && !String(getSelection())) made.querySelector("button.plain")?.dispatchEvent(new MouseEvent("click"));
    };
    return made;
  };
  const notes = cards.filter(card => card.Level === "note"), others = cards.filter(card => card.Level !== "note");
  const folded = element("details", {}, element("summary", {}, `What was read and done (${notes.length})`));
  folded.ontoggle = () => folded.childElementCount === 1 && folded.append(...notes.map(build));
  if ((folded.open = !!byId("cards").querySelector("details")?.open)) folded.append(...notes.map(build));
  const more = button(`Show the other ${others.length - atFirst}`, () => {
    const rest = others.slice(atFirst).map(build);
    more.replaceWith(...rest);
    rest[0].querySelector("button")?.focus();
  });
  refill(byId("cards"), [...others.slice(0, atFirst).map(build), others.length > atFirst ? more : "", notes.length ? folded : ""]);
}

/**
 * takeBack offers to drop each choice that a fault names, such as a file that has gone.
 * @param {Card} card
 * @param {State} state
 */
function takeBack({ Level, Text, Remedies }, { Settings }) {
  const names = Level !== "fault" ? [] : (Remedies ?? []).flatMap(remedy => remedy.Settings ?? []).filter(s => !s.Value).map(s => s.Name);
  const named = (/** @type {string} */ value) => Text.includes(`"${value}"`) || Text.includes(` in ${/^.+?:\d+:/.exec(value)?.[0]}`);
  return [...new Set(names)].flatMap(Name => (Settings[Name] ?? []).filter(named).map(Value => button("Take this choice back", () => change({ Remove: [{ Name, Value }] }), { title: `${Name}: ${Value}` })));
}

/**
 * remedyButton applies a remedy, or asks for the value that only the user knows.
 * @param {Remedy} remedy
 * @param {State} state
 */
function remedyButton({ Label, Settings }, state) {
  const label = capital(Label.replace(/^or /, "").replace(/^to /, "").replace(/^confirm, or to edit$/, "confirm"));
  if (!Settings) return element("span", { class: "faint" }, label);
  const open = Settings.find(setting => !setting.Value), title = Settings.map(s => `${s.Name}: ${s.Value}`).join("\n");
  if (open) return button(label + "…", () => openSettings(state, open.Name, Settings), { title });
  return button(label, () => change({ Add: Settings }), { title });
}
