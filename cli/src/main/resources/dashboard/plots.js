// What the dashboard's and the reports' plots share.
/* global uPlot */
/* exported COLOURS, addPlot */
"use strict";

const COLOURS = ["#1f6feb", "#d9480f", "#2b8a3e", "#9c36b5", "#e8a100", "#868e96"];

/**
 * Adds a plot to the page, which follows the width of its box.
 * @param {Omit<uPlot.Options, "width">} options
 * @param {uPlot.AlignedData} data
 */
function addPlot(options, data) {
  const box = /** @type {HTMLElement} */ (document.getElementById("charts")).appendChild(document.createElement("div"));
  const plot = new uPlot({ ...options, width: 300 }, data, box);
  new ResizeObserver(() => plot.setSize({ width: box.clientWidth - 20, height: options.height })).observe(box);
  return plot;
}
