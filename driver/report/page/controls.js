// The keys and clicks that work the viewer.
import { byId, dataAt } from "./dom.js";
import { listedStages } from "./passes.js";

/** @typedef {import("./viewer.js").Viewer} Viewer */

/** @param {number} direction */
function stepToBar(direction) {
  const bars = /** @type {SVGElement[]} */ ([...byId("chart").querySelectorAll("[role=button]")]);
  bars[bars.findIndex((bar) => bar === document.activeElement) + direction]?.focus();
}

function clickFocused() {
  document.activeElement?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

/** @type {(viewer: Viewer, name: "zoomed" | "unfolded" | "rounds") => void} */
const flip = (viewer, name) => viewer.update({ [name]: !viewer.view[name] });

/**
 * @param {Viewer} viewer
 * @returns {Record<string, () => void>}
 */
const keysOf = (viewer) => ({
  j: () => viewer.stepToPass(1),
  k: () => viewer.stepToPass(-1),
  ArrowRight: () => viewer.stepToPass(1),
  ArrowLeft: () => viewer.stepToPass(-1),
  n: () => viewer.stepToChange(1),
  p: () => viewer.stepToChange(-1),
  ".": () => viewer.stepToLine(1),
  ",": () => viewer.stepToLine(-1),
  f: () => viewer.stepToFunction(1),
  F: () => viewer.stepToFunction(-1),
  g: () => viewer.update({ graph: !viewer.view.graph, analysis: "" }),
  a: () => viewer.stepToAnalysis(1),
  A: () => viewer.stepToAnalysis(-1),
  r: () => flip(viewer, "rounds"),
  z: () => flip(viewer, "zoomed"),
  u: () => flip(viewer, "unfolded"),
  t: () => byId("theme").click(),
  "/": () => /** @type {HTMLInputElement} */ (byId("search")).select(),
  "?": () => byId("show-keys").click(),
  Escape: () => viewer.follow(0),
});

/**
 * What the keys do in the part of the page that has the focus. Null leaves a key to the browser.
 * @param {Viewer} viewer
 * @returns {Record<string, Record<string, (() => void) | null>>}
 */
const keysWithin = (viewer) => ({
  ".listing, .graph, .messages": { ArrowRight: null, ArrowLeft: null },
  "#passes": { ArrowDown: () => viewer.stepToPass(1), ArrowUp: () => viewer.stepToPass(-1) },
  "#chart": { ArrowRight: () => stepToBar(1), ArrowLeft: () => stepToBar(-1), Enter: clickFocused, " ": clickFocused },
});

/**
 * @param {Viewer} viewer
 * @param {KeyboardEvent} event
 */
function onKey(viewer, event) {
  const isTyped = /** @type {Element} */ (event.target).closest("input, select, textarea, [contenteditable]");
  const isCovered = document.querySelector("dialog[open]") || byId("viewer").clientWidth === 0;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || isTyped || isCovered) return;
  const [, own] = Object.entries(keysWithin(viewer)).find(([part]) => document.activeElement?.closest(part)) ?? [];
  const action = { ...keysOf(viewer), ...own }[event.key];
  if (action) event.preventDefault();
  action?.();
}

/**
 * @param {Viewer} viewer
 * @param {MouseEvent} event
 */
function onClick(viewer, event) {
  const target = /** @type {Element} */ (event.target);
  const [pass, line] = [dataAt(event, "pass"), Number(dataAt(event, "line"))];
  if (pass) viewer.update({ pass });
  if (line) viewer.follow(line === viewer.view.followed ? 0 : line, target);
  if (target.closest(".fold")) flip(viewer, "unfolded");
}

/** @param {Viewer} viewer */
function listenToSearch(viewer) {
  const box = /** @type {HTMLInputElement} */ (byId("search"));
  box.addEventListener("input", () => viewer.search(box.value));
  box.addEventListener("keydown", ({ key }) => {
    if (key !== "Enter" && key !== "Escape") return;
    const { model, stage } = viewer.scene.here;
    const chosen = (key === "Enter" && listedStages(viewer.scene)[0]) || stage;
    box.value = "";
    box.blur();
    viewer.search("");
    viewer.update({ pass: model.stages[chosen].name });
  });
}

/**
 * @param {Viewer} viewer
 * @param {HTMLElement} area Where its lines and passes can be pointed at.
 */
export function listen(viewer, area) {
  document.addEventListener("keydown", (event) => onKey(viewer, event));
  area.addEventListener("click", (event) => onClick(viewer, event));
  area.addEventListener("mousemove", (event) => viewer.point(Number(dataAt(event, "line"))));
  area.addEventListener("mouseleave", () => viewer.point(0));
  listenToSearch(viewer);

  for (const [id, key] of Object.entries({ function: "owner", analyses: "analysis", against: "against" })) {
    const picker = /** @type {HTMLSelectElement} */ (byId(id));
    picker.addEventListener("change", () => viewer.update({ [key]: picker.value }));
  }
  for (const button of byId("sides").querySelectorAll("button")) {
    button.addEventListener("click", () => viewer.update({ side: button.value }));
  }
  const clicks = {
    "show-code": () => viewer.update({ graph: false, analysis: "" }),
    "show-graph": () => viewer.update({ graph: true, analysis: "" }),
    "show-analysis": () => viewer.stepToAnalysis(0),
    zoom: () => flip(viewer, "zoomed"),
    rounds: () => flip(viewer, "rounds"),
    "show-keys": () => /** @type {HTMLDialogElement} */ (byId("keys")).showModal(),
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
}
