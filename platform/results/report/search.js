// The parts that a search adds to the sweep page. Each design's figures are combined over all
// workloads.

const {minimise, subject_to: bounds, designs, axes: designAxes} = data.search;
const bestDesign = designs[data.search.best];
const figureNames = [...new Set([...minimise, ...Object.keys(bounds)])];
const designText = design => changeText(Object.fromEntries(designAxes.map(({key}, axis) => [key, design.values[axis]]))).replaceAll(" with ", ", ");

/** @param {string} name @returns {object} */
function axisOfFigure(name) {
  const values = designs.map(design => design[name]).filter(value => value > 0);
  return axisTitled(name, Math.max(...values) > 30 * Math.min(...values) ? {type: "logarithmic"} : {min: 0});
}

function addDesignChart() {
  const [y, x] = figureNames;
  const dotsOf = chosen => designs.filter(design => design.status === "ok" && chosen(design))
    .map(design => ({x: design[x], y: design[y], label: designText(design)})).sort((first, second) => first.x - second.x);
  const all = dotsOf(() => true).map(dot => dot.y);
  const limit = x in bounds ? [{label: "the bound", data: [Math.min(...all), Math.max(...all)].map(end => ({x: bounds[x], y: end, label: "the bound"})),
    showLine: true, pointRadius: 0, borderColor: "black", borderWidth: 1, borderDash: [4, 4], backgroundColor: "black"}] : [];
  addChart(addSection(`${y} against ${x}`), {
    type: "scatter",
    data: {datasets: [
      {label: minimise.length > 1 ? "Pareto front" : "the best", data: dotsOf(design => design.on_front), showLine: minimise.length === 2, stepped: "before",
       borderColor: colour(2), backgroundColor: colour(2), pointRadius: 5},
      {label: "other designs", data: dotsOf(design => design.within_bounds && !design.on_front), backgroundColor: colour(0)},
      {label: "over a bound", data: dotsOf(design => !design.within_bounds), backgroundColor: colour(5)},
      ...limit,
    ].filter(set => set.data.length > 0)},
    options: {scales: {x: axisTitled(x), y: axisOfFigure(y)}, plugins: {tooltip: {callbacks: {label: item => item.raw.label}}}},
  });
}

function addProgress() {
  const [y] = minimise;
  let least = null;
  const bestSoFar = designs.map(design => least = design.within_bounds ? Math.min(least ?? Infinity, design[y]) : least);
  addChart(addSection("Progress of the search"), {
    type: "line",
    data: {labels: designs.map((_, index) => index + 1), datasets: [
      {label: "the best so far", data: bestSoFar, stepped: "before", pointRadius: 0, borderColor: colour(2), backgroundColor: colour(2)},
      {label: "each design", data: designs.map(design => design[y]), showLine: false, backgroundColor: colour(0)},
    ]},
    options: {scales: {x: axisTitled("designs simulated"), y: axisOfFigure(y)}},
  });
}

function addDesigns() {
  const interval = designs.some(design => design.cycles_low > 0) ? ["cycles_low", "cycles_high"] : [];
  const standing = design => design.on_front ? "best" : design.within_bounds ? "" : design.status === "ok" ? "over a bound" : design.status;
  const ranked = [...designs].sort((first, second) => second.within_bounds - first.within_bounds || first[minimise[0]] - second[minimise[0]]);
  addSection("Designs", "wide").append(element("div", {className: "long"}, sortableTable(
    [...designAxes.map(({key}) => key.replace(/^hardware\./, "")), ...figureNames, ...interval, ""],
    ranked.map(design => [...design.values, ...[...figureNames, ...interval].map(name => design[name]), standing(design)]))));
}

const boundsText = Object.entries(bounds).map(([name, limit]) => `${name} at ${name === "max_clock_mhz" ? "least" : "most"} ${limit.toLocaleString("en", {maximumSignificantDigits: 9})}`).join(", ");
addFigures([["designs simulated", designs.length], ["rejected without a run", data.search.over_budget + data.search.invalid],
  ...bestDesign ? figureNames.map(name => [`${name} of the best`, bestDesign[name]]) : []], [
  `The search minimised ${minimise.join(" and ")}${data.search.workloads > 1 ? `, in the geometric mean of ${data.search.workloads} workloads` : ""}${boundsText && `, with ${boundsText}`}.`,
  bestDesign ? `The best${minimise.length > 1 ? ` in ${minimise[0]}` : ""}: ${designText(bestDesign)}.` : "No design was found within the bounds.",
  ...bestDesign?.caveats ?? []]);
if (designs.some(design => design.status === "ok")) {
  if (figureNames.length > 1) addDesignChart();
  addProgress();
  addDesigns();
}
main.append(main.querySelector("#points"));
