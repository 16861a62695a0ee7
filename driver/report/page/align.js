// Lines up the code of two pipelines. The diffs of passes come from the compiler, but any two stages may meet here.

/** @typedef {import("./model.js").Line} Line */
/** @typedef {import("./model.js").Pair} Pair */
/** @typedef {import("./model.js").Model} Model */

const mostCells = 16_000_000;

/** One more instruction moves the addresses after it and lengthens the jumps over it, which is no difference. */
const keyOf = (/** @type {Line} */ { owner, text }) => `${owner} ${text.replace(/^ *\d+:|-?\d+\(7\) */g, "")}`;

/**
 * The places of a longest common subsequence, by dynamic programming. None if that would take too long.
 * @param {string[]} left
 * @param {string[]} right
 */
function commonPlaces(left, right) {
  const width = right.length + 1;
  if (left.length * width > mostCells) return [];
  const longest = new Uint16Array((left.length + 1) * width); // From each pair of places to the ends.
  for (let i = left.length - 1; i >= 0; i--) {
    for (let j = right.length - 1; j >= 0; j--) {
      const at = i * width + j;
      longest[at] = left[i] === right[j] ? longest[at + width + 1] + 1 : Math.max(longest[at + width], longest[at + 1]);
    }
  }
  const places = [];
  for (let [i, j] = [0, 0]; i < left.length && j < right.length; ) {
    if (left[i] === right[j]) places.push([i++, j++]);
    else if (longest[(i + 1) * width + j] >= longest[i * width + j + 1]) i++;
    else j++;
  }
  return places;
}

/** @type {(left: Line | undefined, right: Line | undefined) => boolean} */
export const areAlike = (left, right) => left === right || (left !== undefined && right !== undefined && keyOf(left) === keyOf(right));

/**
 * @param {Line[]} left
 * @param {Line[]} right
 */
export function aligned(left, right) {
  /** @type {Pair[]} */
  const pairs = [];
  let [i, j] = [0, 0];
  for (const [leftPlace, rightPlace] of [...commonPlaces(left.map(keyOf), right.map(keyOf)), [left.length, right.length]]) {
    while (i < leftPlace || j < rightPlace) pairs.push([i < leftPlace ? left[i++] : undefined, j < rightPlace ? right[j++] : undefined]);
    if (i < left.length) pairs.push([left[i++], right[j++]]);
  }
  return pairs;
}

/**
 * The rival's stage at the same point: after the latest pass that both have, or else the last in that IR.
 * @param {Model} model
 * @param {number} index
 * @param {Model} rival
 */
export function matchingStage(model, index, rival) {
  const { ir } = model.stages[index];
  const last = rival.stages.length - 1;
  if (index === model.stages.length - 1) return last;
  const inSameIr = model.stages.slice(0, index + 1).filter((stage) => stage.ir === ir);
  const shared = inSameIr.map(({ name }) => rival.stageNamed(name)).findLast((theirs) => rival.stages[theirs]?.ir === ir);
  const standIn = rival.stages.findLastIndex((stage) => stage.ir === (ir === "ssa" ? "tac" : ir));
  return shared ?? (standIn >= 0 ? standIn : last);
}
