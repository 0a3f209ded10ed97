// Draws the page of --report from the data in it. All text goes in through textContent.
/* global uPlot, COLOURS, addPlot */
"use strict";

/**
 * @typedef {{label: string, style: "LINE" | "POINTS" | "BOUND", x: number[], y: (number | null)[]}} Series
 * @typedef {{title: string, xLabel: string, yLabel: string, isLog: boolean, series: Series[]}} Chart
 */

/** A logarithmic axis shows no more than this. */
const LEAST_SHOWN = 1e-40;

/** @param {string} selector */
const element = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/**
 * A bound has the colour of the line before it.
 * @param {Chart} chart
 * @returns {uPlot.Series[]}
 */
function styles(chart) {
  let colour = -1;
  return chart.series.map(({ label, style }) => {
    colour += style === "BOUND" ? 0 : 1;
    const stroke = COLOURS[colour % COLOURS.length];
    return {
      label,
      stroke,
      spanGaps: true,
      width: { LINE: 2, POINTS: 0, BOUND: 1 }[style],
      dash: style === "BOUND" ? [4, 4] : [],
      points: { show: style === "POINTS", size: 6, fill: stroke, width: 1 },
      value: (_plot, y) => (y === null ? "" : (chart.isLog ? 10 ** y : y).toPrecision(3)),
    };
  });
}

/**
 * Logarithms are taken here, since uPlot's own scale ends long before the probabilities do.
 * @param {Chart} chart
 */
function drawChart(chart) {
  /** @param {number | null} y */
  const height = (y) => (!chart.isLog || y === null ? y : y < LEAST_SHOWN ? null : Math.log10(y));
  /** @type {uPlot.Axis} */
  const decades = {
    incrs: [1, 2, 5, 10],
    values: (_plot, powers) => powers.map((power) => (power === 0 ? "1" : `1e${power}`)),
  };
  addPlot(
    {
      title: chart.title,
      height: 320,
      scales: {
        x: { time: false },
        y: chart.isLog ? { range: (_plot, least, most) => [Math.floor(least - 0.01), Math.ceil(most)] } : {},
      },
      axes: [{ label: chart.xLabel }, { label: chart.yLabel, size: 60, ...(chart.isLog ? decades : {}) }],
      series: [{ label: "x" }, ...styles(chart)],
    },
    uPlot.join(chart.series.map(({ x, y }) => [x, y.map(height)])),
  );
}

/** @type {{title: string, facts: string, charts: Chart[]}} */
const report = JSON.parse(element("#data").textContent ?? "");
document.title = report.title;
element("h1").textContent = report.title;
element("#facts").textContent = report.facts;
report.charts.forEach(drawChart);
