// The tables of the HTML report, with their cells fetched as they come into view.

import { complain, request } from "./server.js";

/** @typedef {{Rows?: number[], Columns?: number[], Observations?: number[], Marks?: boolean}} Question */
/** @typedef {{Rows: ?string[][], RowMarks: ?number[][], Columns: ?string[][], Marks: ?number[][], Names: ?string[]}} Answer */

/** Rows are written in blocks, with one to spare on either side of those on view. */
const block = 6;

export class FetchedTables extends TableView {
  outcome = 0;
  /** Ends when what was last asked for is in the page. @type {Promise<unknown>} */
  ready = Promise.resolve();
  /** The columns that have all their cells, and the tables that have all their marks. @type {WeakSet<Column | Grid>} */
  #whole = new WeakSet();
  /** The table whose rows are in the page, and which of them. */
  #written = { name: "", span: "" };
  #turn = 0;
  #writing = 0;
  /** The name of the last result's first table. */
  #first = "";

  /**
   * take shows a new result, with the table, its order and its place as they were.
   * @param {Grid[]} grids
   * @param {number} outcome
   * @param {boolean} same whether the rows still mean what they did
   */
  take(grids, outcome, same) {
    const { grid: before, sorting, selected, scroller: { scrollTop, scrollLeft } } = this;
    for (const grid of grids) {
      for (const column of grid.Columns) Object.assign(column, { Cells: [], Longest: column.Longest ?? "" });
      grid.Marks ??= grid.Observations?.map(i => data.Marks[i]);
      if (grid.Marks || !grid.Marked) this.#whole.add(grid);
    }
    this.outcome = outcome;
    this.offer(grids);
    // Which table comes first is the result's to say, unless it is the same kind of result.
    this.open(grids[0].Name === this.#first ? before?.Name : grids[0].Name);
    this.#first = grids[0].Name;
    if (!same || this.grid.Name !== before?.Name) return;
    if (this.grid.Name === "Points" || this.grid.Observations) this.selected = selected;
    const column = this.grid.Columns.find(c => c.Header === sorting?.column.Header);
    if (column && sorting) {
      this.sorting = { column, sign: sorting.sign };
      this.writeHeader();
    }
    this.arrange(() => Object.assign(this.scroller, { scrollTop, scrollLeft }));
  }

  /**
   * ask gives nothing if another result has come meanwhile.
   * @param {Question} question
   * @returns {Promise<?Answer>}
   */
  async ask(question) {
    const body = JSON.stringify({ Table: this.grids.indexOf(this.grid), ...question });
    try {
      return await (await request("cells/" + this.outcome, { method: "POST", body })).json();
    } catch (error) {
      complain(`The table cannot be shown (${error instanceof Error ? error.message : error}).`);
      return null;
    }
  }

  /**
   * arrange first fetches what the order or the search goes by.
   * @param {() => void} [then]
   */
  arrange(then) {
    const { grid, sorting } = this, column = sorting && !this.#whole.has(sorting.column) ? sorting.column : undefined;
    const Marks = !!this.query && !this.#whole.has(grid), turn = ++this.#turn;
    if (!column && !Marks) {
      super.arrange();
      then?.();
      return;
    }
    this.ready = this.ask({ Columns: column ? [grid.Columns.indexOf(column)] : [], Marks }).then(answer => {
      if (!answer) return undefined;
      if (column && answer.Columns) this.#whole.add(Object.assign(column, { Cells: answer.Columns[0] }));
      if (answer.Marks) this.#whole.add(Object.assign(grid, { Marks: answer.Marks }));
      if (turn !== this.#turn) return undefined;
      this.arrange(then);
      return this.ready;
    });
  }

  /**
   * writeRows leaves a table's last rows in the page until the new ones have come.
   * It works once, however often it is called in one go.
   * @param {boolean} changed
   */
  writeRows(changed) {
    if (this.#written.name !== this.grid.Name) this.table.tBodies[0].replaceChildren(gap(this.rows.length));
    if (changed) this.#written = { name: this.grid.Name, span: "" };
    const turn = ++this.#writing;
    this.ready = Promise.resolve().then(() => turn === this.#writing ? this.#write() : undefined);
  }

  async #write() {
    const { grid, scroller } = this, turn = this.#writing;
    const first = Math.max(Math.floor(Math.min(scroller.scrollTop / rowHeight, this.rows.length) / block) - 1, 0) * block;
    const rows = this.rows.slice(first, first + Math.ceil(scroller.clientHeight / rowHeight / block + 2) * block), span = `${first}+${rows.length}`;
    if (span === this.#written.span) return;
    const Rows = rows.filter(row => row < grid.Rows && grid.Columns.some(c => c.Cells[row] === undefined));
    if (Rows.length) {
      const answer = await this.ask({ Rows });
      if (!answer) return;
      if (store(grid, Rows, answer) && grid === this.grid) this.writeHeader();
      if (turn !== this.#writing) return;
    }
    this.#written.span = span;
    patch(this.table.tBodies[0], element("tbody", {}, gap(first), ...rows.map(row => this.row(row)), gap(this.rows.length - first - rows.length)));
  }

  /**
   * reveal scrolls only if the row is out of view.
   * @param {number} row
   */
  reveal(row) {
    const { scroller } = this, top = this.rows.indexOf(row) * rowHeight, room = scroller.clientHeight - (this.table.tHead?.offsetHeight ?? 0) - rowHeight;
    const above = top - scroller.scrollTop;
    this.selected = row;
    if (above < -rowHeight || above > room + rowHeight) scroller.scrollTop = top - 3 * rowHeight;
    else if (above < 0 || above > room) scroller.scrollTop = above < 0 ? top : top - room;
    this.writeRows(true);
  }
}

/** @param {number} rows */
const gap = rows => element("tr", { style: `height: ${rows * rowHeight}px` });

/**
 * patch makes an element like another. What is alike already is left alone, and so need not be laid out again.
 * @param {Element} shown
 * @param {Element} wanted
 */
function patch(shown, wanted) {
  if (shown.isEqualNode(wanted)) return;
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  if (!wanted.childElementCount || shown.childElementCount !== wanted.childElementCount) shown.replaceChildren(...wanted.childNodes);
  else for (const [k, child] of [...wanted.children].entries()) patch(shown.children[k], child);
}

/**
 * store reports whether a column has to be wider.
 * @param {Grid} grid
 * @param {number[]} rows
 * @param {Answer} answer
 */
function store(grid, rows, answer) {
  let wider = false;
  rows.forEach((row, k) => {
    if (answer.RowMarks) (grid.Marks ??= [])[row] = answer.RowMarks[k] ?? [];
    grid.Columns.forEach((column, c) => {
      const cell = column.Cells[row] = answer.Rows?.[k][c] ?? "";
      if (cell.length > column.Longest.length) [column.Longest, wider] = [cell, true];
    });
  });
  return wider;
}
