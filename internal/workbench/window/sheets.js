// Each table as it is read, with a role and a unit over each column.

import { button, offer, refill } from "./parts.js";
import { ask, attempt, change } from "./server.js";

/** @import { Source, State } from "./server.js" */
/** @typedef {{Name: string, Unit: string}} Role */
/** @typedef {{First: number, Last: number, Header: number, Read: boolean, Columns: ?string[], Roles: ?Role[]}} Layout */
/** @typedef {{File: string, Name: string, Rows: ?{Row: number, Cells: string[]}[], Last: number, Layouts: ?Layout[]}} Sheet */
/** @typedef {Role & {header: string, changed?: boolean}} Column the header is what the setting will say */
/**
 * @typedef {object} Range
 * @property {number} first
 * @property {number} last
 * @property {number} headerRow 0 unless it is read by a header of its own
 * @property {boolean} read
 * @property {Column[]} columns
 * @property {string[]} extras give every row a value, as fixed=yes does
 */

const roles = [["-", "(not read)"], ...Object.entries({
  from: "From", to: "To", "from-to": "From-to, in one", dh: "Height difference", "dh back": "Back run", length: "Length of run", setups: "Setups",
  distance: "Distance", slope_distance: "Slope distance", zenith: "Zenith angle", direction: "Direction", angle: "Angle", azimuth: "Azimuth",
  at: "Station of angle", back: "Back point", instrument_height: "Instrument height", target_height: "Target height", set: "Set",
  dx: "Baseline dX", dy: "Baseline dY", dz: "Baseline dZ", backsight: "Backsight", intermediate: "Intermediate", foresight: "Foresight",
  id: "Point", east: "East", north: "North", height: "Height", x: "X", y: "Y", lon: "Longitude", lat: "Latitude", ellipsoidal_height: "Ellipsoidal height",
  fixed: "Fixed", description: "Description", sigma: "Sigma", sigma_east: "Sigma east", sigma_north: "Sigma north", sigma_height: "Sigma height",
  type: "Type", value: "Value", group: "Group", use: "Use",
})];
const units = [["", "(no unit given)"], ...["m", "cm", "mm", "km", "ft", "usft", "deg", "gon", "dms", "sec", "mgon"].map(unit => [unit, unit])];
const nameless = ["-", "?", "from", "to", "from-to", "at", "back", "id", "set", "setups", "fixed", "description", "type", "group", "use"];
const control = "fixed=yes";

let asked = 0;

/**
 * showSheets reads the tables again.
 * @param {State} state
 * @param {Source} [place] to scroll to
 */
export async function showSheets(state, place) {
  const turn = ++asked;
  /** @type {?Sheet[]} */
  const read = await ask("tables?" + new URLSearchParams(place && { ...place, Row: String(place.Row) }));
  const sheets = read ?? [];
  if (turn !== asked) return;
  const wanted = place && sheets.find(sheet => sheet.File === place.File && (!place.Sheet || sheet.Name === place.Sheet));
  const editors = sheets.map(sheet => editor(sheet, state, sheet === wanted ? place?.Row : undefined));
  refill(byId("sheets"), editors.length ? editors :
    [element("p", { class: "faint" }, read ? "The job has no table to show. Campaigns and the files of instruments and other programs have a fixed form." :
      "The files can be shown once the faults on the left are mended.")]);
  const shown = wanted && editors[sheets.indexOf(wanted)];
  (shown?.querySelector("[aria-selected=true]") ?? shown)?.scrollIntoView({ block: place?.Row ? "center" : "start" });
}

/**
 * @param {Layout} layout
 * @returns {Range}
 */
function rangeOf({ First, Last, Header, Read, Columns, Roles }) {
  const all = (Columns ?? []).map((header, k) => ({ header, Name: (Roles?.[k].Name ?? header).replace(/^nothing$/, "-"), Unit: Roles?.[k].Unit ?? "" }));
  return { first: First, last: Last, headerRow: Header, read: Read, columns: all.filter(c => !c.header.includes("=")), extras: all.map(c => c.header).filter(header => header.includes("=")) };
}

/**
 * editor shows one table. Its changes are a draft until they are applied together.
 * @param {Sheet} sheet
 * @param {State} state
 * @param {number} [marked] a row to point out
 */
function editor(sheet, state, marked) {
  const rows = sheet.Rows ?? [], width = Math.min(Math.max(1, ...rows.map(row => row.Cells.length)), 60);
  const ranges = (sheet.Layouts ?? []).map(rangeOf), body = element("tbody");
  const apply = button("Read it this way", () => attempt(async () => change(settingsFor(sheet, ranges, state))), { class: "primary" });
  const edited = () => {
    apply.disabled = false;
    draw();
  };
  const addRange = () => {
    const free = rows.find(({ Row }) => !ranges.some(range => range.first <= Row && Row <= range.last))?.Row ?? sheet.Last;
    ranges.push({ first: free, last: Math.min(sheet.Last, ...ranges.filter(range => range.first > free).map(range => range.first - 1)), headerRow: 0, read: true, columns: [], extras: [] });
    edited();
  };
  const draw = () => {
    const waiting = ranges.toSorted((a, b) => a.first - b.first), lines = [];
    const heads = (/** @type {Range} */ range) => [rangeRow(range, width, edited, () => ranges.splice(ranges.indexOf(range), 1)), rolesRow(range, width, edited)];
    for (const [k, { Row, Cells }] of rows.entries()) {
      if (k && Row > rows[k - 1].Row + 5) lines.push(element("tr", {}, element("th", {}, "⋮"), element("td", { colspan: width, class: "faint" }, `Rows ${rows[k - 1].Row + 1} to ${Row - 1} are not shown.`)));
      while (waiting.length && waiting[0].first <= Row) lines.push(...waiting.splice(0, 1).flatMap(heads));
      const within = ranges.filter(range => range.first <= Row && Row <= range.last), read = (/** @type {number} */ c) => within.some(range => (range.columns[c]?.Name ?? "-") !== "-");
      lines.push(element("tr", { class: within.length ? "" : "skipped", "aria-selected": Row === marked }, element("th", { scope: "row" }, String(Row)),
        ...Array.from({ length: width }, (_, c) => element("td", { class: read(c) ? "" : "unread", title: Cells[c] ?? "" }, Cells[c] ?? ""))));
    }
    refill(body, [...lines, ...waiting.flatMap(heads)]);
  };
  apply.disabled = ranges.every(range => range.read);
  draw();
  return element("section", { class: "sheet" },
    element("h2", {}, [sheet.File, sheet.Name].filter(Boolean).join(", sheet "), element("span", { class: "faint gap" }, "Cells in italics are not read as data."),
      button("Add a range of rows", addRange), apply),
    element("table", {}, body));
}

/**
 * @param {Range} range
 * @param {number} width
 * @param {() => void} edited
 * @param {() => void} remove
 */
function rangeRow(range, width, edited, remove) {
  const end = (/** @type {"first" | "last"} */ which) => {
    const box = element("input", { type: "number", min: 1, value: range[which], name: which });
    box.disabled = which === "first" && range.headerRow > 0;
    box.onchange = () => {
      range[which] = Math.max(1, Math.floor(+box.value));
      setTimeout(edited); // once the keyboard has moved on
    };
    return box;
  };
  const held = element("input", { type: "checkbox", name: "control" }), names = range.columns.map(c => c.Name);
  held.checked = range.extras.includes(control);
  held.onchange = () => {
    range.extras = held.checked ? [...range.extras, control] : range.extras.filter(extra => extra !== control);
    edited();
  };
  return element("tr", { class: "range" }, element("td", { colspan: width + 1 },
    range.read ? "" : element("b", {}, "Not read. This is only a guess."),
    element("label", {}, "Rows ", end("first")), element("label", {}, "to ", end("last")),
    held.checked || !range.headerRow && names.includes("id") && !names.includes("fixed") ? element("label", {}, held, " These points are control") : "",
    button("Leave these rows out", () => { remove(); edited(); })));
}

/**
 * @param {Range} range
 * @param {number} width
 * @param {() => void} edited
 */
function rolesRow(range, width, edited) {
  while (range.columns.length < width) range.columns.push({ header: "-", Name: "-", Unit: "" });
  return element("tr", { class: "roles" }, element("td"), ...range.columns.slice(0, width).map((column, c) => {
    const role = element("select", { "aria-label": `Role of column ${c + 1}` }), unit = element("select", { "aria-label": `Unit of column ${c + 1}` });
    offer(role, column.Name === "?" ? [["?", "(by its header)"], ...roles] : roles, column.Name);
    offer(unit, units, column.Unit);
    unit.style.visibility = nameless.includes(column.Name) ? "hidden" : "";
    role.onchange = unit.onchange = () => {
      [column.Name, column.Unit] = [role.value, nameless.includes(role.value) ? "" : unit.value];
      column.header = column.Unit ? `${column.Name} (${column.Unit})` : column.Name;
      column.changed = true;
      edited();
    };
    return element("td", {}, role, unit);
  }));
}

/**
 * settingsFor returns the change that reads a table by its ranges. Rows with a header
 * of their own keep it, so that the columns which were not changed are read as before.
 * @param {Sheet} sheet
 * @param {Range[]} ranges
 * @param {State} state
 */
function settingsFor(sheet, ranges, state) {
  const place = [sheet.File, sheet.Name].filter(Boolean).join(":").replaceAll("=", "?"), table = sheet.Name || sheet.File.split(/[\\/]/).at(-1);
  const named = (/** @type {string} */ Name) => (/** @type {string} */ Value) => ({ Name, Value });
  const used = ranges.filter(range => range.headerRow || range.columns.some(c => c.header !== "-"));
  const headers = (/** @type {Range} */ { columns, extras }) => [...columns.slice(0, columns.findLastIndex(c => c.header !== "-") + 1).map(c => c.header), ...extras];
  // A range that reaches the last row stays open, for the rows that are still to be typed.
  const rows = (/** @type {Range} */ range) => `${place}:${range.headerRow || range.first}-${range.last < sheet.Last ? range.last : ""}`;
  const layouts = used.map(range => range.headerRow ? rows(range) : `${rows(range)}=${headers(range).join(",")}`);
  const renames = used.filter(range => range.headerRow).flatMap(range => range.columns.flatMap((column, c) => {
    const own = sheet.Rows?.find(row => row.Row === range.headerRow)?.Cells[c];
    if (column.changed && !own) throw new Error(`Column ${c + 1} has no header to go by. Leave these rows out, and add them again as a range of your own.`);
    return column.changed ? [[`${table}:${own}=`, column.header]] : [];
  }));
  const Remove = (state.Settings.column ?? []).filter(text => renames.some(([start]) => text.startsWith(start))).map(named("column"));
  const Add = renames.map(parts => parts.join("")).map(named("column")), before = sheet.Layouts ?? [];
  // While the headers alone say which rows are read, rows that are added later are read too.
  if (used.length && used.length === before.length && used.every((range, k) => range.headerRow && range.last === before[k].Last)) return { Remove, Add };
  return {
    Remove: [...Remove, ...(state.Settings.layout ?? []).filter(text => text.startsWith(place) && /^(:\d+-?\d*)?(=|$)/.test(text.slice(place.length))).map(named("layout"))],
    Add: [...Add, ...(used.length ? layouts : [place + "=-"]).map(named("layout"))],
  };
}
