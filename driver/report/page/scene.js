// What there is to draw: a view, with its names looked up in the pipelines. In the playground those change at every
// keystroke, so a name that means nothing now counts as absent, and the view keeps it for when it does.
import { matchingStage } from "./align.js";

/** @typedef {import("./model.js").Model} Model */

/**
 * @typedef {object} Pipeline
 * @property {Model} model
 * @property {import("./details.js").Details} details
 * @property {string} [whyNoCosts] To be said in the chart's place, if the model was not run.
 * @property {boolean} [awaitsCosts] Whether a model that was run will soon follow.
 */

/** @typedef {Pipeline & {stage: number}} Place */

/**
 * @typedef {object} Lookups
 * @property {Place} here The chosen pass.
 * @property {Place | undefined} rival What the second pipeline shows beside it.
 * @property {string} search
 */

/** @typedef {import("./address.js").View & Lookups} Scene */

/**
 * The first stage that is code and no longer a tree, or else the last.
 * @param {Model} model
 */
function defaultStage({ stages }) {
  const firstCode = stages.findIndex(({ ir }, index) => index > 0 && ["tac", "ssa", "mir"].includes(ir));
  return firstCode > 0 ? firstCode : stages.length - 1;
}

/**
 * @param {Pipeline[]} pipelines One or two.
 * @param {import("./address.js").View} view
 * @param {string} search
 * @returns {Scene}
 */
export function sceneOf([first, second], view, search) {
  const side = second && ["a", "b"].includes(view.side) ? view.side : "";
  const chosen = side === "b" ? second : first;
  const { model } = chosen;
  const analysis = model.data.analyses.find(({ name }) => name === view.analysis)?.name ?? "";
  const comparing = second !== undefined && side === "" && analysis === "";

  const named = model.stageNamed(view.pass);
  const unnamed = comparing || view.pass !== "" ? model.stages.length - 1 : defaultStage(model);
  const stage = named > 0 ? named : unnamed;
  const against = comparing ? second.model.stageNamed(view.against) : -1;
  return {
    ...view,
    pass: model.stages[stage].name,
    owner: model.functionNames().includes(view.owner) ? view.owner : "",
    against: against > 0 ? view.against : "",
    here: { ...chosen, stage },
    rival: comparing ? { ...second, stage: against > 0 ? against : matchingStage(model, stage, second.model) } : undefined,
    side,
    analysis,
    search,
  };
}
