// The viewer of a pipeline, which the report and the playground share. It works the elements of viewer.html.
import { costSummary, drawChart } from "./chart.js";
import { bringIntoView, byId } from "./dom.js";
import { drawMessages } from "./messages.js";
import { Panes } from "./panes.js";
import { drawPassList, listedStages } from "./passes.js";
import { sceneOf } from "./scene.js";
import { whereaboutsOfFunction, whereaboutsOfLine } from "./whereabouts.js";

/** @typedef {import("./address.js").View} View */
/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./scene.js").Pipeline} Pipeline */

/**
 * The page around the viewer, which shows the source in its own way.
 * @typedef {object} Surroundings
 * @property {(view: View) => void} remember The user has changed the view.
 * @property {(line: number) => void} reveal A source line should come into view.
 * @property {(line: number) => void} [light] A source line is lit, or none. What has a `data-line` is lit anyway.
 */

/**
 * @param {string} id
 * @param {[string, string][]} choices Each text, with its value.
 * @param {string} chosen
 */
function fillPicker(id, choices, chosen) {
  const picker = /** @type {HTMLSelectElement} */ (byId(id));
  const isSame = String([...picker.options].map(({ value }) => value)) === String(choices.map(([, value]) => value));
  if (!isSame || picker.length === 0) picker.replaceChildren(...choices.map(([text, value]) => new Option(text, value)));
  picker.value = chosen;
}

/** @param {Scene} scene */
function drawSwitches({ here: { model }, owner, analysis, graph, rounds, zoomed, side, rival }) {
  fillPicker("function", ["", ...model.functionNames()].map((name) => [name || "All functions", name]), owner);
  fillPicker("analyses", model.data.analyses.map(({ name }) => [name, name]), analysis);
  const pressed = { "show-code": !graph && !analysis, "show-graph": graph, "show-analysis": analysis !== "", zoom: zoomed, rounds };
  for (const [id, isPressed] of Object.entries(pressed)) byId(id).ariaPressed = String(isPressed);
  for (const button of byId("sides").querySelectorAll("button")) button.ariaPressed = String(button.value === side);
  byId("zoom").hidden = !graph;
  byId("panes").dataset.view = analysis ? "analysis" : graph ? "graph" : "code";
  byId("panes").classList.toggle("zoomed", zoomed);
  byId("panes").classList.toggle("versus", rival !== undefined);
}

/** @param {Scene} scene */
function drawTitle({ here: { model, stage }, owner, rival }) {
  const { name, summary, milliseconds, comparable } = model.stages[stage];
  const { added, removed } = model.churn(stage, owner);
  byId("pass-name").textContent = name;
  byId("pass-summary").textContent = summary;
  byId("pass-figures").textContent = `${comparable && !rival ? `+${added} −${removed} lines · ` : ""}${milliseconds.toFixed(2)} ms`;
}

/** @param {Scene} scene */
function drawRemarks({ here: { model, stage }, owner }) {
  const all = model.remarksAt(stage, owner).toSorted((first, second) => first.line - second.line);
  const missed = all.filter((remark) => !remark.done).length;
  byId("remarks-pane").hidden = all.length === 0;
  byId("remarks-note").textContent = `${all.length - missed} done, ${missed} missed`;
  byId("remarks").replaceChildren(...drawMessages(all.map((remark) => ({ ...remark, kind: remark.done ? "done" : "missed" }))));
}

/** @param {Scene} scene */
function drawNotice({ here: { model, stage }, owner, followed }) {
  byId("notice").replaceChildren(...whereaboutsOfFunction(model, stage, owner), ...whereaboutsOfLine(model, stage, followed));
}

/**
 * While new costs are awaited the old chart stays, faded, so that nothing jumps at a keystroke.
 * @param {Scene} scene
 */
function drawCosts({ here: { model, stage, whyNoCosts, awaitsCosts } }) {
  const wasRun = model.data.run !== null && model.stages.some((each) => "cost" in each);
  byId("cost").hidden = !wasRun && !whyNoCosts && !awaitsCosts;
  byId("chart").inert = Boolean(awaitsCosts);
  byId("cost-summary").textContent = wasRun ? costSummary(model) : (whyNoCosts ?? "measuring…");
  if (awaitsCosts) return;
  const width = byId("cost").clientWidth;
  byId("chart").replaceChildren(...(model.gains.length > 0 && width > 0 ? [drawChart(model.gains, width, stage)] : []));
}

/** @param {Scene} scene */
function drawNavigation(scene) {
  const focused = document.activeElement?.closest("#passes, #chart");
  byId("passes").replaceChildren(...drawPassList(scene));
  bringIntoView(byId("passes"), byId("passes").querySelector("[aria-current=true]"));
  drawCosts(scene);
  /** @type {HTMLElement | null | undefined} */ (focused?.querySelector('[tabindex="0"]'))?.focus({ preventScroll: true });
}

export class Viewer {
  #search = "";
  #pointed = 0; // The source line under the pointer.
  #change = -1; // The row of the change that was last stepped to.
  #panes = new Panes(() => this.light());
  #pipelines;
  #surroundings;

  /**
   * @param {Pipeline[]} pipelines One or two.
   * @param {View} view
   * @param {Surroundings} surroundings
   */
  constructor(pipelines, view, surroundings) {
    this.#pipelines = pipelines;
    this.#surroundings = surroundings;
    this.view = view;
    this.scene = sceneOf(pipelines, view, "");
    new ResizeObserver(() => requestAnimationFrame(() => drawNavigation(this.scene))).observe(byId("viewer"));
  }

  /**
   * Other pipelines in the same view, with the panes scrolled as they were.
   * @param {Pipeline[]} pipelines
   */
  show(pipelines) {
    this.#pipelines = pipelines;
    this.scene = sceneOf(pipelines, this.view, this.#search);
    byId("sides").hidden = pipelines.length < 2;
    drawSwitches(this.scene);
    drawTitle(this.scene);
    drawRemarks(this.scene);
    drawNotice(this.scene);
    drawNavigation(this.scene);
    this.#panes.draw(this.scene);
  }

  /**
   * Sketches, which have only the code that is in view, until whole pipelines follow.
   * @param {Pipeline[]} sketches
   */
  preview(sketches) {
    const { pass, owner, against, rival } = this.scene;
    const view = { ...this.view, pass, against: rival?.model.stages[rival.stage].name ?? "" };
    const scene = { ...sceneOf(sketches, view, ""), owner, against };
    drawTitle(scene);
    drawRemarks(scene);
    this.#panes.draw(scene);
  }

  /** @param {Partial<View>} changes */
  update(changes) {
    this.view = { ...this.view, ...changes };
    [this.#change, this.#pointed] = [-1, 0];
    this.show(this.#pipelines);
    if (this.view.followed) this.reveal(this.view.followed);
    else this.stepToChange(1);
    this.#surroundings.remember(this.scene);
  }

  /** @param {string} text What the listed passes must have in their names or summaries. */
  search(text) {
    this.#search = text;
    this.scene = { ...this.scene, search: text };
    drawNavigation(this.scene);
  }

  light() {
    const line = this.#pointed || this.view.followed;
    for (const element of document.querySelectorAll(".lit[data-line]")) element.classList.remove("lit");
    for (const element of document.querySelectorAll(`[data-line="${line}"]`)) element.classList.add("lit");
    this.#surroundings.light?.(line);
  }

  /** @param {number} line In the source; 0 for none. */
  point(line) {
    if (line === this.#pointed) return;
    this.#pointed = line;
    this.light();
  }

  /**
   * Brings a source line and its code into view.
   * @param {number} line
   * @param {Element | null} [origin] What was clicked, whose pane must stay still.
   */
  reveal(line, origin = null) {
    for (const listing of [this.#panes.before, this.#panes.after]) {
      if (!listing.pane.contains(origin)) listing.revealLine(line);
    }
    if (!origin || !origin.closest("#source")) this.#surroundings.reveal(line);
    this.light();
    for (const pane of document.querySelectorAll(".graph, #remarks")) {
      if (!pane.contains(origin)) bringIntoView(pane, pane.querySelector(".lit"));
    }
  }

  /**
   * @param {number} line 0 to stop following.
   * @param {Element} [origin]
   */
  follow(line, origin) {
    this.view = { ...this.view, followed: line };
    this.scene = { ...this.scene, followed: line };
    drawNotice(this.scene);
    this.reveal(line, origin);
    this.#surroundings.remember(this.scene);
  }

  /** @param {number} direction */
  stepToChange(direction) {
    const { before, after } = this.#panes;
    const starts = [...after.rows.keys()].filter((i) => after.rows[i].kind && !after.rows[i - 1]?.kind);
    const next = direction > 0 ? starts.find((i) => i > this.#change) : starts.findLast((i) => i < this.#change);
    this.#change = next ?? this.#change;
    after.reveal(this.#change);
    const nearby = after.rows.slice(Math.max(this.#change, 0)).find((row) => row.line);
    this.#surroundings.reveal(before.rows[this.#change]?.line || nearby?.line || 0);
  }

  /** @param {number} direction */
  stepToPass(direction) {
    const { model, stage } = this.scene.here;
    const listed = listedStages(this.scene);
    const next = direction > 0 ? listed.find((i) => i > stage) : listed.findLast((i) => i < stage);
    if (next !== undefined) this.update({ pass: model.stages[next].name });
  }

  /** @param {number} direction */
  stepToLine(direction) {
    this.#pointed = 0;
    this.follow(Math.min(Math.max(this.view.followed + direction, 1), this.scene.here.model.data.source.length));
  }

  /** @param {number} direction */
  stepToFunction(direction) {
    const owners = ["", ...this.scene.here.model.functionNames()];
    this.update({ owner: owners.at((owners.indexOf(this.scene.owner) + direction) % owners.length) });
  }

  /** @param {number} direction */
  stepToAnalysis(direction) {
    const names = this.scene.here.model.data.analyses.map(({ name }) => name);
    const next = this.scene.analysis ? (names.indexOf(this.scene.analysis) + direction) % names.length : 0;
    this.update({ analysis: names.at(next), graph: false });
  }
}
