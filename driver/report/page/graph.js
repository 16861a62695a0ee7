// Draws a control-flow graph at the coordinates that driver/report/layout.cpp gave it.
import { coloured, svg } from "./dom.js";

/** @typedef {import("./details.js").Graph} Graph */

const lineHeight = 16;
const padding = 8;

/**
 * @param {Graph} graph
 * @param {Graph["arrows"][number]} arrow
 */
function drawArrow(graph, { from, to, curve }) {
  const { successors } = graph.boxes[from];
  const kind = successors.length === 1 ? "" : ["yes", "no"][successors.indexOf(to)];
  const [lastX, lastY, x, y] = curve.slice(-4);
  const degrees = (Math.atan2(y - lastY, x - lastX) * 180) / Math.PI;
  return svg(
    "g",
    { class: `arrow ${kind}` },
    svg("path", { d: `M${curve.slice(0, 2)}C${curve.slice(2)}` }),
    svg("polygon", { points: "0,0 -8,4 -8,-4", transform: `translate(${x} ${y}) rotate(${degrees})` }),
  );
}

/** A line without its comment, which changes whenever a value dies elsewhere. */
const essence = (/** @type {string} */ text) => text.replace(/ *;.*/, "");

/**
 * @param {Graph["boxes"][number]["lines"]} lines
 * @param {number[]} place
 * @param {(text: string) => string} markOf
 */
function drawBox(lines, [x, y, width, height], markOf) {
  const box = svg("g", { transform: `translate(${x} ${y})` }, svg("rect", { class: "box", width, height, rx: 5 }));
  lines.forEach(({ text, line }, i) => {
    const top = padding / 2 + i * lineHeight;
    const band = { x: 1, y: top, width: width - 2, height: lineHeight, "data-line": line || undefined };
    const runs = coloured(text, false).map((run) => svg("tspan", { class: run.kind }, run.text));
    box.append(
      svg("rect", { class: `line ${markOf(text)}`, ...band }),
      svg("text", { x: padding, y: top + 0.75 * lineHeight }, ...runs),
    );
  });
  return box;
}

/**
 * For one who cannot see it.
 * @param {Graph} graph
 */
function describeGraph({ name, boxes }) {
  const label = (/** @type {number} */ box) => essence(boxes[box].lines[0].text).replace(/:$/, "");
  const edges = boxes.flatMap(({ successors }, i) => (successors.length > 0 ? `${label(i)} leads to ${successors.map(label).join(" or ")}` : []));
  return [`Control-flow graph of ${name}`, ...edges].join(". ");
}

/**
 * @param {Graph} graph
 * @param {Graph | undefined} rival The same function on the other side of the pass.
 * @param {string} mark The class of the lines that the rival lacks.
 */
export function drawGraph(graph, rival, mark) {
  const shared = new Set(rival?.boxes.flatMap((box) => box.lines.map((line) => essence(line.text))));
  const markOf = (/** @type {string} */ text) => (rival && !shared.has(essence(text)) ? mark : "");
  const corners = graph.places.flatMap(([x, y, width, height]) => [x, y, x + width, y + height]);
  const points = [...corners, ...graph.arrows.flatMap((arrow) => arrow.curve)];
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const along = points.filter((_, i) => i % 2 === axis);
    return [Math.min(...along) - lineHeight, Math.max(...along) - Math.min(...along) + 2 * lineHeight];
  });
  const picture = svg(
    "svg",
    { viewBox: `${left} ${top} ${width} ${height}`, role: "img", "aria-label": describeGraph(graph) },
    ...graph.boxes.map((box, i) => drawBox(box.lines, graph.places[i], markOf)),
    ...graph.arrows.map((arrow) => drawArrow(graph, arrow)),
  );
  picture.style.setProperty("--width", `${width}px`);
  return picture;
}
