// The histogram and the plot of Huber's path.

class Chart {
  // Each range is [least, greatest].
  constructor(section, across, up, acrossTitle, upTitle) {
    const place = ([low, high], from, to) => value => from + (to - from) * (value - low) / (high - low || 1);
    Object.assign(this, { x: place(across, 56, 630), y: place(up, 230, 10), svg: shape("svg", { viewBox: "0 0 640 272", role: "img" }) });
    for (const value of Chart.ticks(up)) {
      this.add("line", { x1: 56, x2: 630, y1: this.y(value), y2: this.y(value), stroke: value ? "#e9edf2" : "#aab4c0" });
      this.add("text", { x: 50, y: this.y(value) + 4, "text-anchor": "end" }, value);
    }
    this.add("text", { x: 343, y: 266, "text-anchor": "middle" }, acrossTitle);
    this.add("text", { transform: "translate(11 120) rotate(-90)", "text-anchor": "middle" }, upTitle);
    section.append(this.svg);
    section.hidden = false;
  }

  static ticks([low, high]) {
    const step = roundDown((high - low || 1) / 4), ticks = [];
    for (let k = Math.ceil(low / step); k * step <= high; k++) ticks.push(Number((k * step).toPrecision(6)));
    return ticks;
  }

  add(tag, attributes, ...children) { this.svg.append(shape(tag, attributes, ...children)); }
  label(at, text) { this.add("text", { x: this.x(at), y: 246, "text-anchor": "middle" }, text); }

  curve(xs, ys, colour) {
    this.add("polyline", { points: xs.map((x, i) => `${this.x(x)},${this.y(ys[i])}`).join(" "), fill: "none", stroke: css(colour), "stroke-width": 1.6 });
  }
}

function drawHistogram({ Labels: labels, Within: within, Beyond: beyond, Expected: expected }) {
  const chart = new Chart(byId("histogram"), [-0.5, labels.length - 0.5], [0, Math.max(4, ...within.map((n, bin) => n + beyond[bin]), ...expected)],
    "w: the residual over its own sigma. Red is beyond the limit, and the line is the normal distribution.", "Observations");
  const bar = (bin, base, count, colour) => chart.add("rect", {
    x: chart.x(bin - 0.45), width: chart.x(0.9) - chart.x(0), y: chart.y(base + count), height: chart.y(0) - chart.y(count), fill: css(colour),
  }, shape("title", {}, count));
  labels.forEach((label, bin) => {
    bar(bin, 0, within[bin], data.Colours.pass);
    bar(bin, within[bin], beyond[bin], data.Colours.fail);
    chart.label(bin, label);
  });
  chart.curve([...expected.keys()], expected, data.Colours.ink);
}

function drawPath(traces) {
  const range = name => traces.flatMap(t => t[name]).reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [0, 0]);
  const chart = new Chart(byId("path"), range("Tuning"), range("Residual"), "Tuning constant (sigmas)", "Size of the residual (sigmas)");
  for (const value of Chart.ticks(range("Tuning"))) chart.label(value, value);
  traces.forEach(trace => {
    chart.curve(trace.Tuning, trace.Residual, trace.Colour);
    byId("path").append(element("div", {}, element("b", { style: "color: " + css(trace.Colour) }, "━ "), trace.Label));
  });
}
