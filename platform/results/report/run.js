// The page of one run, from its statistics.

// Statistics from release 0.1.0 lack these fields.
const {jobs = [], steps = [], outputs = [], latency = {}} = data;
const isBlockAlone = (data.config.testbench?.block ?? "accelerator") !== "accelerator";
const isSampled = data.sampling?.windows > 0;
const hasArea = data.cost.luts > 0;
const hasCost = !data.estimate || isSampled;  // the analytical model prices nothing

/** @returns {[string, number|string|null][]} */
function headlineFigures() {
  if (isBlockAlone) return [["cycles", data.cycles], ["outputs", outputs.length], ["check", data.check]];
  const speed = steps.length > 0 && latency.jobs > 0
    ? [["jobs done", latency.jobs], ["mean latency", latency.mean], ["median", latency.p50],
       ["99th percentile", latency.p99], ["longest", latency.max]]
    : [["results", data.results], ["cycles per result", data.cycles_per_result]];
  const logic = hasArea ? [["LUTs", data.cost.luts], ["MHz at most, without wires", data.cost.max_clock_mhz]] : [];
  const cost = hasCost ? [["KiB on chip", Math.floor(data.cost.on_chip_bytes / 1024)], ["mJ", data.cost.energy_joules * 1e3]] : [];
  return [[data.estimate ? "cycles, estimated" : "cycles", data.cycles], ...speed, ...logic, ...cost, ["check", data.check]];
}

function addHeadline() {
  const figures = headlineFigures();
  // Statistics from release 0.1.0 lack caveats.
  const sample = isSampled ? [`Estimated from ${data.sampling.simulated_windows} of ${shown(data.sampling.windows)} windows, with a 95% interval of `
    + `${data.cycles_interval.map(shown).join(" to ")} cycles. Only the tuples and their counts are exact.`] : [];
  const others = (data.suggestions ?? []).map((set, index) => `${changeText(set)} (about ${Math.floor(100 * data.suggestion_gains[index].likely)}%)`).slice(1);
  const bottleneck = data.bottleneck ? [`Bottleneck: ${data.bottleneck}.${others.length > 0 ? ` Or try ${others.join(", or ")}.` : ""}`] : [];
  addFigures(figures, [...data.diagnosis, ...sample, ...bottleneck, ...(data.caveats ?? [])]);
}

function addDiagram() {
  const section = addSection("How busy each block is");
  for (const row of new Set(data.utilisation.map(load => load.row))) {
    if (row > 0) section.append(element("div", {className: "link"}, "\u21c5"));
    const blocks = data.utilisation.filter(load => load.row === row).map(load => shaded(
      element("div", {className: "block", title: load.parameters.join(", ")}, `${load.block.replace(/^the /, "")} `,
              element("b", {}, `${Math.round(100 * load.share)}%`)), load.share));
    section.append(element("div", {className: "row"}, ...blocks));
  }
}

function addBreakdown() {
  const causes = Object.keys(data.breakdown);
  addChart(addSection("Where the cycles went"), {
    type: "bar",
    data: {labels: causes, datasets: [{data: causes.map(cause => 100 * data.breakdown[cause]), backgroundColor: causes.map((_, index) => colour(index))}]},
    options: {indexAxis: "y", plugins: {legend: {display: false}}, scales: {x: axisTitled("% of the cycles", {max: 100})}},
  });
}

function addActivity() {
  const {cycles, results, breakdown} = data.activity;
  // A sample stands for the time since the one before it.
  const stepsOf = values => [values[0], ...values].map((y, index) => ({x: index === 0 ? 0 : cycles[index - 1], y}));
  const rates = results.map((count, index) => (count - (results[index - 1] ?? 0)) / Math.max(cycles[index] - (cycles[index - 1] ?? 0), 1));
  const line = {pointRadius: 0, stepped: "after"};
  addChart(addSection("Activity over time", "wide"), {
    type: "line",
    data: {datasets: [
      {...line, label: "results per cycle", data: stepsOf(rates), yAxisID: "rate", borderColor: "black", backgroundColor: "black", borderWidth: 1.5},
      ...Object.entries(breakdown).map(([label, shares], index) => (
        {...line, label, data: stepsOf(shares.map(share => 100 * share)), fill: index === 0 ? "origin" : "-1", borderWidth: 0, backgroundColor: colour(index)})),
    ]},
    options: {scales: {
      x: axisTitled("cycle", {type: "linear", max: data.cycles}),
      y: axisTitled("% of the cycles", {stacked: true, min: 0, max: 100}),
      rate: axisTitled("results per cycle", {position: "right", min: 0, grid: {display: false}}),
    }},
  });
}

function addIterations() {
  const iterations = data.per_iteration;
  addChart(addSection("Iterations", "wide"), {
    type: "bar",
    data: {labels: iterations.map((_, index) => index + 1), datasets: [
      {type: "line", label: "new tuples", data: iterations.map(one => one.delta), yAxisID: "delta", borderColor: "black",
       backgroundColor: "black", borderWidth: 1.5, pointRadius: 1},
      ...Object.keys(iterations[0].cycles).map((label, index) => ({label, data: iterations.map(one => one.cycles[label]), backgroundColor: colour(index)})),
    ]},
    options: {scales: {x: axisTitled("iteration", {stacked: true}), y: axisTitled("cycles", {stacked: true}),
      delta: axisTitled("new tuples", {position: "right", min: 0, grid: {display: false}})}},
  });
}

function addLatencies() {
  const done = jobs.filter(job => job.status === "done");
  const dots = (label, index, cyclesOf) => ({label, data: done.map(job => ({x: job.submitted, y: cyclesOf(job)})), backgroundColor: colour(index)});
  addChart(addSection("Latency of each job"), {
    type: "scatter",
    data: {datasets: [dots("latency", 0, job => job.finished - job.submitted), dots("time in the queue", 3, job => job.started - job.submitted)]},
    options: {scales: {x: axisTitled("cycle of its arrival"), y: axisTitled("cycles", {min: 0})}},
  });
  const sorted = done.map(job => job.finished - job.submitted).sort((first, second) => first - second);
  addChart(addSection("Jobs done within a latency"), {
    type: "scatter",
    data: {datasets: [{data: [{x: 0, y: 0}, ...sorted.map((x, index) => ({x, y: 100 * (index + 1) / sorted.length}))], showLine: true, stepped: "before",
      pointRadius: 0, borderColor: colour(0)}]},
    options: {plugins: {legend: {display: false}}, scales: {x: axisTitled("cycles", {min: 0}), y: axisTitled("% of the jobs", {min: 0, max: 100})}},
  });
}

/** @param {string} title @param {string[]} headings @param {(number|string|null)[][]} rows */
function addLongTable(title, headings, rows) {
  const mostRows = 1000;
  if (rows.length === 0) return;
  addSection(rows.length > mostRows ? `${title}: the first ${shown(mostRows)} of ${shown(rows.length)}` : title)
    .append(element("div", {className: "long"}, sortableTable(headings, rows.slice(0, mostRows))));
}

function addTestbenchTables() {
  addLongTable("Steps", ["line", "step", "done in cycle"], steps.map(step => [step.line || null, step.step, step.cycle]));
  addLongTable("What the block sent", ["cycle", "output", "contents"], outputs.map(one => [one.cycle, one.output, one.contents]));
  addLongTable("Jobs", ["job", "status", "submitted", "started", "finished", "latency", "results"], jobs.map((job, index) => (
    [index + 1, job.status, job.submitted, job.started, job.finished, job.status === "done" ? job.finished - job.submitted : null, job.results])));
}

// Statistics from release 0.1.0 lack uses_timing.
const usesTiming = data.uses_timing ?? ["leapfrog", "triejax"].includes(data.engine);
const method = data.estimate && !isSampled ? ["an estimate by the analytical model"] : usesTiming ? [`${data.timing} timing`] : [];
addHeader([isBlockAlone ? `the ${data.config.testbench.block} alone` : `${data.engine} engine`, ...method, `status ${data.status}`].join(", "));
function addCost() {
  if (!hasCost) return;
  const areaOf = part => hasArea ? [part.luts, part.flip_flops, part.block_rams, {rtl: "synthesised RTL", primitives: "primitives"}[part.priced_from]] : [];
  const section = addSection("Cost", hasArea ? "wide" : "");
  section.append(sortableTable(["part", "bytes on chip", "mJ", ...hasArea ? ["LUTs", "flip-flops", "block RAMs", "area estimated from"] : []],
    Object.entries(data.cost.parts).map(([name, part]) => [name, part.on_chip_bytes, part.energy_joules * 1e3, ...areaOf(part)])));
  if (!hasArea) return;
  section.append(element("p", {}, `Estimates for a 7-series FPGA, from synthesis without wires. The clock is set by ${data.cost.clock_limited_by}`
    + `${data.cost.clock_is_extrapolated ? ", and is extrapolated" : ""}.`));
}

addHeadline();
if (latency.jobs > 1) addLatencies();
if (steps.length > 0 || jobs.length > 1) addTestbenchTables();
if (data.cycles > 0 && !isBlockAlone) {
  if (!data.estimate || isSampled) addDiagram();
  addBreakdown();
  if (!data.estimate) addActivity();
  if (data.per_iteration.length > Math.max(jobs.length, 1)) addIterations();
}
if (!isBlockAlone) {
  addCost();
  addSection("Relations").append(sortableTable(["relation", "tuples"], Object.entries(data.relations)));
}
