// Files that come from the user's computer, and go to it.
import { html } from "../../../driver/report/page/dom.js";
import { type Build, isForTm } from "./build.js";
import { targetOf } from "./options.js";
import { longestProgram } from "./work.js";

export function download(name: string, text: string): void {
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Named as `cminus` would name it. */
export function downloadCode(build: Build): void {
  const { file, options } = build.subject;
  const extension = isForTm(build) ? ".tm" : targetOf(options) === "llvm" ? ".ll" : ".s";
  download(file.replace(/(\.[^.]*)?$/, extension), build.code ?? "");
}

/** UTF-8, or UTF-16 with its mark, or else Western. Throws, with the reason, if it is no program. */
export async function textOf(file: File): Promise<string> {
  if (file.size > 2 * longestProgram) throw new Error("it is too large for the playground");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[String(bytes.slice(0, 2))];
  const unicode = new TextDecoder(marked ?? "utf-8").decode(bytes);
  if (unicode.includes("\0")) throw new Error("it is not text");
  const text = !marked && unicode.includes("\uFFFD") ? new TextDecoder("windows-1252").decode(bytes) : unicode;
  return text.replace(/\r\n?/g, "\n");
}
