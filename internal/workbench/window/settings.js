// The dialog of settings. The server says which there are.

import { capital, control } from "./parts.js";
import { ask, attempt, change, replacing } from "./server.js";

/** @import { Setting, State } from "./server.js" */
/** @typedef {{Name: string, Help: string, Default: string, List: boolean, Switch: boolean}} Entry */

/** The settings that most jobs need, under their headings. */
const common = {
  "Sigmas, for rows that have none": { "sigma-km": "Leveling", "sigma-distance": "Distances", "sigma-angle": "Angles", "sigma-vector": "GNSS vectors", "sigma-centring": "Centring" },
  "Coordinates and units": { crs: "Coordinate system", "scale-factor": "Scale factor", units: "Unit of length", "angle-units": "Unit of angle", axes: "Axes x and y", free: "Free network" },
  "Planning": { "target-sigma": "Target sigma", "target-redundancy": "Target redundancy", type: "What to measure" },
  "The head of the report": { title: "Title", client: "Client", project: "Project", surveyor: "Surveyor", date: "Date", datum: "Datum" },
};

/** How a choice reads in the list of them. */
const wording = new Map(Object.entries({
  ...Object.assign({}, ...Object.values(common)),
  "sigma-km": "Leveling, mm per √km", "sigma-distance": "Sigma of distances", "sigma-angle": "Sigma of angles", "sigma-vector": "Sigma of vectors", "sigma-centring": "Centring, mm",
  off: "Switched off", fix: "Held", release: "Released", correct: "Corrected", accept: "Accepted", layout: "Read as", alias: "Same mark", reference: "Reference",
}));

/**
 * @param {string} setting
 * @returns {string}
 */
export const labelOf = setting => wording.get(setting) ?? capital(setting.replaceAll("-", " "));

const dialog = control("settings", HTMLDialogElement);

/**
 * @param {State} state
 * @param {string} [wanted] the setting to begin at
 * @param {Setting[]} [given] values to fill in
 */
export function openSettings(state, wanted, given = []) {
  attempt(async () => {
    /** @type {Entry[]} */
    const entries = await ask("catalogue");
    const fields = new Map(entries.map(entry => [entry.Name, field(entry, state.Settings[entry.Name] ?? [], given)]));
    const row = (/** @type {string} */ name, /** @type {string} */ label) => {
      const { input, help } = fields.get(name) ?? {};
      return element("label", {}, label, input ?? "", element("span", { class: "faint" }, help ?? ""));
    };
    const usual = Object.values(common).flatMap(Object.keys);
    const rest = element("details", {}, element("summary", {}, "All other settings"), ...entries.filter(e => !usual.includes(e.Name)).map(e => row(e.Name, e.Name)));
    rest.open = wanted !== undefined && !usual.includes(wanted);
    byId("fields").replaceChildren(
      ...Object.entries(common).flatMap(([heading, labels]) => [element("h3", {}, heading), ...Object.entries(labels).map(([name, label]) => row(name, label))]), rest);
    dialog.returnValue = "";
    dialog.onclose = () => {
      const changed = [...fields].filter(([name, { values }]) => values().join("\n") !== (state.Settings[name] ?? []).join("\n"));
      if (dialog.returnValue === "apply" && changed.length) change(replacing(Object.fromEntries(changed.map(([name, { values }]) => [name, values()]))));
    };
    dialog.showModal();
    fields.get(wanted ?? "")?.input.focus();
  });
}

/**
 * field makes the box of one setting. A list has a line for each value.
 * @param {Entry} entry
 * @param {string[]} now
 * @param {Setting[]} given
 */
function field(entry, now, given) {
  const added = given.filter(s => s.Name === entry.Name && s.Value).map(s => s.Value), first = entry.List ? [...now, ...added] : added.length ? added : now;
  const help = capital(entry.Help) + (entry.List ? "; one on each line" : "");
  if (entry.Switch) {
    const input = element("input", { type: "checkbox", name: entry.Name }), on = (/** @type {string[]} */ values) => /^(true|yes|on|1)$/i.test(values[0] ?? "");
    input.checked = on(first);
    return { input, help, values: () => input.checked === on(now) ? now : input.checked ? ["true"] : [] };
  }
  const input = element(entry.List ? "textarea" : "input", { name: entry.Name, placeholder: entry.Default, rows: Math.min(first.length + 1, 4), autocomplete: "off" });
  input.value = first.join("\n");
  return { input, help, values: () => input.value.split("\n").map(line => line.trim()).filter(Boolean) };
}
