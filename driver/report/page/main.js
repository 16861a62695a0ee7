// The page's state, what is drawn from it, and the keys and clicks that change it.
import { rememberView, viewInAddress } from "./address.js";
import { drawAnalysis } from "./analysis.js";
import { drawChart } from "./chart.js";
import { bringIntoView, byId, exact, html } from "./dom.js";
import { drawGraph } from "./graph.js";
import { Listing } from "./listing.js";
import { drawMessages, wording } from "./messages.js";
import { churn, costAt, data, functionNames, gains, linesAt, sideBySide } from "./model.js";
import { drawPassList, listedStages, remarksAt } from "./passes.js";
import { whereaboutsOfFunction, whereaboutsOfLine } from "./whereabouts.js";

/** @typedef {import("./listing.js").Row} Row */
/** @typedef {import("./model.js").Line} Line */

const state = {
  ...viewInAddress(),
  search: "",
  pointed: 0, // The source line under the pointer.
  change: -1, // The row of the change that was last stepped to.
};

const owners = ["", ...functionNames()];
const picker = /** @type {HTMLSelectElement} */ (byId("function"));
const analysisPicker = /** @type {HTMLSelectElement} */ (byId("analyses"));
const searchBox = /** @type {HTMLInputElement} */ (byId("search"));
const [source, before, after] = ["source", "before", "after"].map((id) => new Listing(byId(id), light));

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
  if (state.analysis) {
    after.show(plainRows(stage), "code");
    byId("analysis").replaceChildren(drawAnalysis(stage, state.analysis, state.owner));
    byId("analysis-note").textContent = data.analyses[analysisPicker.selectedIndex].summary;
  } else if (data.stages[stage].comparable) {
    const pairs = sideBySide(stage).filter((pair) => pair.some(isPicked));
    before.show(pairs.map(([old, fresh]) => diffRow(old, fresh, "removed")), "code");
    after.show(pairs.map(([old, fresh]) => diffRow(fresh, old, "added")), "code");
  } else {
    const previous = Math.max(stage - 1, 0);
    before.show(plainRows(previous), data.stages[previous].ir === "source" ? "source" : "code");
    after.show(stage > 0 ? plainRows(stage) : [], "code");
  }
}

/** @param {number} index Of a stage that has no graph to show. */
function whyNoGraph(index) {
  if (!["tac", "ssa", "mir"].includes(data.stages[index]?.ir)) return ["Graphs are drawn for tac, ssa and mir."];
  const gone = whereaboutsOfFunction(index, state.owner);
  return gone.length > 0 ? gone : ["This function has no graph here. In a large program, --dump-function picks one for the report."];
}

/** With no function picked, it shows the first that the pass changed. */
function drawGraphs() {
  const stage = data.stages[state.stage];
  const [old, fresh] = [data.stages[state.stage - 1]?.graphs ?? [], stage.graphs].map((all) => all.map((i) => data.graphs[i]));
  const lead = fresh.find((graph) => !old.includes(graph)) ?? fresh[0] ?? old[0];
  const name = state.owner || data.texts[lead?.name];
  const [left, right] = [old, fresh].map((graphs) => graphs.find((graph) => data.texts[graph.name] === name));
  byId("before-graph").replaceChildren(
    left ? drawGraph(left, stage.comparable ? right : undefined, "removed") : html("p", {}, ...whyNoGraph(state.stage - 1)),
  );
  byId("after-graph").replaceChildren(
    right ? drawGraph(right, stage.comparable ? left : undefined, "added") : html("p", {}, ...whyNoGraph(state.stage)),
  );
  if (name) for (const id of ["before-note", "after-note"]) byId(id).append(` · ${name}`);
  for (const pane of document.querySelectorAll(".graph")) {
    bringIntoView(pane, pane.querySelector(".added, .removed") ?? pane.querySelector(".box"));
  }
  light();
}

function drawRemarks() {
  const all = remarksAt(state.stage, state.owner).toSorted((first, second) => first.line - second.line);
  const missed = all.filter((remark) => !remark.done).length;
  byId("remarks-pane").hidden = all.length === 0;
  byId("side").hidden = all.length === 0 && data.source.length === 0;
  byId("remarks-note").textContent = `${all.length - missed} done, ${missed} missed`;
  byId("remarks").replaceChildren(...drawMessages(all.map((remark) => ({ ...remark, kind: remark.done ? "done" : "missed" }))));
}

function drawNotice() {
  const parts = [...whereaboutsOfFunction(state.stage, state.owner), ...whereaboutsOfLine(state.stage, state.followed)];
  byId("notice").replaceChildren(...parts);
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
  const focused = document.activeElement?.closest("#passes, #chart");
  byId("passes").replaceChildren(...drawPassList(state));
  bringIntoView(byId("passes"), byId("passes").querySelector("[aria-current=true]"));
  if (gains.length > 0) byId("chart").replaceChildren(drawChart(byId("chart").clientWidth, state.stage));
  /** @type {HTMLElement | null | undefined} */ (focused?.querySelector('[tabindex="0"]'))?.focus({ preventScroll: true });
}

function drawSwitches() {
  picker.selectedIndex = owners.indexOf(state.owner);
  for (const id of ["before", "after"]) {
    byId(id).hidden = state.graph;
    byId(`${id}-graph`).hidden = !state.graph;
  }
  analysisPicker.value = state.analysis;
  byId("before-pane").hidden = state.analysis !== "";
  byId("analysis-pane").hidden = state.analysis === "";
  byId("panes").classList.toggle("analysed", state.analysis !== "" && data.source.length > 0);
  byId("show-analysis").ariaPressed = String(state.analysis !== "");
  byId("show-code").ariaPressed = String(!state.graph && !state.analysis);
  byId("show-graph").ariaPressed = String(state.graph);
  byId("zoom").hidden = !state.graph;
  byId("zoom").ariaPressed = String(state.zoomed);
  byId("panes").classList.toggle("zoomed", state.zoomed);
  byId("panes").classList.toggle("graphs", state.graph && data.source.length > 0);
}

/** @param {Partial<typeof state>} changes */
function update(changes) {
  Object.assign(state, { change: -1, pointed: 0 }, changes);
  rememberView(state);
  drawSwitches();
  drawNavigation();
  drawTitle();
  drawCode();
  drawRemarks();
  drawNotice();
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
  rememberView(state);
  drawNotice();
  for (const listing of [source, before, after]) {
    if (!listing.pane.contains(origin ?? null)) listing.revealLine(line);
  }
  light();
  for (const pane of document.querySelectorAll(".graph, #remarks")) {
    if (!pane.contains(origin ?? null)) bringIntoView(pane, pane.querySelector(".lit"));
  }
}

/** @param {number} direction */
function stepToChange(direction) {
  const starts = [...after.rows.keys()].filter((i) => after.rows[i].kind && !after.rows[i - 1]?.kind);
  const next = direction > 0 ? starts.find((i) => i > state.change) : starts.findLast((i) => i < state.change);
  state.change = next ?? state.change;
  after.reveal(state.change);
  const nearby = after.rows.slice(Math.max(state.change, 0)).find((row) => row.line);
  source.revealLine(before.rows[state.change]?.line || nearby?.line || 0);
}

/** @param {number} direction */
function stepToPass(direction) {
  const listed = listedStages(state);
  const next = direction > 0 ? listed.find((i) => i > state.stage) : listed.findLast((i) => i < state.stage);
  if (next !== undefined) update({ stage: next });
}

/** @param {number} direction */
function stepToBar(direction) {
  const bars = /** @type {SVGElement[]} */ ([...byId("chart").querySelectorAll("[role=button]")]);
  bars[bars.findIndex((bar) => bar === document.activeElement) + direction]?.focus();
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

/** @param {number} direction */
function stepToAnalysis(direction) {
  const next = state.analysis ? (analysisPicker.selectedIndex + direction) % data.analyses.length : 0;
  update({ analysis: data.analyses.at(next)?.name, graph: false });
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
  g: () => update({ graph: !state.graph, analysis: "" }),
  a: () => stepToAnalysis(1),
  A: () => stepToAnalysis(-1),
  z: () => update({ zoomed: !state.zoomed }),
  u: () => update({ unfolded: !state.unfolded }),
  t: switchTheme,
  "/": () => searchBox.select(),
  "?": showKeys,
  Escape: () => follow(0),
};

/**
 * What the keys do in the part of the page that has the focus. Null leaves a key to the browser.
 * @type {Record<string, Record<string, (() => void) | null>>}
 */
const keysWithin = {
  ".listing, .graph, .messages": { ArrowRight: null, ArrowLeft: null },
  "#passes": { ArrowDown: keys.j, ArrowUp: keys.k },
  "#chart": { ArrowRight: () => stepToBar(1), ArrowLeft: () => stepToBar(-1), Enter: clickFocused, " ": clickFocused },
};

function clickFocused() {
  document.activeElement?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  if (event.target === searchBox) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    const stage = (event.key === "Enter" && listedStages(state)[0]) || state.stage;
    searchBox.value = "";
    searchBox.blur();
    update({ stage, search: "" });
  } else if (!(event.target instanceof HTMLSelectElement)) {
    const part = Object.keys(keysWithin).find((selector) => document.activeElement?.closest(selector));
    const action = { ...keys, ...keysWithin[part ?? ""] }[event.key];
    if (action) event.preventDefault();
    action?.();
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
  window.addEventListener("hashchange", () => update(viewInAddress()));
  searchBox.addEventListener("input", () => {
    state.search = searchBox.value;
    drawNavigation();
  });
  picker.addEventListener("change", () => update({ owner: owners[picker.selectedIndex] }));
  byId("show-code").addEventListener("click", () => update({ graph: false, analysis: "" }));
  byId("show-graph").addEventListener("click", () => update({ graph: true, analysis: "" }));
  byId("show-analysis").addEventListener("click", () => stepToAnalysis(0));
  analysisPicker.addEventListener("change", () => update({ analysis: analysisPicker.value }));
  byId("zoom").addEventListener("click", keys.z);
  byId("theme").addEventListener("click", switchTheme);
  byId("show-keys").addEventListener("click", showKeys);
  for (const [leader, follower] of [[before, after], [after, before]]) {
    leader.pane.addEventListener("scroll", () => {
      if (data.stages[state.stage].comparable && !state.analysis) follower.pane.scrollTop = leader.pane.scrollTop;
    });
  }
}

// Starting

/** Each problem comes under its line. */
function sourceRows() {
  const counts = new Map(data.run?.byLine);
  return data.source.flatMap((text, i) => [
    { text, line: i + 1, count: counts.get(i + 1) },
    ...data.problems.filter(({ line }) => line === i + 1).map((each) => ({ text: wording(each), line: i + 1, kind: each.kind, isProse: true })),
  ]);
}

function costSummary() {
  if (gains.length === 0) return "not compared: a run was cut short, and how far it gets depends on its code";
  const [baseline, last] = [gains[0].steps, gains[gains.length - 1].steps];
  if (data.problems.some(({ kind }) => kind === "fault")) return `${exact(last)} up to the fault; the program did not finish`;
  return `${exact(last)} in the end; -O0 takes ${exact(baseline)}, ${(baseline / last).toFixed(2)} times as many`;
}

function drawFixedParts() {
  document.title = `${data.file} · cminus ${data.version}`;
  byId("command").textContent = data.command;
  for (const owner of owners) picker.append(html("option", {}, owner || "All functions"));
  for (const { name } of data.analyses) analysisPicker.append(html("option", {}, name));

  byId("problems").hidden = data.problems.length === 0;
  byId("problems").append(...drawMessages(data.problems));

  byId("source-pane").hidden = data.source.length === 0;
  byId("source-note").textContent = data.file + (data.run?.byLine.length ? " · steps in the final code" : "");
  source.show(sourceRows(), "source");

  byId("cost").hidden = !data.run || !data.stages.some((stage) => "cost" in stage);
  byId("cost-summary").textContent = costSummary();
}

drawFixedParts();
listen();
update({});
if (!state.followed) source.revealLine(data.problems.find(({ kind }) => kind === "error" || kind === "fault")?.line ?? 0);
