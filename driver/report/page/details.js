// The graphs and analyses of a stage. A report has them all inside it, and the playground asks the compiler for each.
import { unpack } from "./model.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./model.js").StoredGraph} StoredGraph */

/** @typedef {{lines: import("./model.js").Line[], successors: number[]}} Box */
/** @typedef {Pick<StoredGraph, "places" | "arrows"> & {name: string, boxes: Box[]}} Graph */
/** @typedef {{name: string, columns: string[], rows: string[][]}} Table */

/**
 * What an analysis found in one function or, with no owner, in the whole program.
 * @typedef {{owner: string, tables: Table[], rounds: Table[] | null}} Finding
 */

/**
 * Either may give more than the function that is asked for. Findings are null if they are too large.
 * @typedef {object} Details
 * @property {(stage: number, owner: string) => Promise<Graph[]>} graphs
 * @property {(stage: number, owner: string, analysis: string, rounds: boolean) => Promise<Finding[] | null>} findings
 */

/**
 * @param {StoredGraph[]} graphs
 * @param {string[]} texts
 * @returns {Graph[]}
 */
export function unpackGraphs(graphs, texts) {
  return graphs.map(({ name, boxes, places, arrows }) => ({
    name: texts[name],
    boxes: boxes.map(({ rows, successors }) => ({ lines: unpack(rows, texts), successors })),
    places,
    arrows,
  }));
}

/**
 * @param {number[][] | null | undefined} parts
 * @param {string[]} texts
 * @returns {Finding[] | null}
 */
export function unpackFindings(parts, texts) {
  return parts?.map(([owner, tables]) => ({ owner: texts[owner], ...JSON.parse(texts[tables]) })) ?? null;
}

/**
 * @param {Model} model
 * @returns {Details}
 */
export function storedDetails({ data }) {
  // A stage that changed nothing has the details of the one before.
  const keeperOf = (/** @type {number} */ index) => data.stages.slice(0, index + 1).findLast((stage) => stage.changed);
  return {
    graphs: async (stage) => unpackGraphs(keeperOf(stage)?.graphs?.map((number) => data.graphs[number]) ?? [], data.texts),
    findings: async (stage, _, analysis) => unpackFindings(keeperOf(stage)?.analyses?.[analysis], data.texts),
  };
}
