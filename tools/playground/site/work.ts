// What the user is working on, and the shelf in the browser's storage where it is kept. An example or a shared link is
// only looked at. The first edit puts it on the shelf as a new entry, so nothing that is opened can replace anything.
import type { Input } from "../src/protocol.js";

export interface Work {
  file: string;
  text: string;
  input: Input;
  /** Of pipeline A and, if there is one, of B. */
  options: string[];
}

export interface Entry {
  version: 1;
  id: string;
  work: Work;
  edited: number;
}

export const longestProgram = 500_000;

/** By its name, or by a first line that only TM code has. */
export function isTmCode({ file, text }: Pick<Work, "file" | "text">): boolean {
  const firstLine = /^[ \t]*[^\s*].*/m.exec(text)?.[0] ?? "";
  return file.endsWith(".tm") || /^\s*\d+\s*:\s*[A-Z]+\s/.test(firstLine);
}

/** A last line is whole even without its newline. */
export const asRead = ({ text, ended }: Input): Input => ({ text: text === "" || text.endsWith("\n") ? text : `${text}\n`, ended });

const prefix = "cminus.work.";

function isWork(work: Partial<Work> | undefined): boolean {
  const texts = [work?.file, work?.text, work?.input?.text, work?.options?.[0]];
  return Array.isArray(work?.options) && texts.every((text) => typeof text === "string");
}

/** Nothing if it is missing or damaged, or if the browser allows no storage. */
export function fromShelf(id: string): Entry | undefined {
  try {
    const entry = JSON.parse(localStorage.getItem(prefix + id) ?? "{}") as Partial<Entry>;
    return entry.version === 1 && isWork(entry.work) ? (entry as Entry) : undefined;
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function shelf(): Entry[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    return ids.flatMap((id) => fromShelf(id) ?? []).sort((one, other) => other.edited - one.edited);
  } catch {
    return [];
  }
}

/**
 * Replaces the entry that the work came from, unless another tab has changed that since: then both are kept.
 * Throws if the storage is full or forbidden.
 */
export function shelve(work: Work, origin: Entry | undefined): Entry {
  const isOurs = origin !== undefined && fromShelf(origin.id)?.edited === origin.edited;
  const id = isOurs ? origin.id : Math.random().toString(36).slice(2);
  const entry: Entry = { version: 1, id, work, edited: Date.now() };
  localStorage.setItem(prefix + id, JSON.stringify(entry));
  return entry;
}

export function unshelve({ id }: Entry): void {
  localStorage.removeItem(prefix + id);
}
