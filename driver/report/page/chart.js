// The bar chart of executed instructions after each pass. The part of a bar that its pass took off is left pale.
import { exact, rounded, signed, svg } from "./dom.js";

/** @typedef {import("./model.js").Gain} Gain */

const plot = { left: 64, right: 16, top: 14, height: 52, labels: 64, leastPitch: 44, mostPitch: 130 };

/**
 * The first, the last and the chosen one, and as many of the largest changes as there is room for, but no trifles.
 * @param {Gain[]} gains
 * @param {number} room
 * @param {number} current
 */
function barsFor(gains, room, current) {
  const fixed = gains.filter(({ index }, i) => i === 0 || i === gains.length - 1 || index === current);
  const trifle = gains[gains.length - 1].steps / 500;
  const largest = gains
    .filter((bar) => !fixed.includes(bar) && Math.abs(bar.change) > trifle)
    .sort((first, second) => Math.abs(second.change) - Math.abs(first.change))
    .slice(0, Math.max(room - fixed.length, 0));
  return gains.filter((bar) => fixed.includes(bar) || largest.includes(bar));
}

/**
 * Of all its bars, Tab stops at one, and the arrows lead to the others.
 * @param {Gain[]} gains
 * @param {number} width
 * @param {number} current The index of the chosen stage.
 */
export function drawChart(gains, width, current) {
  const inner = width - plot.left - plot.right;
  const bars = barsFor(gains, Math.floor(inner / plot.leastPitch), current);
  const most = Math.max(...gains.map((stage) => stage.steps));
  const floor = plot.top + plot.height;
  const yOf = (/** @type {number} */ steps) => floor - (plot.height * steps) / most;
  const pitch = Math.min(inner / bars.length, plot.mostPitch);
  const tabStop = bars.find(({ index }) => index === current) ?? bars[1];
  const chart = svg("svg", { width, height: floor + plot.labels, role: "group", "aria-label": "Executed instructions" });

  for (const steps of [0, most]) {
    chart.append(
      svg("line", { x1: plot.left, x2: width - plot.right, y1: yOf(steps), y2: yOf(steps) }),
      svg("text", { x: plot.left - 8, y: yOf(steps) + 3, "text-anchor": "end" }, rounded(steps)),
    );
  }
  bars.forEach((bar, i) => {
    const { index, name, steps, change } = bar;
    const middle = plot.left + (i + 0.5) * pitch;
    const across = { x: middle - 0.36 * pitch, width: 0.72 * pitch };
    const peak = yOf(Math.max(steps, steps - change));
    const slanted = `translate(${middle + 6} ${floor + 12}) rotate(-26)`;
    const asButton = index > 0 ? { "data-pass": name, role: "button", tabindex: bar === tabStop ? 0 : -1 } : {};
    chart.append(
      svg(
        "g",
        { ...asButton, class: index === current ? "current" : undefined },
        svg("title", {}, `${name}: ${exact(steps)}`),
        svg("rect", { class: "reach", x: middle - pitch / 2, width: pitch, height: floor + plot.labels }),
        svg("rect", { class: "gain", ...across, y: peak, height: yOf(steps) - peak }),
        svg("rect", { class: "bar", ...across, y: yOf(steps), height: floor - yOf(steps) }),
        svg("text", { class: change < 0 ? "good" : "bad", x: middle, y: peak - 4, "text-anchor": "middle" }, change ? signed(change) : ""),
        svg("text", { class: "name", "text-anchor": "end", transform: slanted }, name.replace(/^(.{19}).{2,}/, "$1…")),
      ),
    );
  });
  return chart;
}

/** @param {import("./model.js").Model} model One that was run. */
export function costSummary({ gains, data }) {
  if (gains.length === 0) return "not compared: a run was cut short, and how far it gets depends on its code";
  const [baseline, last] = [gains[0].steps, gains[gains.length - 1].steps];
  if (data.problems.some(({ kind }) => kind === "fault")) return `${exact(last)} up to the fault; the program did not finish`;
  return `${exact(last)} in the end; -O0 takes ${exact(baseline)}, ${(baseline / last).toFixed(2)} times as many`;
}
