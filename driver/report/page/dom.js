// Small helpers for building the page. A program's text only ever becomes a text node, never markup.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes Those that are undefined are left out.
 * @param {(Node | string)[]} children
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, String(value));
  }
  node.append(...children);
  return node;
}

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => HTMLElement} */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * Scrolls one pane, and never the page as `scrollIntoView` would on a phone.
 * @param {Element} pane
 * @param {Element | null} target
 */
export function bringIntoView(pane, target) {
  if (!target) return;
  const [outer, inner] = [pane, target].map((element) => element.getBoundingClientRect());
  if (inner.top < outer.top || inner.bottom > outer.bottom) pane.scrollTop += inner.top - outer.top - outer.height / 3;
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += inner.left - outer.left - Math.max((outer.width - inner.width) / 2, 0);
  }
}

/**
 * The nearest `data-` attribute of that name, at or above what an event happened to.
 * @param {Event} event
 * @param {string} name
 */
export function dataAt(event, name) {
  return /** @type {Element} */ (event.target).closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? "";
}

/** From light to dark, or back. A page starts as the system is set. */
export function switchTheme() {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
}

/** @param {number} count */
export const exact = (count) => count.toLocaleString("en");

/** Such as `12K`. */
export const rounded = new Intl.NumberFormat("en", { notation: "compact" }).format;

/** Such as `-12K`. */
export const signed = new Intl.NumberFormat("en", { notation: "compact", signDisplay: "exceptZero" }).format;

// A comment, a literal, a label, and a word that acts: one of the source's keywords, or an instruction's mnemonic.
const sourceSyntax =
  /(\/\/.*|\/\*.*?(?:\*\/|$))|("(?:\\.|[^"])*"|'(?:\\.|[^'])'|\b\d[\d.]*)|((?!))|\b(if|else|while|for|return|int|void|bool|char|float|function|array|integer|boolean|string|print|read|write|exit)\b/g;
const codeSyntax =
  /(^\*.*|;.*|(?<= {2})\* .*|(?<=\d[,(]\d\)? {2,})[a-z].*)|("(?:\\.|[^"])*"|(?<![\w.])#?-?\d[\d.]*)|(^[\w.]+:(?= *[;*]|$))|((?<== )[a-z_-]+(?= [^= ])|(?<=^\s*)[a-z_-]+(?= [^= ]|$)|\b[A-Z]{2,5}\b)/g;

/**
 * Whether the next line of the source starts inside a comment.
 * @param {string} text
 * @param {boolean} startsInComment
 */
export function endsInComment(text, startsInComment) {
  const last = [...(startsInComment ? `/* ${text}` : text).matchAll(sourceSyntax)].at(-1)?.[0] ?? "";
  return last.startsWith("/*") && !last.slice(2).endsWith("*/");
}

/**
 * Splits a line into runs of one colour.
 * @param {string} text
 * @param {boolean} isSource
 * @param {boolean} [startsInComment]
 * @returns {{text: string, kind?: string}[]}
 */
export function coloured(text, isSource, startsInComment = false) {
  if (startsInComment) {
    const end = text.includes("*/") ? text.indexOf("*/") + 2 : text.length;
    return [{ text: text.slice(0, end), kind: "comment" }, ...coloured(text.slice(end), isSource)];
  }
  const kinds = ["comment", "literal", "label", "keyword"];
  const runs = [];
  let done = 0;
  for (const match of text.matchAll(isSource ? sourceSyntax : codeSyntax)) {
    runs.push({ text: text.slice(done, match.index) }, { text: match[0], kind: kinds[match.indexOf(match[0], 1) - 1] });
    done = match.index + match[0].length;
  }
  return [...runs, { text: text.slice(done) }];
}
