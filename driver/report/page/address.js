// A page's address holds the view, so that a link shows what its sender saw. It is the name of the pass, and then
// whatever differs from the start: `#inline.2&function=main&line=7&graph`.

/**
 * @typedef {object} View
 * @property {string} pass
 * @property {string} owner The picked function, or empty for all.
 * @property {number} followed The source line that was clicked, or 0.
 * @property {string} analysis The one that is shown, or empty.
 * @property {string} side Of two pipelines: `a`, `b`, or empty for both.
 * @property {string} against With both, the second one's pass, or empty for the one that matches.
 * @property {boolean} graph
 * @property {boolean} rounds
 * @property {boolean} zoomed
 * @property {boolean} unfolded
 */

const namedInAddress = /** @type {const} */ ([["function", "owner"], ["line", "followed"], ["show", "analysis"], ["side", "side"], ["against", "against"]]);
const switches = /** @type {const} */ (["graph", "rounds", "zoomed", "unfolded"]);

/** @param {View} view */
export function addressOf(view) {
  const named = namedInAddress.filter(([, key]) => view[key]).map(([name, key]) => `${name}=${encodeURIComponent(view[key])}`);
  return `#${[encodeURIComponent(view.pass), ...named, ...switches.filter((name) => view[name])].join("&")}`;
}

/**
 * @param {string} address From the `#` on.
 * @returns {View}
 */
export function viewIn(address) {
  const fields = new URLSearchParams(address.slice(1));
  const [[first, value] = ["", ""]] = fields;
  return {
    pass: value === "" ? first : "",
    owner: fields.get("function") ?? "",
    followed: Math.max(parseInt(fields.get("line") ?? "") || 0, 0),
    analysis: fields.get("show") ?? "",
    side: fields.get("side") ?? "",
    against: fields.get("against") ?? "",
    graph: fields.has("graph") && !fields.has("show"),
    rounds: fields.has("rounds"),
    zoomed: fields.has("zoomed"),
    unfolded: fields.has("unfolded"),
  };
}
