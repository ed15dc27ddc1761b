// The page of a sweep. Curves run along one axis; each combination of the others is a series.

// Statistics from release 0.1.0 lack delivered_seconds.
for (const point of data.points) {
  point.delivered_seconds ??= point.simulated_seconds;
  point.kib_on_chip = point.on_chip_bytes / 1024;
  point.seconds_at_max_clock = (point.cycles + (point.delivery_cycles ?? 0)) / (point.max_clock_mhz * 1e6);
}
// The energy of logic comes from area for leapfrog, from board power for the GPU, and is not
// modelled for the other engines. If the points mix these methods, logic energy is left out.
const logicPricing = point => point.luts ? "area" : point.logic_energy_joules ? "board" : "none";
const withEnergy = data.points.filter(point => point.energy_joules > 0);
const omitsLogicEnergy = withEnergy.some(point => point.logic_energy_joules > 0) && new Set(withEnergy.map(logicPricing)).size > 1;
if (omitsLogicEnergy) withEnergy.forEach(point => point.energy_joules -= point.logic_energy_joules ?? 0);
const joules = omitsLogicEnergy ? "joules without logic" : "joules";
const finished = meansOverSeeds(data.points.filter(point => point.status === "ok"));
const seeds = finished.reduce((most, point) => Math.max(most, point.seeds ?? 1), 1);
const hasLatency = finished.some(point => point.latency_mean > 0);
// Only the leapfrog engine has an area, and its statistics from release 0.1.0 lack it.
const hasArea = finished.length > 0 && finished.every(point => point.luts > 0);
const logic = {luts: "LUTs", flip_flops: "flip-flops", block_rams: "block RAMs", max_clock_mhz: "highest clock in MHz, without wires"};
const latencies = {latency_mean: "mean latency in cycles", latency_p50: "median latency in cycles", latency_p90: "90th percentile of latency",
  latency_p99: "99th percentile of latency", latency_max: "longest latency in cycles"};
const metrics = {...hasLatency ? latencies : {}, cycles_per_result: "cycles per result", cycles: "cycles", delivered_seconds: "seconds",
  energy_joules: joules, memory_traffic_bytes: "bytes of memory traffic", ...hasArea ? logic : {}};
const hertz = finished.map(point => point.cycles / point.simulated_seconds).filter(Number.isFinite);
// Cycles of different clocks do not compare, and cycles leave out the delivery of the results.
const hasSlowDelivery = finished.some(point => point.delivered_seconds > 1.05 * point.simulated_seconds);
const runTime = hasSlowDelivery || Math.max(...hertz) > 1.0001 * Math.min(...hertz) ? "delivered_seconds" : "cycles";
// A testbench's run time depends mostly on when its jobs arrive, so compare latency instead.
const time = hasLatency ? "latency_mean" : runTime;
const view = {axis: firstAxis(), metric: time === "cycles" && seeds === 1 && finished.some(point => point.results > 0) ? "cycles_per_result" : time,
  gain: time, price: !hasArea ? "kib_on_chip" : spreadOf("block_rams") > 2 * spreadOf("luts") ? "block_rams" : "luts"};
// What a Pareto front can be drawn over.
const objectives = {[time]: metrics[time], ...hasArea ? {seconds_at_max_clock: "seconds at the highest clock, if DRAM kept pace", luts: "LUTs", block_rams: "block RAMs"} : {},
  kib_on_chip: "KiB on chip", energy_joules: joules};
const charts = [];
const viewSections = [];

/** @param {string} key @returns {number} its largest value over its smallest */
function spreadOf(key) {
  return Math.max(...finished.map(point => point[key])) / Math.min(...finished.map(point => point[key]));
}

/** @param {object} point @returns {string|undefined} */
function clockLimitOf(point) {
  return point.clock_is_extrapolated ? `${point.clock_limited_by} (extrapolated)` : point.clock_limited_by;
}

/** @param {number} axis @returns {boolean} */
function isSeed(axis) {
  return data.axes[axis].key.endsWith(".seed") && data.axes.length > 1;
}

/** @returns {number} the axis of the engines, if they differ; or else the last */
function firstAxis() {
  const ofEngines = data.axes.findIndex(({key}) => key === "engine" || (key === "scenario" && runTime !== "cycles"));
  return ofEngines >= 0 ? ofEngines : Math.max(data.axes.findLastIndex((_, axis) => !isSeed(axis)), 0);
}

/** Points that differ only in a seed are drawn as their mean. @param {object[]} points @returns {object[]} */
function meansOverSeeds(points) {
  const groups = new Map();
  for (const point of points) {
    const key = JSON.stringify(point.values.filter((_, axis) => !isSeed(axis)));
    groups.set(key, [...(groups.get(key) ?? []), point]);
  }
  const meanOf = (objects, key) => objects.reduce((sum, object) => sum + object[key], 0) / objects.length;
  const means = objects => Object.fromEntries(Object.entries(objects[0]).map(([key, value]) => [key, typeof value === "number" ? meanOf(objects, key) : value]));
  return [...groups.values()].map(group => ({...means(group), breakdown: means(group.map(point => point.breakdown))}));
}

/** @param {number} axis @returns {string} */
function nameOf(axis) {
  return data.axes[axis].key.replace(/^(hardware|workload\.benchmark|testbench\.steps\.\d+)\./, "");
}

/** @param {object} point @param {number} without an axis to leave out @returns {string} */
function labelOf(point, without = -1) {
  const named = (value, axis) => ["scenario", "workload", "engine"].includes(nameOf(axis)) ? value : `${nameOf(axis)} ${value}`;
  return point.values.flatMap((value, axis) => axis === without || isSeed(axis) || data.axes[axis].values.length === 1 ? [] : [named(value, axis)]).join(", ") || "all";
}

/** @returns {[string, (object|undefined)[]][]} each series, with its point at each value of the axis */
function series() {
  const all = new Map();
  for (const point of finished) {
    const label = labelOf(point, view.axis);
    if (!all.has(label)) all.set(label, data.axes[view.axis].values.map(() => undefined));
    all.get(label)[data.axes[view.axis].values.indexOf(point.values[view.axis])] = point;
  }
  return [...all];
}

/** @param {string} title @param {string} className @returns {HTMLElement} a section that goes when the view changes */
function addViewSection(title, className = series().length > palette.length ? "wide" : "") {
  viewSections.push(main.insertBefore(addSection(title, className), tableSection));
  return viewSections.at(-1);
}

/** @param {object|undefined} point @param {(point: object) => number} valueOf @returns {number[]|undefined} */
function intervalOf(point, valueOf) {
  return point?.cycles_high > point?.cycles_low ? [point.cycles_low, point.cycles_high].map(end => valueOf(point) * end / point.cycles) : undefined;
}

/** @param {string} title @param {(point: object, first: object|undefined) => number|undefined} valueOf
 * @param {boolean} isTime whether it grows with the cycles, and so has their interval */
function addCurves(title, valueOf, isTime = false) {
  const datasets = series().map(([label, points], index) => (
    {label, data: points.map(point => point && valueOf(point, points[0])), intervals: isTime ? points.map(point => intervalOf(point, valueOf)) : [], borderColor: colour(index), backgroundColor: colour(index),
     borderDash: index < palette.length ? [] : [6, 4]}));
  const values = datasets.flatMap(set => [...set.data, ...set.intervals.map(interval => interval?.[1])]).filter(value => value > 0);
  const isWide = Math.max(...values) > 30 * Math.min(...values);
  charts.push(addChart(addViewSection(title[0].toUpperCase() + title.slice(1)), {
    type: ["scenario", "engine"].includes(nameOf(view.axis)) ? "bar" : "line",
    data: {labels: data.axes[view.axis].values, datasets},
    options: {plugins: {legend: {display: datasets.length > 1 && datasets.length <= 16}},
      scales: {x: axisTitled(nameOf(view.axis)), y: axisTitled(title, isWide ? {type: "logarithmic"} : {min: 0, suggestedMax: Math.max(...values)})}},
  }));
}

function addHeatMap() {
  const logs = finished.map(point => Math.log(point[view.metric])).filter(Number.isFinite);
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  const cellOf = point => point?.[view.metric] > 0
    ? shaded(element("td", {}, shown(point[view.metric])), (Math.log(point[view.metric]) - least) / (most - least || 1)) : element("td");
  addViewSection(`Heat map of ${metrics[view.metric]}`).append(element("table", {className: "heat"},
    element("tr", {}, ...[nameOf(view.axis), ...data.axes[view.axis].values].map(text => element("th", {}, text))),
    ...series().map(([label, points]) => element("tr", {}, element("th", {}, label), ...points.map(cellOf)))));
}

// Times compare only on the same workload, so each workload has its own front.
function addParetoFront() {
  const workloadOf = point => JSON.stringify(point.values.filter((_, axis) => /^(workload|testbench)/.test(data.axes[axis].key)));
  const dots = finished.map(point => ({x: point[view.price], y: point[view.gain], label: labelOf(point), workload: workloadOf(point)}))
    .sort((first, second) => first.x - second.x || first.y - second.y);
  const fronts = new Map(dots.map(dot => [dot.workload, []]));
  const others = [];
  for (const dot of dots) {
    const front = fronts.get(dot.workload);
    (front.length === 0 || dot.y < front.at(-1).y ? front : others).push(dot);
  }
  charts.push(addChart(addViewSection(`Pareto front: ${objectives[view.gain]} against ${objectives[view.price]}`), {
    type: "scatter",
    data: {datasets: [
      {label: "other points", data: others, backgroundColor: colour(0), order: 1},
      ...[...fronts.values()].map(front => ({label: fronts.size > 1 ? "Pareto front of each workload" : "Pareto front", data: front,
        showLine: true, stepped: "before", borderColor: colour(2), backgroundColor: colour(2), pointRadius: 4})),
    ]},
    options: {scales: {x: axisTitled(objectives[view.price]), y: axisTitled(objectives[view.gain], fronts.size > 1 ? {type: "logarithmic"} : {min: 0})},
      plugins: {legend: {labels: {filter: item => item.datasetIndex < 2}},
        tooltip: {callbacks: {label: item => `${item.raw.label}: ${shown(item.raw.y)} ${objectives[view.gain]}`}}}},
  }));
}

function addBreakdowns() {
  const causes = [...new Set(finished.flatMap(point => Object.keys(point.breakdown)))];
  const metric = view.metric in latencies ? "cycles" : view.metric;
  charts.push(addChart(addViewSection(`Where the ${metrics[metric]} went`, "wide"), {
    type: "bar",
    data: {labels: finished.map(point => labelOf(point)), datasets: causes.map((label, index) => (
      {label, data: finished.map(point => point[metric] * (point.breakdown[label] ?? 0)), backgroundColor: colour(index)}))},
    options: {scales: {x: {stacked: true, ticks: {font: {size: 10}}}, y: axisTitled(metrics[metric], {stacked: true})}},
  }));
}

function showView() {
  charts.splice(0).forEach(chart => chart.destroy());
  viewSections.splice(0).forEach(section => section.remove());
  // A seed may change the number of results, so with several seeds the cycles per result have no
  // known interval.
  const hasInterval = ["cycles", "delivered_seconds", ...seeds === 1 ? ["cycles_per_result"] : []].includes(view.metric);
  addCurves(metrics[view.metric], point => point[view.metric], hasInterval);
  if (hasLatency) {
    const other = view.metric === "latency_p99" ? "latency_mean" : "latency_p99";
    addCurves(metrics[other], point => point[other]);
  } else if (data.axes[view.axis].key.startsWith("workload")) {
    addCurves(`${metrics[time]} in all`, point => point[time]);
  } else {
    addCurves("speed-up over each curve's own first point", (point, first) => first && first.delivered_seconds / point.delivered_seconds);
  }
  addHeatMap();
  if (!finished.some(point => point.on_chip_bytes > 0 || point.estimate)) return;  // a block alone has no cost or breakdown
  addParetoFront();
  addBreakdowns();
}

/** @param {string} title @param {string} field @param {[number|string, string][]} options @returns {HTMLElement} */
function chooser(title, field, options) {
  const select = element("select", {onchange: () => {
    view[field] = options[select.selectedIndex][0];
    showView();
  }}, ...options.map(([value, text]) => element("option", {selected: value === view[field]}, text)));
  return element("label", {}, title, select);
}

const hasIntervals = data.points.some(point => point.cycles_high > point.cycles_low);
const tooFast = data.points.filter(point => point.cycles / point.simulated_seconds > 1.0001e6 * point.max_clock_mhz && point.luts > 0).length;
addHeader(`${data.points.length} points, of which ${data.points.filter(point => point.status === "ok").length} finished${finished.some(point => point.estimate) ? "; some are estimates" : ""}`
          + (seeds > 1 ? `; each figure is a mean over ${seeds} seeds` : data.axes.some((_, axis) => isSeed(axis)) ? "; charts show means over the seeds" : "")
          + (hasIntervals && !data.search ? "; bars show 95% intervals" : "")
          + (tooFast > 0 ? `; ${tooFast} run at a higher clock than their logic allows` : ""));
// A search's points do not fill a grid, so search.js draws other charts.
if (!data.search) {
  addSection("", "wide").append(chooser("Along", "axis", data.axes.map((axis, index) => [index, axis.key]).filter(([index]) => !isSeed(index))),
                                chooser("Show", "metric", Object.entries(metrics)),
                                chooser("Pareto front of", "gain", Object.entries(objectives)),
                                chooser("against", "price", Object.entries(objectives)));
}
const tableSection = Object.assign(addSection("Points", "wide"), {id: "points"});
tableSection.append(sortableTable(
  [...data.axes.map((_, axis) => nameOf(axis)), "status", ...hasLatency ? ["mean latency", "99th percentile"] : [], "cycles", ...hasIntervals ? ["\u00b1"] : [], "results", "cycles per result", "seconds", "bytes moved", "bytes on chip", ...hasArea ? ["LUTs", "block RAMs", "highest MHz", "clock limited by"] : [], joules, "bottleneck, or why it stopped"],
  data.points.map(point => [...point.values, point.estimate ? "estimate" : point.status, ...hasLatency ? [point.latency_mean, point.latency_p99] : [],
    point.cycles, ...hasIntervals ? [point.cycles_high && point.cycles_high - point.cycles] : [], point.results, point.cycles_per_result,
    point.delivered_seconds, point.memory_traffic_bytes, point.on_chip_bytes, ...hasArea ? [point.luts, point.block_rams, point.max_clock_mhz, clockLimitOf(point)] : [],
    point.energy_joules, point.diagnosis ?? point.bottleneck?.split(/, (?:busy|about)|, and no block/)[0]])));
if (finished.length > 0 && !data.search) showView();
