// The map: drawing, panning, zooming and picking.

class NetworkMap {
  // marks holds the points of each observation. onPick gets a table's name and a row.
  constructor(canvas, marks, onPick) {
    Object.assign(this, { canvas, marks, onPick, g: canvas.getContext("2d"), selected: [], found: [], touches: new Map() });
    this.showStage(data.Stages ? data.Stages.length - 1 : -1);
    this.listen();
    this.fit();
    new ResizeObserver(() => this.untouched ? this.fit() : this.redraw()).observe(canvas);
  }

  showStage(k) {
    this.stage = data.Stages?.[k];
    this.final = !this.stage || k === data.Stages.length - 1;
    const classes = this.final ? data.Classes : this.stage.Classes, shown = p => data.Points[p].At;
    this.lines = data.Looks.map(() => []);
    for (let i = 0; i < classes.length; i++) if (this.marks[i].every(shown)) this.lines[classes[i]].push(i);
    this.layers = layersOf(data, this.lines, this.marks);
    this.points = [...data.Points.keys()].filter(p => shown(p) && (this.final || (data.Points[p].Stage ?? 0) <= k));
    this.writeLegend();
    this.redraw();
  }

  writeLegend() {
    const entries = [], has = test => this.points.some(p => test(data.Points[p]));
    for (const { look, arcs } of new Map(this.layers.map(layer => [layer.look.Label, layer])).values()) {
      entries.push(legendEntry(look.Label, lineStyle(look, 1.2), (g, x, y) => arcs ? arcShape(g, [x - 9, y + 2], [x, y + 6], [x + 9, y + 2], 10) : polyline(g, [x - 13, y], [x + 13, y])));
    }
    data.Symbols.forEach((symbol, s) => has(p => p.Symbol === s) &&
      entries.push(legendEntry(symbol.Label, symbolStyle(symbol), (g, x, y) => outlines[symbol.Shape](g, x, y, 3.4))));
    for (const [label, sample] of [["error ellipse", [10, 3, -1.3, 4.4]], ["error of the height", [6]]]) {
      if (this.final && has(p => p.Error?.length === sample.length)) entries.push(legendEntry(label, errorStyle(sample.length), (g, x, y) => errorShape(g, x, y, sample, 1)));
    }
    for (const significant of [false, true]) {
      if (!this.stage?.Shifts?.some(s => s.Significant === significant)) continue;
      entries.push(legendEntry(significant ? "significant shift" : "shift", shiftStyle(significant), (g, x, y) => arrowShape(g, x - 12, y, 24, 0)));
    }
    byId("legend").replaceChildren(...entries);
  }

  get width() { return this.canvas.clientWidth; }
  get height() { return this.canvas.clientHeight; }
  scaleFor(across, up) { return Math.min(Math.max(this.width - 130, 0.7 * this.width, 50) / Math.max(across, 0.01), Math.max(this.height - 130, 0.6 * this.height, 50) / Math.max(up, 0.01)); }

  fit() {
    this.look(0, 0, this.scaleFor(data.Size.X, data.Size.Y));
    this.untouched = true;
  }

  look(x, y, scale) {
    Object.assign(this, { x, y, scale, untouched: false });
    this.redraw();
  }

  zoom(factor, px = this.width / 2, py = this.height / 2) {
    const whole = this.scaleFor(data.Size.X, data.Size.Y), scale = Math.min(Math.max(this.scale * factor, whole / 1e3), whole * 1e6);
    const gain = 1 / this.scale - 1 / scale;
    this.look(this.x + (px - this.width / 2) * gain, this.y - (py - this.height / 2) * gain, scale);
  }

  pan(dx, dy) { this.look(this.x - dx / this.scale, this.y + dy / this.scale, this.scale); }

  // select highlights a line through some points, and brings it into view if asked.
  select(marks, reveal) {
    this.selected = marks.filter(p => data.Points[p].At);
    this.redraw();
    if (!reveal || !this.selected.length) return;
    const range = axis => this.selected.reduce(([low, high], p) =>
      [Math.min(low, data.Points[p].At[axis]), Math.max(high, data.Points[p].At[axis])], [Infinity, -Infinity]);
    const [west, east] = range(0), [south, north] = range(1);
    const legible = Math.max(this.scale, 40 / Math.min(data.Spacing, Math.hypot(east - west, north - south) || Infinity));
    if (legible > this.scale || !this.selected.every(p => this.inside(this.spot(p), -10))) {
      this.look((west + east) / 2, (south + north) / 2, Math.min(legible, this.scaleFor(east - west, north - south)));
    }
  }

  spot(p, into = []) {
    const at = data.Points[p].At;
    into[0] = this.width2 + (at[0] - this.x) * this.scale;
    into[1] = this.height2 - (at[1] - this.y) * this.scale;
    return into;
  }

  inside(at, margin) { return at[0] > -margin && at[1] > -margin && at[0] < 2 * this.width2 + margin && at[1] < 2 * this.height2 + margin; }

  // redraw paints once before the next frame, however often it is called.
  redraw() {
    [this.width2, this.height2] = [this.width / 2, this.height / 2];
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      this.draw();
    });
  }

  draw() {
    const { canvas, g } = this, spacing = data.Spacing * this.scale, sized = (share, least, most) => Math.min(Math.max(spacing * share, least), most);
    [canvas.width, canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
    g.scale(devicePixelRatio, devicePixelRatio);
    if (this.spotted !== data.Points) [this.spotted, this.spots] = [data.Points, data.Points.map(point => point.At && [0.5, 0.5])];
    this.spots.forEach((at, p) => at && this.spot(p, at));
    const room = this.thinner(6), shown = p => !room || data.Symbols[data.Points[p].Symbol].Large || room(p);
    const near = this.points.filter(p => this.inside(this.spots[p], 40) && shown(p)), reach = spacing < 9 ? 0 : sized(0.3, 0, 34);
    paint(g, { stroke: "FFD600", width: 9 }, this.selected.length > 1 ? [0] : [], () => polyline(g, ...this.selected.map(p => this.spots[p])));
    paint(g, { fill: "FFD600" }, [...this.selected, ...this.found], p => outlines.disc(g, ...this.spots[p], 9));
    this.drawLines(sized(0.025, 0.4, 1.3));
    const errorScale = this.final ? reach * data.Enlargement : 0, shiftScale = reach * (this.stage?.Enlargement ?? 0);
    for (const size of errorScale ? [1, 4] : []) {
      paint(g, errorStyle(size), near.filter(p => data.Points[p].Error?.length === size), p => errorShape(g, ...this.spots[p], data.Points[p].Error, errorScale));
    }
    data.Symbols.forEach((symbol, s) => paint(g, symbolStyle(symbol), near.filter(p => data.Points[p].Symbol === s),
      p => outlines[symbol.Shape](g, ...this.spots[p], symbol.Large ? sized(0.1, 3, 4.2) : sized(0.07, 0.6, 3))));
    for (const significant of shiftScale ? [false, true] : []) {
      paint(g, shiftStyle(significant), this.stage.Shifts.filter(s => s.Significant === significant && this.spots[s.Point]),
        s => arrowShape(g, ...this.spots[s.Point], s.By[0] * shiftScale, -s.By[1] * shiftScale));
    }
    g.font = "12px Arial, sans-serif";
    this.drawLabels(near, spacing);
    this.drawScales(errorScale, shiftScale);
  }

  /**
   * thinner returns, if the points are too close to be told apart, a test that only the first in each square passes.
   * @param {number} side of the squares, in pixels
   * @returns {((point: number) => boolean) | undefined}
   */
  thinner(side) {
    if (data.Spacing * this.scale >= 3 || this.points.length < 5000) return undefined;
    const across = Math.ceil(2 * this.width2 / side), taken = new Uint8Array(across * Math.ceil(2 * this.height2 / side));
    return p => {
      const square = Math.floor(this.spots[p][1] / side) * across + Math.floor(this.spots[p][0] / side);
      return this.inside(this.spots[p], 0) && !taken[square] && ++taken[square] > 0;
    };
  }

  drawLines(width) {
    const { g, spots } = this, sides = new Uint8Array(spots.length);
    spots.forEach((at, p) => at && (sides[p] = (at[0] < 0) | (at[1] < 0) << 1 | (at[0] > 2 * this.width2) << 2 | (at[1] > 2 * this.height2) << 3));
    const onView = ends => !(sides[ends[0]] & sides[ends[1] ?? ends[0]] & sides[ends[2] ?? ends[0]]);
    const long = ends => ends.length > 1 && Math.abs(spots[ends[0]][0] - spots[ends[1]][0]) + Math.abs(spots[ends[0]][1] - spots[ends[1]][1]) > 8;
    this.layers.forEach(({ look, rows, arcs }) => {
      const room = this.thinner(3), shown = ends => onView(ends) && (!room || look.Weight > 1 || long(ends) || room(ends[0]));
      const lines = rows.filter(i => shown(this.marks[i])).map(i => this.marks[i].map(p => spots[p]));
      paint(g, lineStyle(look, width), lines, line => arcs ? arcShape(g, ...line, Math.min(Math.max(0.45 * data.Spacing * this.scale, 12), 42)) : polyline(g, ...line));
      const short = look.Weight > 2 && !arcs ? lines.filter(line => Math.hypot(line[0][0] - line.at(-1)[0], line[0][1] - line.at(-1)[1]) < 12) : [];
      if (short.length <= 100) paint(g, lineStyle(look, 0.6), short, line => outlines.disc(g, ...line[0], 12));
    });
  }

  // drawLabels gives each name the first of four corners that is still free.
  drawLabels(near, spacing) {
    const taken = new Set(), large = p => data.Symbols[data.Points[p].Symbol].Large;
    const cells = (x, y, width) => {
      const keys = [];
      for (let i = x >> 2; i <= (x + width) >> 2; i++) for (let j = (y - 9) >> 2; j <= (y + 1) >> 2; j++) keys.push(i * 4096 + j);
      return keys;
    };
    for (const p of new Set([...this.selected, ...this.found, ...near.filter(large).slice(0, 300), ...(spacing > 22 ? near.slice(0, 2000) : [])])) {
      const name = data.Points[p].ID, [x, y] = this.spots[p], width = this.g.measureText(name).width;
      const corner = [[x + 6, y - 6], [x - 6 - width, y - 6], [x + 6, y + 15], [x - 6 - width, y + 15]].find(at => !cells(...at, width).some(key => taken.has(key)));
      if (!corner) continue;
      cells(...corner, width).forEach(key => taken.add(key));
      letter(this.g, name, ...corner);
    }
  }

  drawScales(errorScale, shiftScale) {
    const { g } = this, ink = data.Colours.ink;
    const bars = [["", data.Schematic ? 0 : this.scale, data.Length.Value, ink], [`: errors (${data.Basis})`, errorScale, data.Length.Small, data.Colours.error],
      [": shifts", shiftScale, data.Length.Small, data.Colours.shift]];
    bars.filter(bar => bar[1]).forEach((bar, i) => scaleBar(g, this.height - 10 - 17 * i, ...bar));
    g.textAlign = "right";
    letter(g, data.Schematic ? "SCHEMATIC: not to scale" : data.Up, this.width - 16, 20);
    if (!data.Schematic) paint(g, { stroke: ink, width: 1.5 }, [0], () => arrowShape(g, this.width - 20.5, 52, 0, -27));
  }

  // pick reports the point under a spot, or else the most alarming observation.
  pick(x, y) {
    const nearest = (items, away, limit) => items.reduce((best, item) => away(item) < best.away ? { item, away: away(item) } : best, { away: limit }).item;
    const toLine = (a, b) => {
      const dx = b[0] - a[0], dy = b[1] - a[1], along = Math.min(Math.max(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1), 0), 1);
      return Math.hypot(a[0] + along * dx - x, a[1] + along * dy - y);
    };
    const point = nearest(this.points, p => toLine(this.spot(p), this.spot(p)), 8);
    if (point !== undefined) return this.onPick("Points", point);
    const away = i => Math.min(...this.marks[i].slice(1).map((p, k) => toLine(this.spot(this.marks[i][k]), this.spot(p))));
    const observation = nearest([...this.lines].reverse().flat(), i => Math.round(away(i) * 10), 60);
    if (observation !== undefined) this.onPick("Observations", observation);
  }

  drag(event) {
    const last = this.touches.get(event.pointerId), now = [event.offsetX, event.offsetY];
    if (!last) return;
    const other = [...this.touches.values()].find(touch => touch !== last), gap = at => Math.hypot(at[0] - other[0], at[1] - other[1]) || 1;
    this.touches.set(event.pointerId, now);
    this.travel += Math.hypot(now[0] - last[0], now[1] - last[1]);
    if (other) this.zoom(gap(now) / gap(last), ...other);
    else this.pan(now[0] - last[0], now[1] - last[1]);
  }

  listen() {
    const on = (type, handle) => this.canvas.addEventListener(type, handle, { passive: false });
    on("pointerdown", event => {
      this.touches.set(event.pointerId, [event.offsetX, event.offsetY]);
      this.canvas.setPointerCapture(event.pointerId);
      this.travel = 0;
    });
    on("pointermove", event => this.drag(event));
    on("lostpointercapture", event => this.touches.delete(event.pointerId));
    on("click", event => this.travel < 5 && this.pick(event.offsetX, event.offsetY));
    on("wheel", event => {
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY * (event.deltaMode ? 0.1 : 0.004)), event.offsetX, event.offsetY);
    });
    on("keydown", event => {
      const step = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[event.key], factor = { "+": 1.5, "-": 1 / 1.5 }[event.key];
      if (step) this.pan(...step);
      else if (factor && !event.ctrlKey && !event.metaKey) this.zoom(factor);
      else return;
      event.preventDefault();
    });
  }
}
