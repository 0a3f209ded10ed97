// The map of stations, and of who hears whom. Names go in through textContent.
/* exported drawMap */
"use strict";

/** @typedef {{name: string, position: number[], rate_mbit: number, heard_dbm: Record<string, number>}} Site */

const MAP_WIDTH = 540;
const MAP_HEIGHT = 260;
const MAP_MARGIN = 60;
const MOST_LABELS = 12;

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function addShape(parent, tag, attributes, text = "") {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, String(value)));
  shape.textContent = text;
  return shape;
}

/**
 * Fits all sites into the map, at one scale for both axes.
 * @param {Site[]} sites
 */
function projection(sites) {
  const [xs, ys] = [0, 1].map((axis) => sites.map((site) => site.position[axis]));
  const [width, height] = [xs, ys].map((all) => Math.max(10, Math.max(...all) - Math.min(...all)));
  const [midX, midY] = [xs, ys].map((all) => (Math.max(...all) + Math.min(...all)) / 2);
  const scale = Math.min((MAP_WIDTH - 2 * MAP_MARGIN) / width, (MAP_HEIGHT - 2 * MAP_MARGIN) / height);
  /** @param {Site} site */
  const place = ({ position }) => [
    MAP_WIDTH / 2 + scale * (position[0] - midX),
    MAP_HEIGHT / 2 - scale * (position[1] - midY),
  ];
  return { scale, place };
}

/**
 * @param {Element} map
 * @param {Site[]} sites
 * @param {string} chosenName the station whose paths get their signal strength
 * @param {(name: string) => void} choose
 */
function drawMap(map, sites, chosenName, choose) {
  const { scale, place } = projection(sites);
  const byName = new Map(sites.map((site) => [site.name, site]));
  map.setAttribute("viewBox", `0 0 ${MAP_WIDTH} ${MAP_HEIGHT}`);
  map.replaceChildren();
  for (const site of sites) {
    for (const [name, dbm] of Object.entries(site.heard_dbm)) {
      const [[x1, y1], [x2, y2]] = [site, byName.get(name) ?? site].map(place);
      addShape(map, "line", { x1, y1, x2, y2, "stroke-width": Math.min(5, Math.max(0.5, (dbm + 96) / 8)) });
      if (site.name === chosenName && Math.hypot(x2 - x1, y2 - y1) > 60) {
        addShape(map, "text", { x: (x1 + x2) / 2, y: (y1 + y2) / 2 + 16, class: "signal" }, `${Math.round(dbm)} dBm`);
      }
    }
  }
  /** @type {Map<string, number>} */
  const labelsAt = new Map();
  for (const site of sites) {
    const [cx, cy] = place(site);
    const isChosen = site.name === chosenName;
    const dot = addShape(map, "circle", { cx, cy, r: 7, class: isChosen ? "chosen" : "" });
    addShape(dot, "title", {}, `${site.name} at ${site.position.map((metres) => metres.toFixed(1)).join(", ")} m`);
    dot.onclick = () => choose(site.name);
    if (isChosen || sites.length <= MOST_LABELS) {
      const below = labelsAt.get(`${cx} ${cy}`) ?? 0;
      labelsAt.set(`${cx} ${cy}`, below + 1);
      addShape(map, "text", { x: cx, y: cy - 12 - 13 * below }, `${site.name}, ${site.rate_mbit} Mbit/s`);
    }
  }
  const metres = 10 ** Math.floor(Math.log10(150 / scale));
  addShape(map, "path", { d: `M10 ${MAP_HEIGHT - 12} v4 h${metres * scale} v-4` });
  addShape(map, "text", { x: 10, y: MAP_HEIGHT - 16, class: "ruler" }, `${metres} m`);
}
