// The page of `joinsim advise`, from its statistics.

const base = data.advice_base;
const hasLogic = base.cost.luts > 0;
const areaName = hasLogic ? "area" : "storage";
const outgrowsDevice = entry => base.cost.fits_device && !entry.cost.fits_device;
const shortText = entry => changeText(entry.set).replace(/(hardware|workload)\./g, "");

function addSensitivities() {
  const gainAt = cycles => 100 * (1 - cycles / base.cycles);
  const bars = {label: "cycles saved", data: data.advice.map(entry => 100 * entry.gain), intervals: data.advice.map(entry => entry.cycles_interval?.map(gainAt)),
    backgroundColor: data.advice.map(entry => colour(entry.may_be_chance ? 5 : entry.gain > 0 ? 1 : 2))};
  addChart(addSection("What each change does to the cycles", "wide"), {
    type: "bar",
    data: {labels: data.advice.map(shortText), datasets: [bars]},
    options: {indexAxis: "y", plugins: {legend: {display: false}}, scales: {x: axisTitled("% of the cycles saved"), y: {ticks: {autoSkip: false}}}},
  }, 70 + 20 * data.advice.length);
}

function addGainAgainstArea() {
  const dots = data.advice.map(entry => ({x: 100 * entry.area_growth, y: 100 * entry.gain, label: shortText(entry), isRanked: entry.rank_for_area <= 3}));
  addChart(addSection(`Gain against ${areaName}`, "wide"), {
    type: "scatter",
    data: {datasets: [
      {label: `the best three by gain per ${areaName}`, data: dots.filter(dot => dot.isRanked), backgroundColor: colour(2), pointRadius: 6},
      {label: "other changes", data: dots.filter(dot => !dot.isRanked), backgroundColor: colour(0), pointRadius: 4},
    ]},
    options: {scales: {x: axisTitled(`% more ${areaName}`), y: axisTitled("% of the cycles saved")}, plugins: {tooltip: {callbacks: {label: item => item.raw.label}}}},
  });
}

function addChanges() {
  const logicOf = ({cost}) => hasLogic ? [cost.luts, cost.max_clock_mhz, cost.clock_is_extrapolated ? "yes" : "", cost.fits_device ? "yes" : "no"] : [];
  const percent = share => Math.round(1000 * share) / 10 + 0;
  const rows = [base, ...data.advice].map(entry => [changeText(entry.set) || "as it is", percent(entry.gain), entry.cycles, entry.may_be_chance && entry !== base ? "yes" : "",
    percent(entry.area_growth), entry.rank_for_area, ...logicOf(entry), entry.cost.on_chip_bytes / 1024, entry.cost.energy_joules * 1e3]);
  const headings = ["change", "% saved", "cycles", "may be chance", `% more ${areaName}`, `rank by gain per ${areaName}`,
    ...hasLogic ? ["LUTs", "highest MHz", "clock extrapolated", "fits the device"] : [], "KiB on chip", "mJ"];
  const isHidden = {"may be chance": !base.cycles_interval, "fits the device": base.cost.fits_device === undefined};
  const isShown = (_, column) => !isHidden[headings[column]];
  addSection("Changes", "wide names").append(sortableTable(headings.filter(isShown), rows.map(row => row.filter(isShown))));
}

addHeader(`Advice on the ${data.engine} engine, from ${data.advice.length + data.advice_stopped.length} simulated changes`);
const [best] = data.advice;
const bestForArea = data.advice.find(entry => entry.rank_for_area === 1);
const textOf = entry => `${changeText(entry.set)} saves ${(100 * entry.gain).toFixed(1)}% of the cycles, and changes the ${areaName} by ${signedPercent(entry.area_growth)}.`
  + (outgrowsDevice(entry) ? " The design then outgrows the preset's device." : "");
addFigures([["cycles without a change", base.cycles], ...hasLogic ? [["LUTs", base.cost.luts], ["MHz at most, without wires", base.cost.max_clock_mhz]] : [], ["KiB on chip", base.cost.on_chip_bytes / 1024]], [
  ...data.bottleneck ? [`Bottleneck: ${data.bottleneck.split(";")[0]}.`] : [],
  best?.gain >= 0.01 ? `The largest gain: ${textOf(best)}` : "None of the changes gains as much as 1%.",
  ...bestForArea && bestForArea !== best ? [`The best gain per ${areaName}: ${textOf(bestForArea)}`] : [],
  ...hasLogic ? ["The area of a shorter latency is not estimated, so such changes are not ranked by area."] : ["This engine's logic has no area estimate, so only its storage is counted."]]);
if (best) {
  addSensitivities();
  addGainAgainstArea();
  addChanges();
}
if (data.advice_stopped.length > 0) {
  addSection("Changes whose runs were stopped", "wide names").append(sortableTable(["change", "status"],
    data.advice_stopped.map(entry => [changeText(entry.set), entry.status === "limit" ? "far slower" : entry.status])));
}
