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

/** @param {number} count */
export const exact = (count) => count.toLocaleString("en");

/** Such as `12K`. */
export const rounded = new Intl.NumberFormat("en", { notation: "compact" }).format;

/** Such as `-3.5%`, from a ratio's distance from 1. */
export const percent = new Intl.NumberFormat("en", {
  style: "percent",
  signDisplay: "exceptZero",
  maximumSignificantDigits: 2,
}).format;

// A comment, a literal, a label, and a word that acts: one of the source's keywords, or an instruction's mnemonic.
const sourceSyntax =
  /(\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\* .*)|("(?:\\.|[^"])*"|\b\d[\d.]*)|((?!))|\b(if|else|while|for|return|int|void|bool|char|float|function|array|integer|boolean|string|print|read|write|exit)\b/g;
const codeSyntax =
  /(^\*.*|;.*|(?<= {2})\* .*)|("(?:\\.|[^"])*"|(?<![\w.])#?-?\d[\d.]*)|(^[\w.]+:(?= *[;*]|$))|((?<== |^\s*)[a-z_-]+(?= [^= ]|$)|\b[A-Z]{2,5}\b)/g;

/**
 * Splits a line into runs of one colour.
 * @param {string} text
 * @param {boolean} isSource
 * @returns {{text: string, kind?: string}[]}
 */
export function coloured(text, isSource) {
  const kinds = ["comment", "literal", "label", "keyword"];
  const runs = [];
  let done = 0;
  for (const match of text.matchAll(isSource ? sourceSyntax : codeSyntax)) {
    runs.push({ text: text.slice(done, match.index) }, { text: match[0], kind: kinds[match.indexOf(match[0], 1) - 1] });
    done = match.index + match[0].length;
  }
  return [...runs, { text: text.slice(done) }];
}
