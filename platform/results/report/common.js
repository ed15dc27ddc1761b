// Helpers for all pages. Data enters the page only as text nodes, so it cannot inject HTML.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
// Okabe and Ito's colours, which colour-blind readers can tell apart.
const palette = ["#0072b2", "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#b8c0cc", "#56b4e9", "#000000"];

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

/** @param {number} index @returns {string} */
function colour(index) {
  return palette[index % palette.length];
}

/** @param {string} tag @param {object} properties @param {...(Node|string)} children @returns {HTMLElement} */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {number|string|null|undefined} value @returns {string} */
function shown(value) {
  if (typeof value !== "number") return value ?? "";
  return value.toLocaleString("en", Math.abs(value) >= 1000 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3});
}

/** @param {string} subtitle */
function addHeader(subtitle) {
  document.title = data.title;
  main.append(element("header", {}, element("h1", {}, data.title), element("p", {}, subtitle)));
}

/** @param {string} title @param {string} className @returns {HTMLElement} */
function addSection(title, className = "") {
  return main.appendChild(element("section", {className}, ...(title ? [element("h2", {}, title)] : [])));
}

/** @param {HTMLElement} section @param {object} config @param {number} height @returns {Chart} */
function addChart(section, config, height = 300) {
  const canvas = element("canvas");
  section.append(element("div", {className: "chart", style: `height: ${height}px`}, canvas));
  return new Chart(canvas, config);
}

/** @param {string} text @param {object} more @returns {object} */
function axisTitled(text, more = {}) {
  return {title: {display: true, text}, ...more};
}

/** Shades a box by a share from 0 to 1. @param {HTMLElement} box @param {number} share @returns {HTMLElement} */
function shaded(box, share) {
  box.style.background = `hsl(22, 90%, ${98 - 40 * share}%)`;
  return box;
}

/** A table that sorts by a column when its heading is clicked.
 * @param {string[]} headings @param {(number|string|null)[][]} rows @returns {HTMLElement} */
function sortableTable(headings, rows) {
  const body = element("tbody");
  const fill = () => body.replaceChildren(...rows.map(row => element("tr", {}, ...row.map(cell => element("td", {}, shown(cell))))));
  const compare = (first, second) => typeof first === "number" && typeof second === "number"
    ? first - second : String(first ?? "").localeCompare(String(second ?? ""), "en", {numeric: true});
  const cells = headings.map((heading, column) => element("th", {}, element("button", {onclick: () => {
    const direction = cells[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    cells.forEach(cell => cell.removeAttribute("aria-sort"));
    cells[column].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    rows.sort((first, second) => direction * compare(first[column], second[column]));
    fill();
  }}, heading)));
  fill();
  return element("table", {}, element("thead", {}, element("tr", {}, ...cells)), body);
}

/** @param {number|undefined} share @returns {string} as a percentage with its sign */
function signedPercent(share) {
  return Number.isFinite(share) ? `${share > 0 ? "+" : ""}${(100 * share).toFixed(1)}%` : "";
}

/** @param {object} set keys with their values @returns {string} */
function changeText(set) {
  return Object.entries(set).map(([key, value]) => `${key}=${value}`).join(" with ");
}

/** @param {[string, number|string|null][]} figures @param {string[]} verdicts @returns {HTMLElement} */
function addFigures(figures, verdicts) {
  const section = addSection("", "wide");
  section.append(
    element("div", {className: "figures"}, ...figures.map(([name, value]) => element("div", {}, element("b", {}, shown(value)), name))),
    ...verdicts.map(text => element("p", {className: "verdict"}, text)));
  return section;
}

/** Draws the `low` to `high` of each of a dataset's `intervals` as a bar along the axis of values. */
const intervalBars = {id: "intervals", afterDatasetsDraw(chart) {
  const isAcross = chart.options.indexAxis === "y";
  chart.data.datasets.forEach((set, index) => chart.isDatasetVisible(index) && set.intervals?.forEach((interval, place) => {
    const mark = chart.getDatasetMeta(index).data[place];
    if (!interval || !mark) return;
    const [low, high] = interval.map(value => chart.scales[isAcross ? "x" : "y"].getPixelForValue(value));
    chart.ctx.fillStyle = isAcross ? "black" : set.borderColor;
    const boxes = [[-0.75, low, 1.5, high - low], [-4, low - 0.75, 8, 1.5], [-4, high - 0.75, 8, 1.5]];
    for (const [beside, along, width, length] of boxes) {
      chart.ctx.fillRect(...isAcross ? [along, mark.y + beside, length, width] : [mark.x + beside, along, width, length]);
    }
  }));
}};
Chart.register(intervalBars);
