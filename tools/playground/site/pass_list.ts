// Edits the list that `--passes` takes. An item is a pass, perhaps with parameters, or a group of further items. A group
// is spelled out only when something inside it is changed, which keeps the list short.
import type { Description, Group, Pass } from "../src/protocol.js";

/** An item's index in the list, then in its group, and so on. */
export type Path = number[];

export const nameOf = (item: string): string => item.split(":")[0];

export class PassList {
  readonly passes: Pass[];
  readonly items: string[];

  constructor(
    private readonly compiler: Description,
    target: string,
    items: string[],
  ) {
    this.passes = compiler.targets.find(({ name }) => name === target)?.passes ?? [];
    this.items = items.length === 1 && compiler.levels.includes(items[0]) ? this.#itemsOfLevel(items[0]) : items;
  }

  pass(item: string): Pass | undefined {
    return this.passes.find(({ name }) => name === nameOf(item));
  }

  group(item: string): Group | undefined {
    return this.compiler.groups.find(({ name }) => name === item);
  }

  /** A group passes over what the target lacks. */
  inside(item: string): string[] {
    return this.group(item)?.items.filter((each) => this.pass(each) ?? this.group(each)) ?? [];
  }

  /** With the defaults of those that the item does not set. */
  parameters(item: string): Record<string, number> {
    const settings = item.split(":").slice(1).map((setting) => setting.split("="));
    return { ...this.pass(item)?.parameters, ...Object.fromEntries(settings.map(([name, value]) => [name, Number(value)])) };
  }

  /** The passes that could do this one's job, itself among them. */
  alternatives(item: string): Pass[] {
    const pass = this.pass(item);
    return pass && ["default", "alternative"].includes(pass.role) ? this.passes.filter(({ rank }) => rank === pass.rank) : [];
  }

  /** The list with the groups around that item spelled out, and the item's index in it. */
  opened([first, ...rest]: Path): [string[], number] {
    let [items, at] = [this.items, first];
    for (const index of rest) [items, at] = [items.toSpliced(at, 1, ...this.inside(items[at])), at + index];
    return [items, at];
  }

  replaced(path: Path, ...others: string[]): string[] {
    const [items, at] = this.opened(path);
    return items.toSpliced(at, 1, ...others);
  }

  moved(path: Path, distance: number): string[] {
    const [items, at] = this.opened(path);
    return items.toSpliced(at, 1).toSpliced(Math.max(at + distance, 0), 0, items[at]);
  }

  tuned(path: Path, parameter: string, value: number): string[] {
    const [items, at] = this.opened(path);
    const settings = Object.entries({ ...this.parameters(items[at]), [parameter]: value });
    const unusual = settings.filter(([name, number]) => number !== this.pass(items[at])?.parameters[name]);
    return items.with(at, [nameOf(items[at]), ...unusual.map((setting) => setting.join("="))].join(":"));
  }

  /** As late as the order of the passes allows. A pass that can run only once takes the place of its like. */
  added(item: string): string[] {
    const [rank] = this.#ranks(item);
    const pass = this.pass(item);
    const runsOnce = pass !== undefined && pass.role !== "optional";
    const isInTheWay = (each: string) => {
      const ranks = this.#ranks(each);
      return (runsOnce && ranks.includes(rank)) || (Math.min(...ranks) <= rank && rank < Math.max(...ranks));
    };
    const spelled = (items: string[]): string[] => items.flatMap((each) => (this.group(each) && isInTheWay(each) ? spelled(this.inside(each)) : each));
    const items = spelled(this.items).filter((each) => !(runsOnce && this.pass(each)?.rank === rank));
    const comesLater = (each: string) => this.#ranks(each)[0] > rank || (each === "from-ssa" && this.#firstPass(item)?.input === "ssa");
    const place = items.findIndex(comesLater);
    return items.toSpliced(place < 0 ? items.length : place, 0, item);
  }

  #firstPass(item: string): Pass | undefined {
    return this.group(item) ? this.#firstPass(this.inside(item)[0] ?? "") : this.pass(item);
  }

  #ranks(item: string): number[] {
    return this.group(item) ? this.inside(item).flatMap((each) => this.#ranks(each)) : [this.pass(item)?.rank ?? 0];
  }

  /** A level that only names another is that one without the size budget, which is a parameter of the last pass. */
  #itemsOfLevel(level: string): string[] {
    const items = this.inside(level);
    if (!this.compiler.levels.includes(items[0])) return items;
    const fitter = this.passes.find(({ parameters }) => "fit" in parameters);
    return [...this.inside(items[0]), ...(fitter ? [`${fitter.name}:fit=0`] : [])];
  }
}
