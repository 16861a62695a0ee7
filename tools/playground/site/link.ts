// The work as fields of the page's address. They come after the `#`, which a browser never sends to the host.
import { examples, workOf } from "./examples.js";
import { longestProgram, type Work } from "./work.js";

/** Browsers take more, but mail and chat do not. */
const longestLink = 64_000;

async function transformed(bytes: BlobPart, transform: GenericTransformStream, mostBytes: number): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(transform).getReader();
  const pieces: BlobPart[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > mostBytes) throw new Error("too large");
    pieces.push(next.value);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

/** Deflate, whose checksum tells a damaged link, in the base 64 of URLs. */
async function packed(text: string): Promise<string> {
  const bytes = await transformed(text, new CompressionStream("deflate"), Infinity);
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpacked(code: string): Promise<string> {
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (character) => character.charCodeAt(0));
    return new TextDecoder().decode(await transformed(bytes, new DecompressionStream("deflate"), 4 * longestProgram));
  } catch {
    throw new Error("its program is damaged, cut short or too large");
  }
}

/** An example is only named. Nothing if the work is too large for a link. */
export async function fieldsOf(work: Work): Promise<string | undefined> {
  if (work.text.length > longestProgram) return undefined;
  const example = examples.find((each) => workOf(each).text === work.text && workOf(each).file === work.file);
  const fields = new URLSearchParams({ v: "1", options: work.options[0] });
  if (work.options.length > 1) fields.set("versus", work.options[1]);
  fields.set("input", work.input.text);
  if (work.input.ended) fields.set("ended", "1");
  if (example) {
    fields.set("example", example.path);
  } else {
    fields.set("code", await packed(work.text));
    fields.set("file", work.file);
  }
  const text = fields.toString();
  return text.length <= longestLink ? text : undefined;
}

async function programIn(fields: URLSearchParams): Promise<Work | undefined> {
  const [code, file, path] = ["code", "file", "example"].map((name) => fields.get(name));
  if (code !== null) return { file: file ?? "program.cm", text: await unpacked(code), input: { text: "", ended: false }, options: ["-O2"] };
  const example = examples.find((each) => each.path === path);
  if (example) return workOf(example);
  if (path !== null) throw new Error(`there is no example '${path.slice(0, 60)}'`);
  if (fields.has("v")) throw new Error("it is cut short");
  return undefined;
}

/** Nothing if the address has no work. Throws, with what is wrong with it, if it is damaged. */
export async function workIn(address: string): Promise<Work | undefined> {
  const fields = new URLSearchParams(address.slice(1));
  if ((fields.get("v") ?? "1") !== "1") throw new Error("it is from a later version of the playground");
  const work = await programIn(fields);
  if (!work) return undefined;
  return {
    ...work,
    input: { text: fields.get("input") ?? work.input.text, ended: fields.has("ended") },
    options: [fields.get("options") ?? work.options[0], ...fields.getAll("versus").slice(0, 1)],
  };
}
