// The data that driver/report/report.cpp writes into the page, and the listings that can be rebuilt from it.

/** @typedef {{steps: number, size: number}} Cost */
/** @typedef {{text: string, line: number, owner: string}} Line Of code, with its source line and its function. */
/** @typedef {[Line | undefined, Line | undefined]} Pair A row of a diff. */
/** @typedef {{kind: "error" | "warning" | "note" | "fault", line: number, column: number, message: string}} Problem */
/** @typedef {{index: number, name: string, steps: number, change: number}} Gain A pass that changed the steps. */

/**
 * The program after one pass. Stage 0 is the input.
 * @typedef {object} Stage
 * @property {string} name
 * @property {string} summary
 * @property {string} ir
 * @property {string} type The IR more exactly, as an analysis names it.
 * @property {number} milliseconds
 * @property {boolean} changed
 * @property {boolean} comparable Whether `edits` start from the stage before, and not from nothing.
 * @property {number[][]} edits Runs of lines kept, removed and added.
 * @property {number[]} added Three numbers a line: its text, its source line and its function's name.
 * @property {number[]} [graphs] This and the next only where it changed, and not in the playground.
 * @property {Record<string, number[][] | null>} [analyses] Pairs of a function's name and its tables; null if left out.
 * @property {{done: boolean, line: number, message: string}[]} remarks
 * @property {Cost | null} [cost] Only where it may have changed.
 */

/**
 * @typedef {object} StoredGraph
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
 * @property {StoredGraph[]} graphs
 * @property {{name: string, summary: string, types: string[]}[]} analyses
 * @property {Problem[]} problems
 * @property {{owner: string, inlinedBy: string, removedBy: string}[]} fates Of the functions that were removed.
 * @property {number | null} size Of the finished TM code.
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

/**
 * @param {number[]} numbers
 * @param {string[]} texts
 * @returns {Line[]}
 */
export function unpack(numbers, texts) {
  return Array.from({ length: numbers.length / 3 }, (_, i) => ({
    text: texts[numbers[3 * i]],
    line: numbers[3 * i + 1],
    owner: texts[numbers[3 * i + 2]],
  }));
}

/** One pipeline at work on one program. */
export class Model {
  /** @type {Map<number, Line[]>} */
  #lines = new Map();
  /** @type {Map<string, {removed: number, added: number}>} */
  #churns = new Map();

  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.stages = data.stages;
    this.gains = this.#findGains();
  }

  /** @param {string} name */
  stageNamed(name) {
    return this.stages.findIndex((stage) => stage.name === name);
  }

  /**
   * @param {number} index Of a stage.
   * @returns {Line[]}
   */
  linesAt(index) {
    if (index > 0 && !this.stages[index].changed) return this.linesAt(index - 1);
    const lines = this.#lines.get(index) ?? this.sideBySide(index).flatMap(([, after]) => after ?? []);
    this.#lines.set(index, lines);
    return lines;
  }

  /**
   * A stage's diff. A line that was kept is the same object on both sides.
   * @param {number} index
   */
  sideBySide(index) {
    const stage = this.stages[index];
    const before = stage.comparable ? this.linesAt(index - 1) : [];
    const fresh = unpack(stage.added, this.data.texts);
    /** @type {Pair[]} */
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
  functionNames() {
    /** @type {Set<number>} */
    const numbers = new Set();
    for (const { added } of this.stages) {
      for (let i = 2; i < added.length; i += 3) numbers.add(added[i]);
    }
    return [...numbers].map((number) => this.data.texts[number]).filter((name) => name !== "");
  }

  /**
   * How many lines a pass removed and added.
   * @param {number} index
   * @param {string} owner A function, or empty for all.
   */
  churn(index, owner) {
    const key = `${index} ${owner}`;
    const total = this.#churns.get(key) ?? this.#countChurn(index, owner);
    this.#churns.set(key, total);
    return total;
  }

  /**
   * @param {number} index
   * @param {string} owner
   */
  #countChurn(index, owner) {
    const total = { removed: 0, added: 0 };
    if (owner === "" || !this.stages[index].changed) {
      for (const [, removed, added] of this.stages[index].edits) {
        total.removed += removed;
        total.added += added;
      }
      return total;
    }
    for (const [before, after] of this.sideBySide(index)) {
      if (before !== after && before?.owner === owner) total.removed++;
      if (before !== after && after?.owner === owner) total.added++;
    }
    return total;
  }

  /**
   * @param {number} index
   * @param {string} owner Only those on this function's lines, unless it is empty.
   */
  remarksAt(index, owner) {
    const { remarks } = this.stages[index];
    if (owner === "" || remarks.length === 0) return remarks;
    const lines = [...this.linesAt(index - 1), ...this.linesAt(index)];
    const owned = new Set(lines.filter((each) => each.owner === owner).map(({ line }) => line));
    return remarks.filter(({ line }) => !line || owned.has(line));
  }

  /** @param {number} index */
  costAt(index) {
    return this.stages.slice(0, index + 1).findLast((stage) => "cost" in stage)?.cost;
  }

  /**
   * By how much a pass changed the number of executed instructions.
   * @param {number} index
   */
  changeAt(index) {
    return this.gains.reduce((sum, gain) => sum + (gain.index === index ? gain.change : 0), 0);
  }

  /**
   * From -O0, which has the index of the input, to the final code. The layout and the allocator come first, because
   * every stage is measured with them. There is none if any run was cut short.
   * @returns {Gain[]}
   */
  #findGains() {
    const { run } = this.data;
    if (!run) return [];
    const choices = run.choices.map(({ name, cost }) => ({ index: this.stageNamed(name), name, cost }));
    const stages = this.stages.map(({ name, cost }, index) => ({ index, name, cost })).filter(({ cost }) => cost !== undefined);
    const all = [{ index: 0, name: "-O0", cost: run.baseline }, ...choices, ...stages];
    if (stages.length === 0 || all.some(({ cost }) => !cost)) return [];
    const counts = all.map(({ cost }) => cost?.steps ?? 0);
    return all
      .map(({ index, name }, i) => ({ index, name, steps: counts[i], change: counts[i] - (counts[i - 1] ?? counts[i]) }))
      .filter(({ change }, i) => i === 0 || change !== 0);
  }
}
