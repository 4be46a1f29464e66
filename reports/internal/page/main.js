// Ties the map, the tables, the search and the stages together.

const gridNamed = name => data.Tables.find(grid => grid.Name === name);
for (const grid of data.Tables) grid.Marks ??= grid.Observations?.map(i => data.Marks[i]);
const tables = new TableView(marks => map.select(marks, true));
const map = new NetworkMap(byId("map"), data.Marks, (name, row) => show(name, name === "Points" ? rowOfPoint(row) : row, false));
const rowOfPoint = p => gridNamed("Points").Marks.findIndex(marks => marks[0] === p);

// show selects a row of a table, and its place on the map.
function show(name, row, reveal) {
  const typed = name === "Observations" && tables.grids.find(grid => grid.Observations?.includes(row));
  if (typed) [name, row] = [typed.Name, typed.Observations.indexOf(row)];
  if (tables.grid.Name !== name) tables.open(name);
  if (!tables.rows.includes(row)) search(byId("search").value = "");
  tables.reveal(row);
  map.select(tables.grid.Marks[row], reveal);
}

function search(text) {
  const query = text.trim().toLowerCase(), name = p => data.Points[p].ID.toLowerCase();
  const points = query ? [...data.Points.keys()].filter(p => name(p).includes(query)) : [];
  const best = points.length === 1 ? points : points.filter(p => name(p) === query);
  tables.filter(query, points);
  map.found = points.length <= 200 ? points.filter(p => data.Points[p].At) : [];
  map.select(best.slice(0, 1), true);
}

// observationsAt returns the table of observations as an earlier stage left it.
function observationsAt(k) {
  const all = gridNamed("Stage residuals"), stage = data.Stages[k], first = all.Columns.length - data.Stages.length;
  const status = { Name: "Status", Header: "Status", Cells: [...stage.Classes].map(c => data.Looks[c].Status) };
  const residual = { ...all.Columns[first + k], Header: all.Columns[first + k].Header.replace(stage.Name, "Residual") };
  return {
    Name: "Observations", Marks: data.Marks, Totals: 0, Tones: data.Tables.find(grid => grid.Observations).Tones, Rows: stage.Classes.length, Notes: [`As they stood at ${stage.Name}.`],
    Columns: [...all.Columns.slice(0, first), residual, status].map(c => ({ ...c, Cells: c.Cells.slice(0, stage.Classes.length) })),
  };
}

function showStage(k) {
  map.showStage(k);
  byId("story").textContent = data.Stages[k].Story.join(" ") + (map.final ? "" : " The map and the observations show this stage; the other tables stay final.");
  tables.offer(map.final ? data.Tables : data.Tables.filter(grid => !grid.Observations).flatMap((grid, i) => i ? [grid] : [grid, observationsAt(k)]));
  tables.open(map.final ? tables.grid.Name : "Observations");
}

tables.offer(data.Tables);
tables.open("Points");
byId("search").oninput = event => search(event.target.value);
byId("all").onchange = () => tables.refit();
addEventListener("resize", () => tables.refit());
byId("in").onclick = () => map.zoom(1.6);
byId("out").onclick = () => map.zoom(1 / 1.6);
byId("fit").onclick = () => map.fit();
for (const link of document.querySelectorAll(".link")) {
  link.onclick = () => {
    if (!map.final) showStage(byId("stage").selectedIndex = data.Stages.length - 1);
    show(link.dataset.table, +link.dataset.row, true);
    byId("plan").scrollIntoView({ block: "nearest" });
  };
}
if (data.Stages) {
  byId("stages").hidden = false;
  byId("stage").append(...data.Stages.map(stage => element("option", {}, stage.Name)));
  byId("stage").onchange = event => showStage(event.target.selectedIndex);
  showStage(byId("stage").selectedIndex = data.Stages.length - 1);
}
if (data.Histogram.Labels) drawHistogram(data.Histogram);
if (data.Traces) drawPath(data.Traces);
