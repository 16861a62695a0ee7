// Where the work comes from and goes to: the address, the shelf, the examples and the user's files.
import { byId, html } from "../../../driver/report/page/dom.js";
import { blank, exampleGroups, examples, welcome, workOf } from "./examples.js";
import { download, textOf } from "./files.js";
import { announce } from "./layout.js";
import { fieldsOf, workIn } from "./link.js";
import { messageOf } from "./remote.js";
import { type Entry, fromShelf, isTmCode, shelf, shelve, unshelve, type Work } from "./work.js";

export interface DeskEvents {
  /** Other work has been put on the desk. The address holds its view; without one, the view stays. */
  opened(address: string | undefined): void;
  /** The part of the address that holds the view. */
  view(): string;
}

const timeOf = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

export class Desk {
  work = blank;
  /** Where the work is on the shelf, if it is. Each step of the browser's history remembers that too. */
  #entry: Entry | undefined;
  #addressTimer = 0;
  readonly #menu = byId("programs") as HTMLSelectElement;

  constructor(private readonly events: DeskEvents) {
    window.addEventListener("popstate", () => void this.openAddress());
    this.#menu.addEventListener("focus", () => this.#drawMenu());
    this.#menu.addEventListener("change", () => this.#choose(this.#menu.value));
    byId("delete").addEventListener("click", () => this.#delete());
    byId("save").addEventListener("click", () => download(this.work.file, this.work.text));
    byId("share").addEventListener("click", () => void this.#share());

    const picker = byId("file-picker") as HTMLInputElement;
    byId("open").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => void this.#openFile(picker.files?.[0]).then(() => (picker.value = "")));
  }

  /** What the address holds. With no program in it, the latest work or else an example. */
  async openAddress(): Promise<void> {
    clearTimeout(this.#addressTimer);
    const address = location.hash;
    const entry = fromShelf(String(history.state));
    const linked = entry?.work ?? (await workIn(address).catch((error: unknown) => announce(`This link cannot be opened: ${messageOf(error)}.`)));
    if (linked) return this.#put(linked, entry, address);
    const latest = shelf().at(0);
    this.#put(latest?.work ?? (await workIn(welcome)) ?? blank, latest, latest ? "" : welcome);
  }

  edit(changes: Partial<Work>): void {
    this.work = { ...this.work, ...changes };
    if (this.#entry || "text" in changes || "file" in changes) this.#shelve();
    this.updateAddress();
  }

  /** Soon: browsers limit how often it may change. */
  updateAddress(): void {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = window.setTimeout(() => void this.#writeAddress(), 300);
  }

  #put(work: Work, entry: Entry | undefined, address?: string): void {
    [this.work, this.#entry] = [work, entry];
    history.replaceState(entry?.id, "");
    this.#drawMenu();
    this.events.opened(address);
    this.updateAddress();
  }

  /** Back leads to the work before. */
  #switchTo(work: Work, entry?: Entry): void {
    history.pushState(null, "", location.href);
    this.#put(work, entry);
  }

  #shelve(): void {
    const before = this.#entry;
    try {
      this.#entry = shelve(this.work, before);
    } catch {
      // The address must now be believed, and not what is on the shelf.
      history.replaceState(null, "");
      return announce("This browser has no room to keep your work, or does not allow it. Download it, or keep its link.");
    }
    if (history.state !== this.#entry.id) history.replaceState(this.#entry.id, "");
    if (this.#entry.id !== before?.id || this.work.file !== before.work.file) this.#drawMenu();
  }

  /** False if the work does not fit in it. */
  async #writeAddress(): Promise<boolean> {
    const { work } = this;
    const fields = await fieldsOf(work);
    if (work === this.work) history.replaceState(history.state, "", this.events.view() + (fields ? `&${fields}` : ""));
    return fields !== undefined;
  }

  async #share(): Promise<void> {
    if (!(await this.#writeAddress())) return announce("This program and its input are too large for a link. Download it instead.");
    try {
      await navigator.clipboard.writeText(location.href);
      announce("The link is copied. It holds the program, its input, the options and the view.", "news");
    } catch {
      announce("Copy the page's address. It holds the program, its input, the options and the view.", "news");
    }
  }

  async #openFile(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      const program = { file: file.name, text: await textOf(file) };
      this.#switchTo({ ...blank, ...program, options: isTmCode(program) ? [""] : blank.options });
      this.#shelve();
    } catch (error) {
      announce(`'${file.name}' cannot be opened: ${messageOf(error)}.`);
    }
  }

  #choose(value: string): void {
    const example = examples.find(({ path }) => path === value);
    const entry = fromShelf(value);
    this.#switchTo(example ? workOf(example) : (entry?.work ?? blank), entry);
  }

  #delete(): void {
    if (!this.#entry || !confirm(`Delete '${this.work.file}' from this browser?`)) return;
    unshelve(this.#entry);
    this.#choose(shelf().at(0)?.id ?? examples[0].path);
  }

  #drawMenu(): void {
    const own = shelf().map(({ id, work, edited }) => new Option(`${work.file} · ${timeOf.format(edited)}`, id));
    const example = examples.find((each) => workOf(each).text === this.work.text);
    const chosen = this.#entry?.id ?? example?.path ?? (this.work.text === blank.text ? "new" : "linked");
    this.#menu.replaceChildren(
      chosen === "linked" ? html("option", { value: chosen, disabled: true }, `${this.work.file} · from a link`) : "",
      html("optgroup", { label: "Your programs" }, ...own, new Option("New program", "new")),
      ...Object.entries(exampleGroups).map(([label, group]) => html("optgroup", { label }, ...group.map(({ path, title }) => new Option(title, path)))),
    );
    this.#menu.value = chosen;
    byId("delete").hidden = !this.#entry;
  }
}
