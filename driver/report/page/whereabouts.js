// Says what became of the picked function or the followed line, when the chosen stage has no code for it.
import { html } from "./dom.js";

/** @typedef {import("./model.js").Line} Line */
/** @typedef {import("./model.js").Model} Model */

/** @param {string} name */
const passLink = (name) => html("button", { type: "button", class: "link", "data-pass": name }, name);

/**
 * The pass that left no such line, up to and including the chosen one. -1 if there never was any.
 * @param {Model} model
 * @param {number} stage
 * @param {(line: Line) => boolean} isWanted
 */
function stageThatDropped(model, stage, isWanted) {
  for (let index = stage; index > 0; index--) {
    if (model.stages[index].changed && model.linesAt(index - 1).some(isWanted)) return index;
  }
  return -1;
}

/**
 * @param {Model} model
 * @param {number} stage
 * @param {string} owner
 * @returns {(Node | string)[]}
 */
export function whereaboutsOfFunction(model, stage, owner) {
  if (!owner || model.linesAt(stage).some((line) => line.owner === owner)) return [];
  const fate = model.data.fates.find((each) => each.owner === owner);
  if (!fate || model.stageNamed(fate.removedBy) > stage) return [`This stage has no code of '${owner}'. `];
  const removal = passLink(fate.removedBy);
  if (!fate.inlinedBy) return [`Nothing calls '${owner}', so `, removal, " removed it. "];
  return [`'${owner}' was inlined by `, passLink(fate.inlinedBy), ", and then removed by ", removal, ". "];
}

/**
 * @param {Model} model
 * @param {number} stage
 * @param {number} followed
 * @returns {(Node | string)[]}
 */
export function whereaboutsOfLine(model, stage, followed) {
  const isFollowed = (/** @type {Line} */ { line }) => line === followed;
  if (!followed || model.linesAt(stage).some(isFollowed)) return [];
  const dropped = stageThatDropped(model, stage, isFollowed);
  const wasCode = dropped > 0 && ["typed", "tac", "ssa", "mir"].includes(model.stages[dropped - 1].ir);
  return wasCode ? [`Line ${followed} has no code left: `, passLink(model.stages[dropped].name), " removed the last of it."] : [`Line ${followed} has no code.`];
}
