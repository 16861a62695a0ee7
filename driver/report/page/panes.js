// The two panes in the middle: the code or the graph on each side of a pass, or of two pipelines, or code and an analysis.
import { aligned, areAlike } from "./align.js";
import { drawAnalysis } from "./analysis.js";
import { bringIntoView, byId, exact, html } from "./dom.js";
import { drawGraph } from "./graph.js";
import { Listing } from "./listing.js";
import { whereaboutsOfFunction } from "./whereabouts.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./scene.js").Place} Place */
/** @typedef {import("./model.js").Line} Line */
/** @typedef {import("./listing.js").Row} Row */

/** @type {(scene: Scene) => [Place, Place]} */
const sidesOf = ({ here, rival }) => (rival ? [here, rival] : [{ ...here, stage: Math.max(here.stage - 1, 0) }, here]);

/** @type {(place: Place) => string} */
const irAt = ({ model, stage }) => model.stages[stage].ir;

/**
 * Whether the two sides are alike enough for their differences to mean something.
 * @param {Scene} scene
 */
function isDiff({ here, rival }) {
  if (!rival) return here.model.stages[here.stage].comparable;
  const [left, right] = [here, rival].map((place) => irAt(place).replace("ssa", "tac"));
  return left === right;
}

/** @type {(line: Line | undefined, owner: string) => boolean} */
const isPicked = (line, owner) => line !== undefined && (owner === "" || line.owner === owner);

/**
 * In TM code, each instruction has the number of times that it ran.
 * @param {Place} place
 * @param {Line} line
 * @returns {Row}
 */
function counted(place, { text, line }) {
  return { text, line, count: irAt(place) === "tm" ? place.model.data.run?.byAddress[parseInt(text)] : undefined };
}

/**
 * @param {Place} place
 * @param {string} owner
 */
function plainRows(place, owner) {
  const lines = place.model.linesAt(place.stage).filter((line) => isPicked(line, owner) || irAt(place) === "source");
  return lines.map((line) => counted(place, line));
}

/**
 * The rows of both sides, level with each other.
 * @param {Scene} scene
 * @returns {Row[][]}
 */
function diffRows(scene) {
  const { here, rival, owner } = scene;
  const sides = sidesOf(scene);
  const [left, right] = sides.map(({ model, stage }) => model.linesAt(stage).filter((line) => isPicked(line, owner)));
  const pairs = rival ? aligned(left, right) : here.model.sideBySide(here.stage).filter((pair) => pair.some((line) => isPicked(line, owner)));
  return ["removed", "added"].map((kind, side) =>
    pairs.map((pair) => {
      const [line, other] = [pair[side], pair[1 - side]];
      if (!line || !isPicked(line, owner)) return { text: "", line: 0, kind: "gap" };
      const isKept = rival ? areAlike(line, other) : line === other;
      return { ...counted(sides[side], line), ...(isKept ? {} : { kind, rival: other?.text }) };
    }),
  );
}

/** @param {Place} place */
function figuresAt(place) {
  const cost = place.model.costAt(place.stage);
  return irAt(place) + (cost ? ` · ${exact(cost.steps)} steps · size ${exact(cost.size)}` : "");
}

/**
 * @param {Place} place One that has no graph to show.
 * @param {string} owner
 */
function whyNoGraph(place, owner) {
  if (!["tac", "ssa", "mir"].includes(irAt(place))) return ["Graphs are drawn for tac, ssa and mir."];
  const gone = whereaboutsOfFunction(place.model, place.stage, owner);
  return gone.length > 0 ? gone : ["This function has no graph here. In a large program, pick one function; for a report, with --dump-function."];
}

export class Panes {
  /** @type {Scene | undefined} What arrives for any other scene has come too late. */
  #scene;

  /** @param {() => void} onDraw */
  constructor(onDraw) {
    this.onDraw = onDraw;
    this.before = new Listing(byId("before"), onDraw);
    this.after = new Listing(byId("after"), onDraw);
    for (const [leader, follower] of [[this.before, this.after], [this.after, this.before]]) {
      leader.pane.addEventListener("scroll", () => {
        if (this.#scene && isDiff(this.#scene) && !this.#scene.analysis) follower.pane.scrollTop = leader.pane.scrollTop;
      });
    }
  }

  /** @param {Scene} scene */
  draw(scene) {
    this.#scene = scene;
    this.#drawHeadings(scene);
    this.#drawCode(scene);
    if (scene.analysis) this.#fill(scene, "analysis", drawAnalysis(scene));
    if (scene.graph) this.#drawGraphs(scene);
  }

  /** @param {Scene} scene */
  #drawHeadings(scene) {
    const { here, rival, analysis, graph, against } = scene;
    const [left, right] = sidesOf(scene);
    for (const id of ["before", "after"]) {
      byId(id).hidden = graph;
      byId(`${id}-graph`).hidden = !graph;
    }
    byId("before-pane").hidden = analysis !== "";
    byId("analysis-pane").hidden = analysis === "";
    byId("analysis-note").textContent = here.model.data.analyses.find(({ name }) => name === analysis)?.summary ?? "";
    byId("before-name").textContent = rival ? "A" : "Before";
    byId("after-name").textContent = rival ? "B" : "After";
    byId("before-note").textContent = figuresAt(left);
    byId("after-note").textContent = figuresAt(right);

    byId("against").hidden = !rival;
    if (!rival) return;
    const names = rival.model.stages.slice(1).filter((stage) => stage.changed).map(({ name }) => name);
    const matching = new Option(against ? "the matching pass" : rival.model.stages[rival.stage].name, "");
    byId("against").replaceChildren(matching, ...names.map((name) => new Option(name, name, false, name === against)));
  }

  /** @param {Scene} scene */
  #drawCode(scene) {
    const sides = sidesOf(scene);
    const [left, right] = isDiff(scene) && !scene.analysis ? diffRows(scene) : sides.map((side) => plainRows(side, scene.owner));
    this.before.show(left, irAt(sides[0]) === "source" ? "source" : "code");
    this.after.show(sides[1].stage > 0 ? right : [], "code");
  }

  /**
   * With no function picked, it shows the first that differs.
   * @param {Scene} scene
   */
  #drawGraphs(scene) {
    const sides = sidesOf(scene);
    const both = Promise.all(sides.map(({ details, stage }) => details.graphs(stage, scene.owner))).then(([old, fresh]) => {
      const known = new Set(old.map((graph) => JSON.stringify(graph.boxes)));
      const lead = fresh.find((graph) => !known.has(JSON.stringify(graph.boxes))) ?? fresh[0] ?? old[0];
      return [old, fresh].map((graphs) => graphs.find((graph) => graph.name === (scene.owner || lead?.name)));
    });
    for (const [side, id] of ["before", "after"].entries()) {
      const drawn = both.then((graphs) => {
        const graph = graphs[side];
        if (!graph) return [html("p", {}, ...whyNoGraph(sides[side], scene.owner))];
        if (scene === this.#scene) byId(`${id}-note`).append(` · ${graph.name}`);
        return [drawGraph(graph, isDiff(scene) ? graphs[1 - side] : undefined, side === 0 ? "removed" : "added")];
      });
      this.#fill(scene, `${id}-graph`, drawn);
    }
  }

  /**
   * @param {Scene} scene
   * @param {string} id
   * @param {Promise<(Node | string)[]>} coming
   */
  async #fill(scene, id, coming) {
    const pane = byId(id);
    pane.ariaBusy = "true";
    const parts = await coming.catch((/** @type {Error} */ error) => [html("p", {}, `This cannot be shown: ${error.message}`)]);
    if (scene !== this.#scene) return;
    pane.ariaBusy = "false";
    pane.replaceChildren(...parts);
    this.onDraw();
    bringIntoView(pane, pane.querySelector(".lit") ?? pane.querySelector(".added, .removed") ?? pane.querySelector(".box"));
  }
}
