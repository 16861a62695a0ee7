// The list of passes, under a heading for each IR. A run of passes that changed and missed nothing is folded.
import { html, signed } from "./dom.js";
import { changeAt, churn, data, gains, linesAt } from "./model.js";

/**
 * @typedef {object} Filter
 * @property {number} stage The chosen one, which is never folded away.
 * @property {string} owner Only changes to this function count, unless it is empty.
 * @property {string} search
 * @property {boolean} unfolded
 */

/** @type {Map<string, {removed: number, added: number}[]>} */
const churnByOwner = new Map();

/** @param {string} owner */
function churnOfAll(owner) {
  const all = churnByOwner.get(owner) ?? data.stages.map((_, index) => churn(index, owner));
  churnByOwner.set(owner, all);
  return all;
}

/**
 * @param {number} index
 * @param {string} owner Only those on this function's lines, unless it is empty.
 */
export function remarksAt(index, owner) {
  const { remarks } = data.stages[index];
  if (owner === "" || remarks.length === 0) return remarks;
  const owned = new Set([...linesAt(index - 1), ...linesAt(index)].filter((each) => each.owner === owner).map(({ line }) => line));
  return remarks.filter(({ line }) => !line || owned.has(line));
}

/** @type {(index: number, owner: string) => number} */
const missesAt = (index, owner) => remarksAt(index, owner).filter(({ done }) => !done).length;

/**
 * The indices of the stages that the list shows.
 * @param {Filter} filter
 */
export function listedStages({ stage, owner, search, unfolded }) {
  const churns = churnOfAll(owner);
  const wanted = search.trim().toLowerCase();
  return [...data.stages.keys()].slice(1).filter((index) => {
    const { name, summary } = data.stages[index];
    if (wanted) return `${name} ${summary}`.toLowerCase().includes(wanted);
    return unfolded || index === stage || churns[index].removed + churns[index].added > 0 || missesAt(index, owner) > 0;
  });
}

/**
 * @param {number} index
 * @param {Filter} filter
 */
function passButton(index, filter) {
  const { name, summary, comparable } = data.stages[index];
  const { removed, added } = churnOfAll(filter.owner)[index];
  const change = changeAt(index);
  const missed = missesAt(index, filter.owner);
  const isCurrent = index === filter.stage;
  const button = html(
    "button",
    { type: "button", title: summary, "data-stage": index, "aria-current": isCurrent, tabindex: isCurrent ? 0 : -1 },
    html("span", { class: removed + added > 0 ? "name" : "name unchanged" }, name),
  );
  if (change !== 0) {
    button.append(html("small", { class: change < 0 ? "good" : "bad", title: "Executed instructions" }, signed(change)));
  } else if (removed + added === 0 && missed > 0) {
    button.append(html("small", { class: "unchanged" }, `${missed} missed`));
  } else if (gains.length === 0 && comparable && removed + added > 0) {
    button.append(html("small", { class: "unchanged", title: "Lines added and removed" }, `+${added} −${removed}`));
  }
  return button;
}

/**
 * Tab stops only at the chosen pass, and the arrows lead to the others.
 * @param {Filter} filter
 */
export function drawPassList(filter) {
  const entries = [];
  let [last, ir] = [0, ""];
  /** @param {number} next */
  const foldUpTo = (next) => {
    if (next === last + 1 || filter.search) return;
    const title = data.stages.slice(last + 1, next).map((stage) => stage.name).join(", ");
    entries.push(html("button", { type: "button", class: "fold", tabindex: -1, title }, `⋯ ${next - last - 1} unchanged`));
  };
  for (const index of listedStages(filter)) {
    foldUpTo(index);
    if (data.stages[index].ir !== ir) entries.push(html("h3", {}, (ir = data.stages[index].ir)));
    entries.push(passButton(index, filter));
    last = index;
  }
  foldUpTo(data.stages.length);
  if (filter.unfolded && !filter.search) {
    entries.unshift(html("button", { type: "button", class: "fold", tabindex: -1 }, "Fold the passes that changed nothing"));
  }
  return entries.length > 0 ? entries : [html("p", {}, filter.search ? "No pass matches." : "No pass got to its end.")];
}
