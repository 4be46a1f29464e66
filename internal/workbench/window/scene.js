// The map and the tables of the HTML report, and what can be done to what is chosen in them.

import { button, buttons, control, refill } from "./parts.js";
import { change } from "./server.js";
import { FetchedTables } from "./tables.js";

/** @import { Scene, State } from "./server.js" */

/** @type {{scene: Scene, state: State, map: NetworkMap, tables: FetchedTables} | undefined} */
let shown;

const searchBox = control("search", HTMLInputElement);

/**
 * showScene keeps the view, the open table and the chosen row, if the network is much the same.
 * @param {Scene} scene
 * @param {State} state
 */
export async function showScene(scene, state) {
  const near = (/** @type {number} */ a, /** @type {number} */ b) => Math.abs(a - b) <= 0.05 * a;
  const { Points, Size, Marks } = scene.Data;
  const same = !!shown && data.Points.length === Points.length && data.Marks.length === Marks.length;
  const still = same && near(Size.X, data.Size.X) && near(Size.Y, data.Size.Y);
  Object.assign(data, scene.Data);
  const map = shown?.map ?? new NetworkMap(byId("map"), data.Marks, (name, i) => name === "Points" ? choosePoint(i, false) : chooseObservation(i, false));
  const tables = shown?.tables ?? new FetchedTables(marks => { map.select(marks, true); offerActions(); });
  shown = { scene, state, map, tables };
  map.marks = data.Marks;
  map.showStage((data.Stages?.length ?? 0) - 1);
  if (!same) [searchBox.value, tables.query] = ["", ""];
  if (!searchBox.value) map.found = [];
  tables.take(data.Tables, state.Outcome, same);
  map.select(tables.grid.Marks?.[tables.selected ?? -1] ?? [], false);
  if (!still) map.fit();
  await Promise.all([offerActions(), tables.ready]);
}

/**
 * choose selects a row of a table, and its place on the map.
 * @param {Grid | undefined} grid
 * @param {number} row
 * @param {boolean} reveal
 */
function choose(grid, row, reveal) {
  if (!shown || !grid || row < 0) return;
  const { map, tables } = shown;
  if (tables.grid !== grid) tables.open(grid.Name);
  if (!tables.rows.includes(row)) search(searchBox.value = "");
  tables.reveal(row);
  map.select(grid.Marks?.[row] ?? [], reveal);
  offerActions();
}

/**
 * @param {number} p
 * @param {boolean} reveal
 */
function choosePoint(p, reveal) {
  const grid = data.Tables.find(({ Name }) => Name === "Points");
  choose(grid, grid?.Marks?.findIndex(marks => marks[0] === p) ?? -1, reveal);
}

/**
 * @param {number} i
 * @param {boolean} reveal
 */
function chooseObservation(i, reveal) {
  const grid = data.Tables.find(({ Observations }) => Observations?.includes(i));
  choose(grid, grid?.Observations?.indexOf(i) ?? -1, reveal);
}

/**
 * highlight shows what a finding is about.
 * @param {number[]} points
 * @param {number[]} observations
 */
export function highlight(points, observations) {
  if (!shown) return;
  if (observations.length) chooseObservation(observations[0], true);
  else choosePoint(points[0], true);
  shown.map.found = [...new Set([...points, ...observations.flatMap(i => data.Marks[i] ?? [])])].filter(p => data.Points[p].At).slice(0, 200);
}

/** @param {string} text */
function search(text) {
  if (!shown) return;
  const query = text.trim().toLowerCase(), name = (/** @type {number} */ p) => data.Points[p].ID.toLowerCase();
  const points = query ? [...data.Points.keys()].filter(p => name(p).includes(query)) : [];
  shown.tables.filter(query, points);
  shown.map.found = points.length <= 200 ? points.filter(p => data.Points[p].At) : [];
  shown.map.select((points.length === 1 ? points : points.filter(p => name(p) === query)).slice(0, 1), true);
}

let offers = 0;

async function offerActions() {
  if (!shown) return;
  const { tables } = shown, { grid, selected = -1 } = tables, observation = grid.Observations?.[selected], marks = grid.Marks?.[selected], turn = ++offers;
  const use = shown.state.Task === "deform" ? "use as a reference" : "hold or release";
  let actions = marks?.length === 1 ? forPoint(shown, marks[0]) : [element("span", { class: "faint" }, `Choose a point to ${use}, or an observation to switch off.`)];
  if (observation !== undefined) {
    // Until the name has come, the button is still that of the last observation.
    for (const last of buttons("selection")) last.onclick = null;
    const answer = await tables.ask({ Observations: [observation] });
    if (turn !== offers || !answer?.Names) return;
    actions = forObservation(shown.state, observation, answer.Names[0]);
  }
  refill(byId("selection"), actions);
}

/**
 * toggle makes a button that adds a setting, or takes one back.
 * @param {string} label
 * @param {"Add" | "Remove"} how
 * @param {string} Name
 * @param {string} Value
 */
const toggle = (label, how, Name, Value) => button(label, () => change({ [how]: [{ Name, Value }] }));

/**
 * @param {State} state
 * @param {number} i
 * @param {string} name what the setting off calls it
 */
function forObservation(state, i, name) {
  const off = state.Settings.off?.find(row => row === name || row === String(i + 1) || name.startsWith(row + ":"));
  const label = element("b", {}, `Observation ${i + 1}: ${data.Marks[i].map(p => data.Points[p].ID).join(" – ")}`);
  if (off) return [label, toggle("Switch on", "Remove", "off", off)];
  return name && data.Looks[+data.Classes[i]].Status !== "unused" ? [label, toggle("Switch off", "Add", "off", name)] : [label];
}

/**
 * @param {{scene: Scene, state: State}} job
 * @param {number} p
 */
function forPoint({ scene, state }, p) {
  const id = data.Points[p].ID, label = element("b", {}, `Point ${id}`);
  if (state.Task === "deform") {
    return [label, state.Settings.reference?.includes(id) ? toggle("Do not use as a reference", "Remove", "reference", id) : toggle("Use as a reference", "Add", "reference", id)];
  }
  if (state.Settings.release?.includes(id)) return [label, toggle("Hold", "Remove", "release", id)];
  if (state.Settings.fix?.includes(id)) return [label, toggle("Release", "Remove", "fix", id)];
  if (scene.Holds[p] === "c") return [label, toggle("Release", "Add", "release", id)];
  return [label, scene.Holds[p] === "g" ? toggle("Hold", "Add", "fix", id) : element("span", { class: "faint" }, " has no given coordinates to be held at.")];
}

/** refit lays the table out again, once it can be seen or has changed in size. */
export function refit() {
  if (!byId("result").hidden) shown?.tables.refit();
}

searchBox.oninput = () => search(searchBox.value);
byId("all").onchange = refit;
addEventListener("resize", refit);
byId("tabs").addEventListener("click", offerActions);
byId("in").onclick = () => shown?.map.zoom(1.6);
byId("out").onclick = () => shown?.map.zoom(1 / 1.6);
byId("fit").onclick = () => shown?.map.fit();
byId("scroller").onkeydown = event => {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 12, PageUp: -12, End: Infinity, Home: -Infinity }[event.key];
  if (event.key === "Enter" && event.target === event.currentTarget && buttons("selection").length) {
    event.preventDefault();
    buttons("selection")[0].focus();
  }
  if (!step || !shown) return;
  const { rows, grid, selected = -1 } = shown.tables, next = rows[Math.min(Math.max(rows.indexOf(selected) + step, 0), rows.length - 1)];
  event.preventDefault();
  if (next !== undefined) choose(grid, next, true);
};
