// A pipeline's options are one line of text, as they would be typed after `cminus`. The buttons and lists only read
// and edit that line, so whatever the compiler takes can be typed too.

/** The options with their quotes still on, and the program's arguments from `--` on. */
function split(line: string): [string[], string[]] {
  const words: string[] = line.match(/(?:[^\s"']|"[^"]*"?|'[^']*'?)+/g) ?? [];
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  // `--name value` becomes `--name=value`, and `-O 1` becomes `-O1`.
  const options: string[] = [];
  for (const word of words.slice(0, end)) {
    const last = options.at(-1) ?? "";
    const isValue = !word.startsWith("-") && /^(--[\w-]+|-[OW])$/.test(last);
    if (isValue) options[options.length - 1] = last + (last.startsWith("--") ? "=" : "") + word;
    else options.push(word);
  }
  return [options, words.slice(end)];
}

/** What follows the prefix, such as `--target=` or `-O`, in each option that has it. */
function valuesOf(line: string, prefix: string): string[] {
  const options = split(line)[0].filter((word) => word.startsWith(prefix));
  return options.map((word) => word.slice(prefix.length).replace(/["']/g, ""));
}

export const valueOf = (line: string, prefix: string): string | undefined => valuesOf(line, prefix).at(-1);

const itemsOf = (list: string): string[] => list.split(",").map((item) => item.trim()).filter((item) => item !== "");

/** Without a value, the option is taken out. */
export function withValue(line: string, prefix: string, value?: string): string {
  const [options, rest] = split(line);
  const others = options.filter((word) => !word.startsWith(prefix));
  const place = options.findIndex((word) => word.startsWith(prefix));
  if (value !== undefined) others.splice(place < 0 ? others.length : place, 0, prefix + value);
  return [...others, ...rest].join(" ");
}

export const targetOf = (line: string): string => valueOf(line, "--target=") ?? "tm";

/** What `--passes` lists, or else the level alone. */
export const passesOf = (line: string): string[] => itemsOf(valueOf(line, "--passes=") ?? `O${valueOf(line, "-O") ?? "2"}`);

export const withPasses = (line: string, items: string[]): string => withValue(withValue(line, "-O"), "--passes=", items.join(","));

export const withLevel = (line: string, level: string): string => `-${level} ${withValue(withValue(line, "--passes="), "-O")}`.trim();

export const disabledOf = (line: string): string[] => valuesOf(line, "--disable=").flatMap(itemsOf);

export const withDisabled = (line: string, names: string[]): string => withValue(line, "--disable=", names.join(",") || undefined);

/** The same program and the same run, on the Tiny Machine with nothing optimised. */
export function unoptimised(line: string): string {
  const [options, rest] = split(line);
  return ["-O0", ...options.filter((word) => /^--(lang|bounds|pedantic|dmem|max-steps)\b/.test(word)), ...rest].join(" ");
}
