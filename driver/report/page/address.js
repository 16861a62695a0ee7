// The page's address holds the view, so that a link shows what its sender saw, and Back goes to the view before.
// It is the name of the pass, and then whatever differs from the start: `#inline.2&function=main&line=7&graph`.
import { data, functionNames } from "./model.js";

/**
 * @typedef {object} View
 * @property {number} stage
 * @property {string} owner The picked function, or empty for all.
 * @property {number} followed The source line that was clicked, or 0.
 * @property {string} analysis The one that is shown, or empty.
 * @property {boolean} graph
 * @property {boolean} zoomed
 * @property {boolean} unfolded
 */

const switches = /** @type {const} */ (["graph", "zoomed", "unfolded"]);

/** @param {View} view */
function addressOf(view) {
  const parts = [encodeURIComponent(data.stages[view.stage].name)];
  if (view.owner) parts.push(`function=${encodeURIComponent(view.owner)}`);
  if (view.followed) parts.push(`line=${view.followed}`);
  if (view.analysis) parts.push(`show=${view.analysis}`);
  return `#${[...parts, ...switches.filter((name) => view[name])].join("&")}`;
}

/** The first stage that is code and no longer a tree, or else the last. */
function defaultStage() {
  const firstCode = data.stages.findIndex(({ ir }, index) => index > 0 && ["tac", "ssa", "mir"].includes(ir));
  return firstCode > 0 ? firstCode : data.stages.length - 1;
}

/**
 * What the address does not name, or names wrongly, is as at the start.
 * @returns {View}
 */
export function viewInAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [pass] = fields.keys();
  const named = data.stages.findIndex(({ name }) => name === pass);
  return {
    stage: named > 0 ? named : defaultStage(),
    owner: functionNames().find((name) => name === fields.get("function")) ?? "",
    followed: Math.max(parseInt(fields.get("line") ?? "") || 0, 0),
    analysis: data.analyses.find(({ name }) => name === fields.get("show"))?.name ?? "",
    graph: fields.has("graph") && !fields.has("show"),
    zoomed: fields.has("zoomed"),
    unfolded: fields.has("unfolded"),
  };
}

/**
 * Adds a step to the history, unless the address already means this view.
 * @param {View} view
 */
export function rememberView(view) {
  const address = addressOf(view);
  if (address === addressOf(viewInAddress())) history.replaceState(null, "", address);
  else history.pushState(null, "", address);
}
