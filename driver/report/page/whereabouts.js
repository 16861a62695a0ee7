// Says what became of the picked function or the followed line, when the chosen stage has no code for it.
import { html } from "./dom.js";
import { data, linesAt, stageNamed } from "./model.js";

/** @typedef {import("./model.js").Line} Line */

/** @param {number} index */
const passLink = (index) => html("button", { type: "button", class: "link", "data-stage": index }, data.stages[index].name);

/**
 * The pass that left no such line, up to and including the chosen one. -1 if there never was any.
 * @param {number} stage
 * @param {(line: Line) => boolean} isWanted
 */
function stageThatDropped(stage, isWanted) {
  for (let index = stage; index > 0; index--) {
    if (data.stages[index].changed && linesAt(index - 1).some(isWanted)) return index;
  }
  return -1;
}

/**
 * @param {number} stage
 * @param {string} owner
 * @returns {(Node | string)[]}
 */
export function whereaboutsOfFunction(stage, owner) {
  if (!owner || linesAt(stage).some((line) => line.owner === owner)) return [];
  const fate = data.fates.find((each) => each.owner === owner);
  if (!fate || stageNamed(fate.removedBy) > stage) return [`This stage has no code of '${owner}'. `];
  const removal = passLink(stageNamed(fate.removedBy));
  if (!fate.inlinedBy) return [`Nothing calls '${owner}', so `, removal, " removed it. "];
  return [`'${owner}' was inlined by `, passLink(stageNamed(fate.inlinedBy)), ", and then removed by ", removal, ". "];
}

/**
 * @param {number} stage
 * @param {number} followed
 * @returns {(Node | string)[]}
 */
export function whereaboutsOfLine(stage, followed) {
  const isFollowed = (/** @type {Line} */ { line }) => line === followed;
  if (!followed || linesAt(stage).some(isFollowed)) return [];
  const dropped = stageThatDropped(stage, isFollowed);
  const wasCode = dropped > 0 && ["typed", "tac", "ssa", "mir"].includes(data.stages[dropped - 1].ir);
  return wasCode ? [`Line ${followed} has no code left: `, passLink(dropped), " removed the last of it."] : [`Line ${followed} has no code.`];
}
