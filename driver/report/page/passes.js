// The list of passes, under a heading for each IR. A run of passes that changed and missed nothing is folded.
import { html, signed } from "./dom.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** @type {(scene: Scene, index: number) => number} */
const missesAt = ({ here, owner }, index) => here.model.remarksAt(index, owner).filter(({ done }) => !done).length;

/**
 * The indices of the stages that the list shows. The chosen one is never folded away.
 * @param {Scene} scene
 */
export function listedStages(scene) {
  const { model, stage } = scene.here;
  const wanted = scene.search.trim().toLowerCase();
  return [...model.stages.keys()].slice(1).filter((index) => {
    const { name, summary } = model.stages[index];
    if (wanted) return `${name} ${summary}`.toLowerCase().includes(wanted);
    const { removed, added } = model.churn(index, scene.owner);
    return scene.unfolded || index === stage || removed + added > 0 || missesAt(scene, index) > 0;
  });
}

/**
 * @param {Scene} scene
 * @param {number} index
 */
function passButton(scene, index) {
  const { model, stage, awaitsCosts } = scene.here;
  const { name, summary, comparable } = model.stages[index];
  const { removed, added } = model.churn(index, scene.owner);
  const change = model.changeAt(index);
  const missed = missesAt(scene, index);
  const isCurrent = index === stage;
  const button = html(
    "button",
    { type: "button", title: summary, "data-pass": name, "aria-current": isCurrent, tabindex: isCurrent ? 0 : -1 },
    html("span", { class: removed + added > 0 ? "name" : "name unchanged" }, name),
  );
  if (change !== 0) {
    button.append(html("small", { class: change < 0 ? "good" : "bad", title: "Executed instructions" }, signed(change)));
  } else if (removed + added === 0 && missed > 0) {
    button.append(html("small", { class: "unchanged" }, `${missed} missed`));
  } else if (model.gains.length === 0 && !awaitsCosts && comparable && removed + added > 0) {
    button.append(html("small", { class: "unchanged", title: "Lines added and removed" }, `+${added} −${removed}`));
  }
  return button;
}

/**
 * Tab stops only at the chosen pass, and the arrows lead to the others.
 * @param {Scene} scene
 */
export function drawPassList(scene) {
  const { stages } = scene.here.model;
  const entries = [];
  let [last, ir] = [0, ""];
  /** @param {number} next */
  const foldUpTo = (next) => {
    if (next === last + 1 || scene.search) return;
    const title = stages.slice(last + 1, next).map((stage) => stage.name).join(", ");
    entries.push(html("button", { type: "button", class: "fold", tabindex: -1, title }, `${next - last - 1} unchanged`));
  };
  for (const index of listedStages(scene)) {
    foldUpTo(index);
    if (stages[index].ir !== ir) entries.push(html("div", { class: "ir" }, stages[index].ir));
    entries.push(passButton(scene, index));
    [last, ir] = [index, stages[index].ir];
  }
  foldUpTo(stages.length);
  if (scene.unfolded && !scene.search) {
    entries.unshift(html("button", { type: "button", class: "fold", tabindex: -1 }, "Fold the passes that changed nothing"));
  }
  return entries.length > 0 ? entries : [html("p", {}, scene.search ? "No pass matches." : "No pass got to its end.")];
}
