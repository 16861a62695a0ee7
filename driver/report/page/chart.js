// The bar chart of executed instructions after each pass. The part of a bar that its pass took off is left pale.
import { exact, percent, rounded, svg } from "./dom.js";
import { data } from "./model.js";

const plot = { left: 64, right: 16, top: 14, height: 80, labels: 78, leastPitch: 40, mostPitch: 130 };

/** The first stage that was measured, and each later one that changed the count. */
export const measuredStages = data.stages
  .flatMap(({ cost, name }, index) => (cost ? [{ index, name, steps: cost.steps }] : []))
  .filter(({ steps }, i, all) => i === 0 || steps !== all[i - 1].steps);

/** The same program at -O0 comes first. It is no stage, so it has the index of the input, which cannot be chosen. */
const start = data.run?.baseline ? [{ index: 0, name: "-O0", steps: data.run.baseline.steps }] : [];
const allBars = [...start, ...measuredStages].map((bar, i, all) => {
  const previous = all[i - 1]?.steps ?? bar.steps;
  return { ...bar, previous, growth: bar.steps / previous - 1 };
});

/**
 * The first two, the last and the chosen one, and as many of the largest changes as there is room for.
 * @param {number} room
 * @param {number} current
 */
function barsFor(room, current) {
  const fixed = allBars.filter(({ index }, i) => i < 2 || i === allBars.length - 1 || index === current);
  const largest = allBars
    .filter((bar) => !fixed.includes(bar) && Math.abs(bar.growth) >= 0.005)
    .sort((first, second) => Math.abs(second.growth) - Math.abs(first.growth))
    .slice(0, Math.max(room - fixed.length, 0));
  return allBars.filter((bar) => fixed.includes(bar) || largest.includes(bar));
}

/**
 * @param {number} width
 * @param {number} current The index of the chosen stage.
 */
export function drawChart(width, current) {
  const inner = width - plot.left - plot.right;
  const bars = barsFor(Math.floor(inner / plot.leastPitch), current);
  const most = Math.max(...allBars.map((stage) => stage.steps));
  const floor = plot.top + plot.height;
  const yOf = (/** @type {number} */ steps) => floor - (plot.height * steps) / most;
  const pitch = Math.min(inner / bars.length, plot.mostPitch);
  const chart = svg("svg", { width, height: floor + plot.labels, role: "img", "aria-label": "Executed instructions" });

  for (const steps of [0, most]) {
    chart.append(
      svg("line", { x1: plot.left, x2: width - plot.right, y1: yOf(steps), y2: yOf(steps) }),
      svg("text", { x: plot.left - 8, y: yOf(steps) + 3, "text-anchor": "end" }, rounded(steps)),
    );
  }
  bars.forEach(({ index, name, steps, previous, growth }, i) => {
    const middle = plot.left + (i + 0.5) * pitch;
    const across = { x: middle - 0.36 * pitch, width: 0.72 * pitch };
    const peak = yOf(Math.max(steps, previous));
    const figure = Math.abs(growth) >= 0.005 ? percent(Math.round(100 * growth) / 100) : "";
    const label = index === measuredStages[0].index ? "layout, allocator" : name.replace(/^(.{19}).{2,}/, "$1…");
    const slanted = `translate(${middle + 6} ${floor + 12}) rotate(-32)`;
    chart.append(
      svg(
        "g",
        { "data-stage": index, class: index === current ? "current" : undefined },
        svg("title", {}, `${name}: ${exact(steps)}`),
        svg("rect", { class: "reach", x: middle - pitch / 2, width: pitch, height: floor + plot.labels }),
        svg("rect", { class: "gain", ...across, y: peak, height: yOf(steps) - peak }),
        svg("rect", { class: "bar", ...across, y: yOf(steps), height: floor - yOf(steps) }),
        svg("text", { class: growth < 0 ? "good" : "bad", x: middle, y: peak - 4, "text-anchor": "middle" }, figure),
        svg("text", { class: "name", "text-anchor": "end", transform: slanted }, label),
      ),
    );
  });
  return chart;
}
