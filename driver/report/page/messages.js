// Remarks, errors and warnings, as lines of prose that wrap.
import { exact, html } from "./dom.js";

/** @typedef {{kind: string, line: number, message: string}} Message */

const mostShown = 2000;

/**
 * Such as "warning: 'x' is never used". A remark on what was done needs no word in front.
 * @param {Message} message
 */
export const wording = ({ kind, message }) =>
  kind === "done" ? message : `${kind === "fault" ? "run-time error" : kind}: ${message}`;

/**
 * A message that is repeated for one line is shown once, with its count.
 * @param {Message[]} messages
 */
export function drawMessages(messages) {
  /** @type {Map<string, Message & {repeats: number}>} */
  const merged = new Map();
  for (const message of messages) {
    const key = `${message.line} ${wording(message)}`;
    merged.set(key, { ...message, repeats: 1 + (merged.get(key)?.repeats ?? 0) });
  }
  const rows = [...merged.values()].slice(0, mostShown).map((each) =>
    html(
      "div",
      { class: `message ${each.kind}`, "data-line": each.line || undefined },
      html("span", { class: "gutter" }, each.line ? String(each.line) : ""),
      html("span", {}, wording(each), each.repeats > 1 ? ` (${exact(each.repeats)} times)` : ""),
    ),
  );
  if (merged.size > mostShown) rows.push(html("p", {}, `${exact(merged.size - mostShown)} more; pick a function to see its own.`));
  return rows;
}
