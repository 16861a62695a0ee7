// A scrolling pane of lines. Only those in view exist as elements, so a listing of any length appears at once.
import { coloured, endsInComment, html, rounded } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {string} text
 * @property {number} line In the source; 0 for none.
 * @property {string} [kind] `added`, `removed` or `gap`, or the kind of a problem.
 * @property {boolean} [isProse] A message among the lines of the source.
 * @property {boolean} [startsInComment]
 * @property {string} [rival] The text across from a changed line, so that the part that differs can be marked.
 * @property {number} [count] Of executed instructions.
 */

/** @typedef {"source" | "code"} Syntax */

const rowHeight = 18;

/**
 * The stretch of whole words that is left once the two texts' common ends are taken off.
 * @param {string} text
 * @param {string} rival
 */
function difference(text, rival) {
  const [ours, theirs] = [text, rival].map((each) => each.split(/([^\w.])/).filter((word) => word !== ""));
  const most = Math.min(ours.length, theirs.length);
  let [head, tail] = [0, 0];
  while (head < most && ours[head] === theirs[head]) head++;
  while (head + tail < most && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  const [start, end] = [head, ours.length - tail].map((words) => ours.slice(0, words).join("").length);
  return end - start < 0.8 * text.trim().length ? [start, end] : [0, 0];
}

/**
 * @param {Row} row
 * @param {Syntax} syntax
 */
function runsOf({ text, rival, isProse, startsInComment }, syntax) {
  if (isProse) return [text];
  const [start, end] = rival === undefined ? [0, 0] : difference(text, rival);
  let offset = 0;
  return coloured(text, syntax === "source", startsInComment).map((run) => {
    const [from, to] = [Math.max(start - offset, 0), Math.max(end - offset, 0)];
    offset += run.text.length;
    const marked = run.text.slice(from, to);
    const parts = marked ? [run.text.slice(0, from), html("mark", {}, marked), run.text.slice(to)] : [run.text];
    return html("span", { class: run.kind }, ...parts);
  });
}

/** @param {Row[]} rows */
function withCommentsMarked(rows) {
  let inComment = false;
  return rows.map((row) => {
    const marked = { ...row, startsInComment: inComment };
    if (!row.isProse) inComment = endsInComment(row.text, inComment);
    return marked;
  });
}

export class Listing {
  /** @type {Row[]} */
  rows = [];
  /** @type {Syntax} */
  #syntax = "code";
  #sheet = html("div", { class: "sheet" });
  #hottest = 0;
  #digits = 0;

  /**
   * @param {HTMLElement} pane
   * @param {() => void} onDraw
   */
  constructor(pane, onDraw) {
    this.pane = pane;
    this.onDraw = onDraw;
    pane.append(this.#sheet);
    pane.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(pane);
  }

  /**
   * @param {Row[]} rows
   * @param {Syntax} syntax
   */
  show(rows, syntax) {
    const largest = (/** @type {(row: Row) => number} */ of) => rows.reduce((most, row) => Math.max(most, of(row)), 0);
    this.rows = syntax === "source" ? withCommentsMarked(rows) : rows;
    this.#syntax = syntax;
    this.#hottest = largest((row) => row.count ?? 0);
    this.#digits = String(largest((row) => row.line)).length;
    const margins = this.#digits + (this.#hottest > 0 ? 10 : 4);
    this.#sheet.style.height = `${rows.length * rowHeight}px`;
    this.#sheet.style.width = `${largest((row) => row.text.replaceAll("\t", "    ").length) + margins}ch`;
    this.draw();
  }

  draw() {
    if (this.pane.clientWidth === 0) return;
    const first = Math.floor(this.pane.scrollTop / rowHeight);
    const inView = this.rows.slice(first, first + Math.ceil(window.innerHeight / rowHeight));
    const block = html("div", {}, ...inView.map((row, i) => this.#element(row, first + i)));
    block.style.transform = `translateY(${first * rowHeight}px)`;
    this.#sheet.replaceChildren(block);
    this.onDraw();
  }

  /**
   * Brings a row into view, unless it is there.
   * @param {number} index -1 for none.
   */
  reveal(index) {
    const { scrollTop, clientHeight } = this.pane;
    const top = index * rowHeight;
    if (index < 0 || (top - Math.min(top, 2 * rowHeight) >= scrollTop && top + 3 * rowHeight <= scrollTop + clientHeight)) return;
    this.pane.scrollTop = top - clientHeight / 4;
    this.draw();
  }

  /** @param {number} line In the source. */
  revealLine(line) {
    this.reveal(line ? this.rows.findIndex((row) => row.line === line) : -1);
  }

  /**
   * @param {Row} row
   * @param {number} index
   */
  #element(row, index) {
    const gutter = html("span", { class: "gutter" }, row.line ? String(row.line) : "");
    gutter.style.width = `${this.#digits + 2}ch`;
    const element = html("div", { class: `row ${row.kind ?? ""}`, "data-line": row.line || undefined, "data-row": index }, gutter);
    if (this.#hottest > 0) {
      element.prepend(html("span", { class: "count" }, row.count ? rounded(row.count) : ""));
      element.classList.toggle("hot", Boolean(row.count));
      element.style.setProperty("--heat", String(0.4 * Math.sqrt((row.count ?? 0) / this.#hottest)));
    }
    element.append(...runsOf(row, this.#syntax));
    return element;
  }
}
