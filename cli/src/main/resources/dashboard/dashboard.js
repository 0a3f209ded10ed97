// Draws /v1/status over time, and sends changes. All text from the emulator goes in through textContent or value.
/* global COLOURS, addPlot, drawMap */
"use strict";

/**
 * @typedef {{received: number, delivered_bytes: number, lost: Record<string, number>, kernel_dropped: number,
 *   queued: number, delay_sum_s: number, delay_count: number, channel_state: string, loss_probability: number,
 *   snr_db?: number, fade_db?: number, name: string, options: Record<string, string>} & Partial<Site>} Lane
 * @typedef {{name: string, a: string, b: string, forward: Lane, reverse: Lane}} Link
 * @typedef {{duration_s: number, links: Link[], stations: (Lane & Site & {endpoint: string})[]}} Status
 * @typedef {{name: string, route: string, ends: string, lanes: Lane[]}} Subject a link with two lanes, or a station with one
 * @typedef {(now: Lane[], before: Lane[], seconds: number) => number | null} Measure
 */

const DIRECTIONS = /** @type {const} */ (["forward", "reverse"]);
const MODELLED = ["channel", "queue", "aqm", "outage", "retry_limit"];
const KEPT_SAMPLES = 300;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const chooser = /** @type {HTMLSelectElement} */ (byId("link"));
const inputs = () => [...document.querySelectorAll("input")];

/**
 * A series for each direction.
 * @param {(now: Lane, before: Lane, seconds: number) => number | null} measure
 * @returns {[string, Measure][]}
 */
const eachWay = (measure) =>
  DIRECTIONS.map((way, i) => [
    way,
    (now, before, seconds) => (i < now.length ? measure(now[i], before[i], seconds) : null),
  ]);

/**
 * How fast a count grows, over both directions.
 * @param {(lane: Lane) => number} count
 * @returns {Measure}
 */
const growth = (count) => (now, before, seconds) =>
  now.reduce((sum, lane, i) => sum + count(lane) - count(before[i]), 0) / seconds;

/** @param {Lane} lane */
const mishaps = (lane) =>
  Object.entries(lane.lost).reduce((sum, [why, n]) => sum + (MODELLED.includes(why) ? 0 : n), lane.kernel_dropped);

/** @type {[string, [string, Measure][]][]} */
const CHARTS = [
  [
    "Throughput, Mbit/s",
    eachWay((now, before, seconds) => (8e-6 * (now.delivered_bytes - before.delivered_bytes)) / seconds),
  ],
  [
    "Loss by reason, frames/s",
    [
      ...MODELLED.map((why) => /** @type {[string, Measure]} */ ([why, growth((lane) => lane.lost[why])])),
      ["other", growth(mishaps)],
    ],
  ],
  [
    "Mean delay, ms",
    eachWay((now, before) =>
      now.delay_count > before.delay_count
        ? (1e3 * (now.delay_sum_s - before.delay_sum_s)) / (now.delay_count - before.delay_count)
        : null,
    ),
  ],
  ["Queue, frames", eachWay((now) => now.queued)],
  ["Channel: the latest frame's chance of loss, %", eachWay((now) => 100 * now.loss_probability)],
  ["Channel: SNR, dB", eachWay((now) => now.snr_db ?? null)],
];

const plots = CHARTS.map(([title, series]) => {
  const lines = series.map(([label], i) => ({ label, stroke: COLOURS[i], width: 2, points: { show: false } }));
  /** @type {(plot: uPlot, least: number, most: number) => [number, number]} */
  const fromZero = (_plot, least, most) => [Math.min(0, least ?? 0), 1.1 * (most > 1e-3 ? most : 1)];
  const scales = { x: { time: false }, y: { range: fromZero } };
  return addPlot({ title, height: 170, scales, series: [{ label: "s" }, ...lines] }, [[]]);
});

const fadePlot = addPlot(
  {
    title: "Fade in the last second, dB",
    height: 170,
    scales: { x: { time: false }, y: { range: [-40, 10] } },
    series: [{ label: "s" }, { label: "gain", stroke: COLOURS[0], width: 1.5 }],
  },
  [[], []],
);
const fadeBox = /** @type {HTMLElement} */ (fadePlot.root.parentElement);
fadeBox.hidden = true;
byId("charts").prepend(fadeBox);

/** @type {Status[]} */
const samples = [];

/**
 * @param {Status} status
 * @returns {Subject[]}
 */
const subjects = (status) => [
  ...status.links.map((link) => ({
    name: link.name,
    route: "links",
    ends: `A is ${link.a}, and B is ${link.b}`,
    lanes: [link.forward, link.reverse],
  })),
  ...status.stations.map((station) => ({
    name: station.name,
    route: "stations",
    ends: station.endpoint,
    lanes: [station],
  })),
];

/** @param {Status} status */
const chosen = (status) => subjects(status)[Math.max(0, chooser.selectedIndex)];

function draw() {
  const times = samples.slice(1).map((status) => status.duration_s);
  const lanes = samples.map((status) => chosen(status).lanes);
  CHARTS.forEach(([, series], chart) => {
    const values = series.map(([, measure]) =>
      times.map((time, i) => measure(lanes[i + 1], lanes[i], time - samples[i].duration_s)),
    );
    plots[chart].setData([times, ...values]);
  });
}

/** @param {Status} status */
async function drawFade(status) {
  const lane = chosen(status).lanes.find((each) => each.fade_db !== undefined);
  fadeBox.hidden = lane === undefined;
  if (lane !== undefined) {
    /** @type {number[]} */
    const gains = (await (await fetch(`v1/fades/${encodeURIComponent(lane.name)}`)).json()).fade_db ?? [];
    fadePlot.setData([gains.map((_, i) => (i + 1 - gains.length) / 1000), gains]);
  }
}

/** @param {Status} status */
function describe(status) {
  if (chooser.length === 0) {
    chooser.append(...subjects(status).map((subject) => new Option(subject.name)));
    buildForm(chosen(status));
  }
  const subject = chosen(status);
  byId("ends").textContent = subject.ends;
  byId("state").textContent = subject.lanes[0].channel_state;
  for (const input of inputs().filter(
    (each) => !each.classList.contains("edited") && each !== document.activeElement,
  )) {
    input.value = subject.lanes[Number(input.dataset.lane)].options[String(input.dataset.key)] ?? "";
  }
  const sites = sitesOf(subject, status);
  byId("plan").hidden = sites.length === 0;
  if (sites.length > 0) {
    drawMap(byId("map"), sites, subject.route === "links" ? sites[0].name : subject.name, (name) => {
      if (subject.route === "stations") {
        chooser.selectedIndex = status.links.length + sites.findIndex((site) => site.name === name);
        showChosen();
      }
    });
  }
}

/**
 * All stations, or the two ends of a link that share the air.
 * @param {Subject} subject
 * @param {Status} status
 */
function sitesOf(subject, status) {
  return /** @type {Site[]} */ (
    subject.route === "stations" ? status.stations : subject.lanes.filter((lane) => lane.position)
  );
}

/** @param {Subject} subject */
function buildForm(subject) {
  const isLink = subject.route === "links";
  const heads = isLink ? ["Option", "Forward, A to B", "Reverse, B to A"] : ["Option", "For what it sends"];
  byId("heads").replaceChildren(
    ...heads.map((textContent) => Object.assign(document.createElement("th"), { textContent })),
  );
  byId("options").replaceChildren();
  for (const key of Object.keys(subject.lanes[0].options)) {
    const row = /** @type {HTMLTableSectionElement} */ (byId("options")).insertRow();
    row.insertCell().textContent = key;
    subject.lanes.forEach((_, lane) => {
      const input = row.insertCell().appendChild(document.createElement("input"));
      input.name = isLink ? `${DIRECTIONS[lane]}-${key}` : key;
      input.ariaLabel = input.name;
      Object.assign(input.dataset, { lane, key });
      input.oninput = () => input.classList.add("edited");
    });
  }
}

function showChosen() {
  const status = samples[samples.length - 1];
  buildForm(chosen(status));
  describe(status);
  draw();
}

function forgetEdits() {
  inputs().forEach((input) => input.classList.remove("edited"));
}

/** @param {SubmitEvent} event */
async function apply(event) {
  event.preventDefault();
  const edited = inputs().filter((input) => input.classList.contains("edited"));
  const subject = chosen(samples[samples.length - 1]);
  const response = await fetch(`v1/${subject.route}/${encodeURIComponent(subject.name)}`, {
    method: "PATCH",
    headers: { Authorization: `Bearer ${new URLSearchParams(location.hash.slice(1)).get("token")}` },
    body: JSON.stringify(Object.fromEntries(edited.map((input) => [input.name, input.value]))),
  });
  byId("answer").className = response.ok ? "" : "refused";
  byId("answer").textContent = response.ok ? "Applied." : (await response.json()).error;
  if (response.ok) {
    forgetEdits();
  }
}

async function poll() {
  try {
    /** @type {Status} */
    const status = await (await fetch("v1/status")).json();
    if (samples.length === 0 || status.duration_s > samples[samples.length - 1].duration_s) {
      samples.push(status);
      samples.splice(0, samples.length - KEPT_SAMPLES);
    }
    describe(status);
    draw();
    await drawFade(status);
  } catch {
    byId("state").textContent = "The emulator does not answer.";
  }
  setTimeout(poll, 1000);
}

byId("controls").onsubmit = apply;
chooser.onchange = showChosen;
poll();
