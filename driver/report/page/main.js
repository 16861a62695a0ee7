// The page's state, what is drawn from it, and the keys and clicks that change it.
import { drawChart, measuredStages } from "./chart.js";
import { byId, exact, html } from "./dom.js";
import { drawGraph } from "./graph.js";
import { Listing } from "./listing.js";
import { churn, costAt, data, functionNames, linesAt, sideBySide } from "./model.js";
import { drawPassList, listedStages } from "./passes.js";

/** @typedef {import("./listing.js").Row} Row */
/** @typedef {import("./model.js").Line} Line */

const state = {
  stage: 0,
  owner: "",
  search: "",
  unfolded: false,
  graph: false,
  zoomed: false,
  pointed: 0, // The source line under the pointer.
  followed: 0, // The source line that was clicked.
  change: -1, // The row of the change that was last stepped to.
};

const owners = ["", ...functionNames()];
const picker = /** @type {HTMLSelectElement} */ (byId("function"));
const searchBox = /** @type {HTMLInputElement} */ (byId("search"));
const [source, remarks, before, after] = ["source", "remarks", "before", "after"].map((id) => new Listing(byId(id), light));

// Drawing

function light() {
  for (const element of document.querySelectorAll(".lit")) element.classList.remove("lit");
  for (const element of document.querySelectorAll(`[data-line="${state.pointed || state.followed}"]`)) {
    element.classList.add("lit");
  }
}

/** @param {Line | undefined} line */
const isPicked = (line) => state.owner === "" || line?.owner === state.owner;

/**
 * One stage alone. In TM code, each instruction has the number of times that it ran.
 * @param {number} index
 * @returns {Row[]}
 */
function plainRows(index) {
  const counts = data.stages[index].ir === "tm" ? data.run?.byAddress : undefined;
  return linesAt(index)
    .filter((line) => isPicked(line) || data.stages[index].ir === "source")
    .map(({ text, line }) => ({ text, line, count: counts?.[parseInt(text)] }));
}

/**
 * @param {Line | undefined} line
 * @param {Line | undefined} rival
 * @param {string} kind
 * @returns {Row}
 */
function diffRow(line, rival, kind) {
  if (!line || !isPicked(line)) return { text: "", line: 0, kind: "gap" };
  return line === rival ? line : { ...line, kind, rival: rival?.text };
}

function drawCode() {
  const { stage } = state;
  if (data.stages[stage].comparable) {
    const pairs = sideBySide(stage).filter((pair) => pair.some(isPicked));
    before.show(pairs.map(([old, fresh]) => diffRow(old, fresh, "removed")), "code");
    after.show(pairs.map(([old, fresh]) => diffRow(fresh, old, "added")), "code");
  } else {
    const previous = Math.max(stage - 1, 0);
    before.show(plainRows(previous), data.stages[previous].ir === "source" ? "source" : "code");
    after.show(plainRows(stage), "code");
  }
}

/** With no function picked, it shows the first that the pass changed. */
function drawGraphs() {
  const stage = data.stages[state.stage];
  const [old, fresh] = [data.stages[state.stage - 1]?.graphs ?? [], stage.graphs].map((all) => all.map((i) => data.graphs[i]));
  const lead = fresh.find((graph) => !old.includes(graph)) ?? fresh[0] ?? old[0];
  const name = state.owner || data.texts[lead?.name];
  const [left, right] = [old, fresh].map((graphs) => graphs.find((graph) => data.texts[graph.name] === name));
  const lacking = "Graphs are drawn for tac, ssa and mir. In a large program, --dump-function picks a function for the report.";
  byId("before-graph").replaceChildren(
    left ? drawGraph(left, stage.comparable ? right : undefined, "removed") : html("p", {}, lacking),
  );
  byId("after-graph").replaceChildren(
    right ? drawGraph(right, stage.comparable ? left : undefined, "added") : html("p", {}, lacking),
  );
  if (name) for (const id of ["before-note", "after-note"]) byId(id).append(` · ${name}`);
  for (const pane of document.querySelectorAll(".graph")) {
    (pane.querySelector(".added, .removed") ?? pane.querySelector(".box"))?.scrollIntoView({ block: "center", inline: "center" });
  }
  light();
}

function drawRemarks() {
  const owned = new Set([...before.rows, ...after.rows].map((row) => row.line));
  const all = data.stages[state.stage].remarks.filter(({ line }) => state.owner === "" || !line || owned.has(line));
  all.sort((first, second) => first.line - second.line);
  const missed = all.filter((remark) => !remark.done).length;
  byId("remarks-pane").hidden = all.length === 0;
  byId("side").hidden = all.length === 0 && data.source.length === 0;
  byId("remarks-note").textContent = `${all.length - missed} done, ${missed} missed`;
  remarks.show(
    all.map(({ done, line, message }) => ({ line, text: done ? message : `missed: ${message}`, kind: done ? "" : "missed" })),
    "prose",
  );
}

function drawTitle() {
  const { name, summary, milliseconds, ir, comparable } = data.stages[state.stage];
  const { added, removed } = churn(state.stage, state.owner);
  const figures = (/** @type {number} */ index) => {
    const cost = costAt(index);
    return cost ? ` · ${exact(cost.steps)} steps · size ${exact(cost.size)}` : "";
  };
  byId("pass-name").textContent = name;
  byId("pass-summary").textContent = summary;
  byId("pass-figures").textContent = `${comparable ? `+${added} −${removed} lines · ` : ""}${milliseconds.toFixed(2)} ms`;
  byId("before-note").textContent = (data.stages[state.stage - 1]?.ir ?? ir) + figures(state.stage - 1);
  byId("after-note").textContent = ir + figures(state.stage);
}

function drawNavigation() {
  const hadFocus = byId("passes").contains(document.activeElement);
  byId("passes").replaceChildren(...drawPassList(state));
  const current = /** @type {HTMLElement | null} */ (document.querySelector("#passes [aria-current=true]"));
  current?.scrollIntoView({ block: "nearest" });
  if (hadFocus) current?.focus();
  if (measuredStages.length > 0) byId("chart").replaceChildren(drawChart(byId("chart").clientWidth, state.stage));
}

function drawSwitches() {
  picker.selectedIndex = owners.indexOf(state.owner);
  for (const id of ["before", "after"]) {
    byId(id).hidden = state.graph;
    byId(`${id}-graph`).hidden = !state.graph;
  }
  byId("show-code").ariaPressed = String(!state.graph);
  byId("show-graph").ariaPressed = String(state.graph);
  byId("zoom").hidden = !state.graph;
  byId("zoom").ariaPressed = String(state.zoomed);
  byId("panes").classList.toggle("zoomed", state.zoomed);
  byId("panes").classList.toggle("graphs", state.graph && data.source.length > 0);
}

/** @param {Partial<typeof state>} changes */
function update(changes) {
  Object.assign(state, { change: -1, pointed: 0 }, changes);
  history.replaceState(null, "", `#${encodeURIComponent(data.stages[state.stage].name)}`);
  drawSwitches();
  drawNavigation();
  drawTitle();
  drawCode();
  drawRemarks();
  if (state.graph) drawGraphs();
  if (state.followed) follow(state.followed);
  else stepToChange(1);
}

// Moving about

/**
 * @param {number} line 0 to stop following.
 * @param {Element} [origin] What was clicked, whose pane must stay still.
 */
function follow(line, origin) {
  state.followed = line;
  for (const listing of line ? [source, remarks, before, after] : []) {
    if (!listing.pane.contains(origin ?? null)) listing.reveal(listing.rows.findIndex((row) => row.line === line));
  }
  light();
  for (const pane of document.querySelectorAll(".graph")) {
    if (!pane.contains(origin ?? null)) pane.querySelector(".lit")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

/** @param {number} direction */
function stepToChange(direction) {
  const starts = [...after.rows.keys()].filter((i) => after.rows[i].kind && !after.rows[i - 1]?.kind);
  const next = direction > 0 ? starts.find((i) => i > state.change) : starts.findLast((i) => i < state.change);
  state.change = next ?? state.change;
  after.reveal(state.change);
  const nearby = after.rows.slice(Math.max(state.change, 0)).find((row) => row.line);
  source.reveal((before.rows[state.change]?.line || nearby?.line || 0) - 1);
}

/** @param {number} direction */
function stepToPass(direction) {
  const listed = listedStages(state);
  const next = direction > 0 ? listed.find((i) => i > state.stage) : listed.findLast((i) => i < state.stage);
  if (next !== undefined) update({ stage: next });
}

/** @param {number} direction */
function stepToLine(direction) {
  state.pointed = 0;
  follow(Math.min(Math.max(state.followed + direction, 1), data.source.length));
}

/** @param {number} direction */
function stepToFunction(direction) {
  update({ owner: owners.at((owners.indexOf(state.owner) + direction) % owners.length) });
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
}

function showKeys() {
  /** @type {HTMLDialogElement} */ (byId("keys")).showModal();
}

// Listening

/** @type {Record<string, () => void>} */
const keys = {
  j: () => stepToPass(1),
  k: () => stepToPass(-1),
  ArrowRight: () => stepToPass(1),
  ArrowLeft: () => stepToPass(-1),
  n: () => stepToChange(1),
  p: () => stepToChange(-1),
  ".": () => stepToLine(1),
  ",": () => stepToLine(-1),
  f: () => stepToFunction(1),
  F: () => stepToFunction(-1),
  g: () => update({ graph: !state.graph }),
  z: () => update({ zoomed: !state.zoomed }),
  u: () => update({ unfolded: !state.unfolded }),
  t: switchTheme,
  "/": () => searchBox.select(),
  "?": showKeys,
  Escape: () => follow(0),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  if (event.target === searchBox) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    const stage = (event.key === "Enter" && listedStages(state)[0]) || state.stage;
    searchBox.value = "";
    searchBox.blur();
    update({ stage, search: "" });
  } else if (event.target !== picker && Object.hasOwn(keys, event.key)) {
    event.preventDefault();
    keys[event.key]();
  }
}

/**
 * The number in the nearest `data-` attribute of that name, or 0.
 * @param {Event} event
 * @param {string} name
 */
function numberAt(event, name) {
  return Number(/** @type {Element} */ (event.target).closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? 0);
}

/** @param {MouseEvent} event */
function onClick(event) {
  const target = /** @type {Element} */ (event.target);
  const [stage, line] = [numberAt(event, "stage"), numberAt(event, "line")];
  if (stage) update({ stage });
  if (line) follow(line === state.followed ? 0 : line, target);
  if (target.closest(".fold")) keys.u();
}

function listen() {
  document.addEventListener("keydown", onKey);
  document.addEventListener("click", onClick);
  document.addEventListener("mousemove", (event) => {
    state.pointed = numberAt(event, "line");
    light();
  });
  window.addEventListener("resize", drawNavigation);
  window.addEventListener("hashchange", () => update({ stage: stageInAddress() }));
  searchBox.addEventListener("input", () => {
    state.search = searchBox.value;
    drawNavigation();
  });
  picker.addEventListener("change", () => update({ owner: owners[picker.selectedIndex] }));
  byId("show-code").addEventListener("click", () => update({ graph: false }));
  byId("show-graph").addEventListener("click", () => update({ graph: true }));
  byId("zoom").addEventListener("click", keys.z);
  byId("theme").addEventListener("click", switchTheme);
  byId("show-keys").addEventListener("click", showKeys);
  for (const [leader, follower] of [[before, after], [after, before]]) {
    leader.pane.addEventListener("scroll", () => {
      if (data.stages[state.stage].comparable) follower.pane.scrollTop = leader.pane.scrollTop;
    });
  }
}

// Starting

/** By default, the first stage that is code and no longer a tree. */
function stageInAddress() {
  const named = data.stages.findIndex(({ name }) => `#${encodeURIComponent(name)}` === location.hash);
  const firstCode = data.stages.findIndex(({ ir }, index) => index > 0 && ["tac", "ssa", "mir"].includes(ir));
  return [named, firstCode].find((index) => index > 0) ?? data.stages.length - 1;
}

function drawFixedParts() {
  document.title = `${data.file} · cminus ${data.version}`;
  byId("command").textContent = data.command;
  for (const owner of owners) picker.append(html("option", {}, owner || "All functions"));

  const counts = new Map(data.run?.byLine);
  byId("source-pane").hidden = data.source.length === 0;
  byId("source-note").textContent = data.file + (counts.size > 0 ? " · steps in the final code" : "");
  source.show(data.source.map((text, i) => ({ text, line: i + 1, count: counts.get(i + 1) })), "source");

  const [last, baseline] = [measuredStages.at(-1), data.run?.baseline];
  byId("cost").hidden = !last;
  if (last && baseline) {
    const ratio = (baseline.steps / last.steps).toFixed(2);
    byId("cost-summary").textContent = `${exact(last.steps)} in the end; -O0 takes ${exact(baseline.steps)}, ${ratio} times as many`;
  }
}

drawFixedParts();
listen();
update({ stage: stageInAddress() });
