// The page of `joinsim diff`.

const names = ["A", "B"];
const rowsOf = title => data.sections.find(section => section.title === title).rows;
const cellOf = value => Array.isArray(value) ? value.join(", ") : value ?? "\u2013";

/** @param {{title: string, rows: any[][]}} section @param {string} className */
function addRows({title, rows}, className) {
  const changeOf = (first, second) => typeof first === "number" && typeof second === "number" ? signedPercent(second / first - 1) : "";
  addSection(title, `names ${className}`).append(rows.length === 0 ? "None." : sortableTable(["", ...names, "change"],
    rows.map(([name, first, second]) => [name, cellOf(first), cellOf(second), changeOf(first, second)])));
}

function addCauses() {
  const datasets = rowsOf("Cycles by cause").map(([label, ...cycles], index) => ({label, data: cycles, backgroundColor: colour(index)}));
  addChart(addSection("Where the cycles went", "wide"), {
    type: "bar",
    data: {labels: names, datasets},
    options: {indexAxis: "y", scales: {x: axisTitled("cycles", {stacked: true}), y: {stacked: true}}},
  }, 200);
}

addHeader(names.map((name, run) => `${name} is ${data.names[run]}`).join(", and "));
const [, ...cycles] = rowsOf("Time")[0];
addFigures([["cycles of A", cycles[0]], ["cycles of B", cycles[1]], ["change", signedPercent(cycles[1] / cycles[0] - 1)]],
  [...data.warnings, ...data.bottlenecks.flatMap((text, run) => text ? [`Bottleneck of ${names[run]}: ${text.split(";")[0]}.`] : [])]);
const [keys, ...figures] = data.sections;
addRows(keys, "wide");
addCauses();
figures.forEach(section => addRows(section, ""));
