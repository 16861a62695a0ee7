// The tables of an analysis at one stage, or why there are none.
import { html } from "./dom.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./details.js").Table} Table */

/**
 * A button that goes to the nearest stage that is wanted, or to the first.
 * @param {Scene} scene
 * @param {(stage: import("./model.js").Stage) => boolean} isWanted
 * @param {number} near
 */
function wayTo({ here: { model, stage } }, isWanted, near) {
  const having = [...model.stages.keys()].filter((i) => i > 0 && isWanted(model.stages[i]));
  const [nearest] = having.toSorted((one, other) => Math.abs(one - near) - Math.abs(other - near));
  if (!nearest || nearest === stage) return [];
  const { name } = model.stages[nearest];
  return [" ", html("button", { type: "button", "data-pass": name }, `See it after ${name}`)];
}

/**
 * @param {Table} table
 * @param {Table} [earlier] The round before, against which the changes are marked.
 */
function drawTable({ name, columns, rows }, earlier) {
  const isComparable = earlier?.rows.length === rows.length && String(earlier.columns) === String(columns);
  const drawRow = (/** @type {string[]} */ cells, /** @type {number} */ row) =>
    html("tr", {}, ...cells.map((cell, i) => html("td", {}, isComparable && earlier.rows[row][i] !== cell ? html("mark", {}, cell) : cell)));
  return html(
    "table",
    {},
    name ? html("caption", {}, name) : "",
    html("thead", {}, html("tr", {}, ...columns.map((column) => html("th", { scope: "col" }, column)))),
    html("tbody", {}, ...rows.map(drawRow)),
  );
}

/**
 * @param {import("./details.js").Finding} finding
 * @param {boolean} withRounds
 */
function drawFinding({ owner, tables, rounds }, withRounds) {
  const steps = withRounds && rounds ? rounds.map((round, i) => drawTable(round, rounds[i - 1])) : [];
  const result = tables.map((table) => drawTable({ ...table, name: table.name || (steps.length > 0 ? "result" : "") }));
  return [owner ? html("h4", {}, `function ${owner}`) : "", ...steps, ...result];
}

/**
 * @param {Scene} scene
 * @returns {Promise<(Node | string)[]>}
 */
export async function drawAnalysis(scene) {
  const { here: { model, details, stage }, analysis, owner, rounds } = scene;
  const types = model.data.analyses.find(({ name }) => name === analysis)?.types ?? [];
  /** @type {(each: import("./model.js").Stage) => boolean} */
  const applies = ({ type }) => types.includes(type);
  if (!applies(model.stages[stage])) return [html("p", {}, `${analysis} does not apply after this pass.`, ...wayTo(scene, applies, stage))];

  const option = `--show=${analysis}${stage > 0 ? `@${model.stages[stage].name}` : ""}`;
  const all = await details.findings(stage, owner, analysis, rounds);
  if (!all) {
    const way = wayTo(scene, (each) => Boolean(each.analyses?.[analysis]), stage);
    return [html("p", {}, `The page has no room for this; ${option} prints it.`, ...way)];
  }
  const findings = all.filter((finding) => finding.owner === "" || owner === "" || finding.owner === owner);
  if (findings.length === 0) return [html("p", {}, "There are none.")];

  const tables = findings.flatMap((finding) => drawFinding(finding, rounds));
  if (!rounds || findings.some((finding) => finding.rounds?.length)) return tables;
  if (findings.every((finding) => finding.rounds)) return [html("p", {}, "This analysis takes no rounds."), ...tables];
  return [html("p", {}, `The page has no rounds for this stage; ${option} --show-steps prints them.`, ...wayTo(scene, applies, 0)), ...tables];
}
