// The data that driver/report/report.cpp writes into the page, and the listings that can be rebuilt from it.
import { byId } from "./dom.js";

/** @typedef {{steps: number, size: number}} Cost */
/** @typedef {{text: string, line: number, owner: string}} Line Of code, with its source line and its function. */

/**
 * The program after one pass. Stage 0 is the input.
 * @typedef {object} Stage
 * @property {string} name
 * @property {string} summary
 * @property {string} ir
 * @property {number} milliseconds
 * @property {boolean} changed
 * @property {boolean} comparable Whether `edits` start from the stage before, and not from nothing.
 * @property {number[][]} edits Runs of lines kept, removed and added.
 * @property {number[]} added Three numbers a line: its text, its source line and its function's name.
 * @property {number[]} graphs
 * @property {Record<string, number[][] | null>} [analyses] Pairs of a function's name and a text; null if left out.
 * @property {{done: boolean, line: number, message: string}[]} remarks
 * @property {Cost | null} [cost] Only where it may have changed.
 */

/**
 * @typedef {object} Graph
 * @property {number} name
 * @property {{rows: number[], successors: number[]}[]} boxes
 * @property {number[][]} places Each box's x, y, width and height.
 * @property {{from: number, to: number, curve: number[]}[]} arrows
 */

/**
 * @typedef {object} Data
 * @property {string} command
 * @property {string} version
 * @property {string} file
 * @property {string[]} source
 * @property {string[]} texts Lines of code and names of functions, which all else refers to by number.
 * @property {Stage[]} stages
 * @property {Graph[]} graphs
 * @property {{name: string, summary: string}[]} analyses
 * @property {{kind: "error" | "warning" | "note" | "fault", line: number, message: string}[]} problems
 * @property {{owner: string, inlinedBy: string, removedBy: string}[]} fates Of the functions that were removed.
 * @property {Run | null} run
 */

/**
 * A cost is null where the run met the limit of steps or of the stack.
 * @typedef {object} Run
 * @property {Cost | null} baseline At -O0.
 * @property {{name: string, cost: Cost | null}[]} choices From there to the first measured stage, one pass at a time.
 * @property {number[]} byAddress
 * @property {[number, number][]} byLine
 */

/** @type {Data} */
export const data = JSON.parse(byId("data").textContent ?? "");

/**
 * @param {number[]} numbers
 * @returns {Line[]}
 */
export function unpack(numbers) {
  return Array.from({ length: numbers.length / 3 }, (_, i) => ({
    text: data.texts[numbers[3 * i]],
    line: numbers[3 * i + 1],
    owner: data.texts[numbers[3 * i + 2]],
  }));
}

/** @type {Map<number, Line[]>} */
const rebuilt = new Map();

/**
 * @param {number} index Of a stage.
 * @returns {Line[]}
 */
export function linesAt(index) {
  const lines = rebuilt.get(index) ?? sideBySide(index).flatMap(([, after]) => after ?? []);
  rebuilt.set(index, lines);
  return lines;
}

/**
 * A stage's diff. A line that was kept is the same object on both sides.
 * @param {number} index
 * @returns {[Line | undefined, Line | undefined][]}
 */
export function sideBySide(index) {
  const stage = data.stages[index];
  const before = stage.comparable ? linesAt(index - 1) : [];
  const fresh = unpack(stage.added);
  /** @type {[Line | undefined, Line | undefined][]} */
  const pairs = [];
  let [nextOld, nextFresh] = [0, 0];
  for (const [kept, removed, added] of stage.edits) {
    for (const end = nextOld + kept; nextOld < end; nextOld++) pairs.push([before[nextOld], before[nextOld]]);
    for (let i = 0; i < Math.max(removed, added); i++) {
      pairs.push([i < removed ? before[nextOld++] : undefined, i < added ? fresh[nextFresh++] : undefined]);
    }
  }
  return pairs;
}

/** The names of all functions, in the order in which they first appear. */
export function functionNames() {
  const numbers = new Set();
  for (const { added } of data.stages) {
    for (let i = 2; i < added.length; i += 3) numbers.add(added[i]);
  }
  return [...numbers].map((number) => data.texts[number]).filter((name) => name !== "");
}

/**
 * How many lines a pass removed and added.
 * @param {number} index
 * @param {string} owner A function, or empty for all.
 */
export function churn(index, owner) {
  const total = { removed: 0, added: 0 };
  if (owner === "" || !data.stages[index].changed) {
    for (const [, removed, added] of data.stages[index].edits) {
      total.removed += removed;
      total.added += added;
    }
    return total;
  }
  for (const [before, after] of sideBySide(index)) {
    if (before !== after && before?.owner === owner) total.removed++;
    if (before !== after && after?.owner === owner) total.added++;
  }
  return total;
}

/**
 * @param {number} index
 * @returns {Cost | null | undefined}
 */
export const costAt = (index) => data.stages.slice(0, index + 1).findLast((stage) => "cost" in stage)?.cost;

/** @param {string} name */
export const stageNamed = (name) => data.stages.findIndex((stage) => stage.name === name);

/** @typedef {{index: number, name: string, steps: number, change: number}} Gain A pass that changed the steps. */

/**
 * From -O0, which has the index of the input, to the final code. The layout and the allocator come first, because
 * every stage is measured with them. There is none if any run was cut short.
 * @returns {Gain[]}
 */
function findGains() {
  if (!data.run) return [];
  const choices = data.run.choices.map(({ name, cost }) => ({ index: stageNamed(name), name, cost }));
  const stages = data.stages.map(({ name, cost }, index) => ({ index, name, cost })).filter(({ cost }) => cost !== undefined);
  const all = [{ index: 0, name: "-O0", cost: data.run.baseline }, ...choices, ...stages];
  if (stages.length === 0 || all.some(({ cost }) => !cost)) return [];
  const counts = all.map(({ cost }) => cost?.steps ?? 0);
  return all
    .map(({ index, name }, i) => ({ index, name, steps: counts[i], change: counts[i] - (counts[i - 1] ?? counts[i]) }))
    .filter(({ change }, i) => i === 0 || change !== 0);
}

export const gains = findGains();

/**
 * By how much a pass changed the number of executed instructions.
 * @param {number} index
 */
export const changeAt = (index) => gains.reduce((sum, gain) => sum + (gain.index === index ? gain.change : 0), 0);
