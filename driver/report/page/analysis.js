// The text of an analysis at one stage, or why there is none.
import { html } from "./dom.js";
import { data } from "./model.js";

/**
 * A stage that changed nothing has the analyses of the one before.
 * @param {number} index
 */
function analysesAt(index) {
  return data.stages.slice(0, index + 1).findLast((stage) => stage.analyses)?.analyses ?? {};
}

/**
 * A button that goes to the nearest stage that has it.
 * @param {number} index
 * @param {string} name
 */
function wayToAnalysis(index, name) {
  const having = [...data.stages.keys()].filter((i) => i > 0 && data.stages[i].analyses?.[name]);
  const [nearest] = having.toSorted((one, other) => Math.abs(one - index) - Math.abs(other - index));
  return nearest ? [" ", html("button", { type: "button", "data-stage": nearest }, `See it after ${data.stages[nearest].name}`)] : [];
}

/**
 * @param {number} index Of a stage.
 * @param {string} name
 * @param {string} owner The picked function, or empty for all.
 */
export function drawAnalysis(index, name, owner) {
  const parts = analysesAt(index)[name];
  if (parts === undefined) return html("p", {}, `${name} does not apply after this pass.`, ...wayToAnalysis(index, name));
  if (parts === null) {
    const option = `--show=${name}${index > 0 ? `@${data.stages[index].name}` : ""}`;
    return html("p", {}, `The page has no room for this; ${option} prints it.`, ...wayToAnalysis(index, name));
  }
  const texts = parts
    .map((numbers) => numbers.map((number) => data.texts[number]))
    .filter(([part]) => part === "" || owner === "" || part === owner)
    .map(([part, text]) => (part === "" ? text : `function ${part}\n${text}`));
  return texts.length > 0 ? html("pre", {}, texts.join("")) : html("p", {}, "There are none.");
}
