// The tables. Only the rows in view are in the page, so that any number stays quick.

const rowHeight = 25, rowsAtOnce = 120;

// numberOf reads a cell of a numeric column, which may be an angle in DMS.
function numberOf(text) {
  const dms = /^(-?)(\d+)°(\d+)'([\d.]+)/.exec(text);
  return dms ? (dms[1] ? -1 : 1) * (+dms[2] + dms[3] / 60 + dms[4] / 3600) : parseFloat(text);
}

class TableView {
  // onSelect gets the points of the row that the reader clicks.
  constructor(onSelect) {
    Object.assign(this, { onSelect, scroller: byId("scroller"), table: byId("table"), query: "", matching: new Set() });
    this.scroller.addEventListener("scroll", () => this.writeRows(false));
    this.table.tBodies[0].addEventListener("click", event => {
      const row = event.target.closest("tr")?.dataset.row;
      if (row === undefined) return;
      this.selected = +row;
      this.writeRows(true);
      onSelect(this.grid.Marks?.[row] ?? []);
    });
  }

  offer(grids) {
    this.grids = grids;
    byId("tabs").replaceChildren(...grids.map(grid => {
      const tab = element("button", { role: "tab" }, grid.Name);
      tab.onclick = () => this.open(grid.Name);
      return tab;
    }));
  }

  open(name) {
    this.grid = this.grids.find(grid => grid.Name === name) ?? this.grids[0];
    this.selected = this.sorting = undefined;
    [...byId("tabs").children].forEach((tab, i) => tab.setAttribute("aria-selected", this.grids[i] === this.grid));
    byId("notes").textContent = (this.grid.Notes ?? []).join(" ");
    this.scroller.scrollLeft = 0;
    this.writeHeader();
    this.arrange();
  }

  writeHeader() {
    const g = element("canvas").getContext("2d"), longest = texts => texts.reduce((a, b) => b.length > a.length ? b : a, "");
    g.font = "600 12.5px " + getComputedStyle(this.table).fontFamily;
    const width = text => g.measureText(text).width + 14;
    const full = new Map(this.grid.Columns.map(c => [c, Math.min(Math.max(1.04 * width(c.Longest ?? longest(c.Cells)), ...c.Header.split(" ").map(width)), 900)]));
    const least = c => c.Prose ? Math.min(full.get(c), 110) : full.get(c), sum = size => this.columns.reduce((total, c) => total + size(c), 0);
    const room = byId("all").checked ? Infinity : this.scroller.offsetWidth - 20;
    this.columns = this.grid.Columns;
    for (let level; sum(least) > room && (level = Math.max(...this.columns.map(c => c.Spare ?? 0)));) this.columns = this.columns.filter(c => c.Spare !== level);
    const share = Math.min(Math.max(room - sum(least), 0) / (sum(c => full.get(c)) - sum(least) || 1), 1);
    const widths = this.columns.map(c => least(c) + share * (full.get(c) - least(c)));
    this.table.style.width = widths.reduce((a, b) => a + b) + "px";
    this.table.querySelector("colgroup").replaceChildren(...widths.map(w => element("col", { style: `width: ${w}px` })));
    this.table.tHead.replaceChildren(element("tr", {}, ...this.columns.map(column => {
      const header = element("th", { class: column.Numeric ? "numeric" : "", tabindex: 0 }, column.Header);
      if (this.sorting?.column === column) header.setAttribute("aria-sort", this.sorting.sign > 0 ? "ascending" : "descending");
      header.onclick = () => this.sortBy(column, header);
      header.onkeydown = event => { if (event.key === "Enter") header.click(); };
      return header;
    })));
  }

  refit() {
    this.writeHeader();
    this.writeRows(true);
  }

  sortBy(column, header) {
    this.sorting = { column, sign: this.sorting?.column === column ? -this.sorting.sign : 1 };
    for (const other of header.parentNode.children) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", this.sorting.sign > 0 ? "ascending" : "descending");
    this.arrange();
  }

  // filter keeps the rows about the matching points.
  filter(query, points) {
    Object.assign(this, { query, matching: new Set(points) });
    this.arrange();
  }

  arrange() {
    const { grid } = this, body = grid.Rows - grid.Totals, all = [...Array(grid.Rows).keys()];
    this.rows = all.slice(0, body).filter(row => !this.query || !grid.Marks || grid.Marks[row].some(p => this.matching.has(p)));
    byId("count").textContent = this.rows.length < body ? `${this.rows.length} of ${body} rows.` : `${body} row${body === 1 ? "" : "s"}.`;
    if (this.sorting) {
      const { column: { Cells: cells, Numeric: numeric }, sign } = this.sorting, keys = numeric ? cells.map(numberOf) : cells;
      const compare = numeric ? (a, b) => a - b : new Intl.Collator("en", { numeric: true }).compare;
      this.rows.sort((a, b) => cells[a] && cells[b] ? sign * compare(keys[a], keys[b]) : !cells[a] - !cells[b]);
    }
    if (this.rows.length === body) this.rows = this.rows.concat(all.slice(body));
    this.scroller.scrollTop = 0;
    this.writeRows(true);
  }

  // reveal selects a row and scrolls to it.
  reveal(row) {
    this.selected = row;
    this.scroller.scrollTop = Math.max(this.rows.indexOf(row) - 3, 0) * rowHeight;
    this.writeRows(true);
  }

  writeRows(changed) {
    const step = rowsAtOnce / 4, first = this.rows.length <= 2 * rowsAtOnce ? 0 : Math.max(Math.floor(this.scroller.scrollTop / rowHeight / step) - 1, 0) * step;
    if (first === this.first && !changed) return;
    this.first = first;
    const rows = this.rows.slice(first, first + (first ? 1 : 2) * rowsAtOnce), gap = count => element("tr", { style: `height: ${count * rowHeight}px` });
    this.table.tBodies[0].replaceChildren(gap(first), ...rows.map(row => this.row(row)), gap(this.rows.length - first - rows.length));
  }

  row(row) {
    const { Columns: columns, Tones: tones, Rows: count, Totals: totals } = this.grid;
    const tint = data.Tints[tones?.find(rule => columns.find(c => c.Name === rule.Column)?.Cells[row] === rule.Text)?.Tone];
    return element("tr", {
      "data-row": row, "aria-selected": row === this.selected, class: row >= count - totals ? "total" : "",
      style: tint ? `color: ${css(tint.Text)}; background: ${css(tint.Fill)}` : "",
    }, ...this.columns.map(c => element("td", c.Numeric ? { class: "numeric" } : { title: c.Cells[row] }, c.Cells[row])));
  }
}
