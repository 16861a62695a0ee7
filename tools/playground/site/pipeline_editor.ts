// The tab in which passes are switched, reordered and tuned. All that it knows of them comes from the compiler, and all
// that it changes is the line of options.
import { html } from "../../../driver/report/page/dom.js";
import type { Description } from "../src/protocol.js";
import { disabledOf, passesOf, targetOf, withDisabled, withPasses } from "./options.js";
import { nameOf, PassList, type Path } from "./pass_list.js";

export class PipelineEditor {
  readonly element = html("section", { class: "pipeline-editor" });
  readonly #unfolded = new Set<string>();
  #options = "";
  #list: PassList;
  #dragged: Path | undefined;

  constructor(
    private readonly compiler: Description,
    private readonly name: string,
    private readonly onChange: (options: string) => void,
  ) {
    this.#list = new PassList(compiler, "", []);
    this.element.ariaLabel = `The passes of pipeline ${name}`;
  }

  show(options: string): void {
    if (options === this.#options && this.element.hasChildNodes()) return;
    this.#options = options;
    this.#list = new PassList(this.compiler, targetOf(options), passesOf(options));
    this.#draw();
  }

  /** The focus stays with the control of the same place and purpose. */
  #draw(): void {
    const key = this.element.contains(document.activeElement) ? (document.activeElement as HTMLElement).dataset.control : undefined;
    const heading = html("h2", {}, html("b", { class: "badge" }, this.name), html("span", {}, "The required passes are put in around these."), this.#adder());
    const { scrollTop } = this.element.lastElementChild ?? this.element;
    const rows = this.#rows(this.#list.items, []);
    this.element.replaceChildren(heading, rows);
    rows.scrollTop = scrollTop;
    if (key) this.#focus(key);
  }

  #focus(key: string): void {
    this.element.querySelector<HTMLElement>(`[data-control="${key}"]`)?.focus();
  }

  /** `then` names the control that is to have the focus. */
  #setItems(items: string[], then?: string): void {
    this.onChange(withPasses(this.#options, items));
    if (then) this.#focus(then);
  }

  #rows(items: string[], parent: Path): HTMLElement {
    return html("ol", {}, ...items.map((item, index) => this.#row(item, [...parent, index])));
  }

  #row(item: string, path: Path): HTMLElement {
    const list = this.#list;
    const [name, group] = [nameOf(item), list.group(item)];
    const isOn = !disabledOf(this.#options).includes(name);
    const isOpen = group !== undefined && isOn && this.#unfolded.has(item);
    const line = html(
      "div",
      { class: isOn ? "item" : "item off", draggable: true },
      this.#switch(name, path, isOn),
      group ? this.#folder(item, path, isOpen) : this.#title(item, path),
      html("span", { class: "summary" }, group?.summary ?? list.pass(item)?.summary ?? ""),
      html("div", { class: "tuners" }, ...Object.entries(list.parameters(item)).map(([parameter, value]) => this.#tuner(name, path, parameter, value))),
      this.#mover(name, path, -1),
      this.#mover(name, path, 1),
      this.#button("×", `Remove ${name}`, `remove ${String(path)}`, () => this.#setItems(list.replaced(path))),
    );
    this.#allowDragging(line, path);
    return html("li", {}, line, isOpen ? this.#rows(list.inside(item), path) : "");
  }

  #switch(name: string, path: Path, isOn: boolean): HTMLElement {
    const title = `Run ${name}, wherever it comes`;
    const box = html("input", { type: "checkbox", title, "aria-label": title, "data-control": `switch ${String(path)}` }) as HTMLInputElement;
    box.checked = isOn;
    box.disabled = this.#list.pass(name)?.role === "required";
    const others = disabledOf(this.#options).filter((each) => each !== name);
    box.addEventListener("change", () => this.onChange(withDisabled(this.#options, isOn ? [...others, name] : others)));
    return box;
  }

  #folder(group: string, path: Path, isOpen: boolean): HTMLElement {
    const button = html("button", { type: "button", class: "folder", "aria-expanded": isOpen, "data-control": `fold ${String(path)}` }, group);
    button.addEventListener("click", () => {
      if (isOpen) this.#unfolded.delete(group);
      else this.#unfolded.add(group);
      this.#draw();
    });
    return button;
  }

  /** A pass that has alternatives is a choice among them. */
  #title(item: string, path: Path): HTMLElement {
    const alternatives = this.#list.alternatives(item);
    if (alternatives.length < 2) return html("span", { class: "name" }, nameOf(item));
    const choices = alternatives.map(({ name }) => new Option(name, name, false, name === nameOf(item)));
    const picker = html("select", { "aria-label": `In place of ${nameOf(item)}` }, ...choices) as HTMLSelectElement;
    picker.dataset.control = `choose ${String(path)}`;
    picker.addEventListener("change", () => this.#setItems(this.#list.replaced(path, picker.value), `choose ${this.#list.opened(path)[1]}`));
    return picker;
  }

  #tuner(name: string, path: Path, parameter: string, value: number): HTMLElement {
    const attributes = { type: "number", min: 0, value, "aria-label": `${parameter} of ${name}`, "data-control": `${parameter} ${String(path)}` };
    const field = html("input", attributes) as HTMLInputElement;
    field.addEventListener("change", () => {
      if (field.value === "" || !field.reportValidity()) return;
      const items = this.#list.tuned(path, parameter, field.valueAsNumber);
      // The field is about to be replaced, which it cannot be while it is losing the focus.
      const then = `${parameter} ${this.#list.opened(path)[1]}`;
      setTimeout(() => this.#setItems(items, document.activeElement === field ? then : undefined));
    });
    return html("label", {}, parameter, field);
  }

  #mover(name: string, path: Path, distance: number): HTMLElement {
    const [sign, word] = distance < 0 ? ["↑", "earlier"] : ["↓", "later"];
    const move = () => this.#setItems(this.#list.moved(path, distance), `${word} ${this.#list.opened(path)[1] + distance}`);
    return this.#button(sign, `Run ${name} ${word}`, `${word} ${String(path)}`, move);
  }

  #button(sign: string, title: string, control: string, action: () => void): HTMLElement {
    const button = html("button", { type: "button", class: "sign", title, "aria-label": title, "data-control": control }, sign);
    button.addEventListener("click", action);
    return button;
  }

  /** An item can be dropped on any other of the same group. */
  #allowDragging(line: HTMLElement, path: Path): void {
    const isSibling = (other: Path) => String(other.slice(0, -1)) === String(path.slice(0, -1));
    line.addEventListener("dragstart", () => (this.#dragged = path));
    line.addEventListener("dragend", () => (this.#dragged = undefined));
    line.addEventListener("dragover", (event) => this.#dragged && isSibling(this.#dragged) && event.preventDefault());
    line.addEventListener("drop", (event) => {
      event.preventDefault();
      const last = path.length - 1;
      if (this.#dragged) this.#setItems(this.#list.moved(this.#dragged, path[last] - this.#dragged[last]));
    });
  }

  #adder(): HTMLElement {
    const choice = ({ name, summary }: { name: string; summary: string }) => html("option", { title: summary }, name);
    const addable = this.#list.passes.filter(({ role, parameters }) => role !== "conversion" && (role !== "required" || Object.keys(parameters).length > 0));
    const groups = this.compiler.groups.filter(({ name }) => !this.compiler.levels.includes(name) && this.#list.inside(name).length > 0);
    const byIr = [...new Set(addable.map(({ input }) => input))].map((ir) =>
      html("optgroup", { label: `Passes on ${ir}` }, ...addable.filter(({ input }) => input === ir).map(choice)),
    );
    const picker = html("select", { "aria-label": "The pass to add" }, new Option("A pass or a group…", ""), ...byIr);
    picker.append(html("optgroup", { label: "Groups" }, ...groups.map(choice)));
    const button = html("button", { type: "button", "data-control": "add" }, "Add");
    button.addEventListener("click", () => {
      const item = (picker as HTMLSelectElement).value;
      if (item === "") return picker.focus();
      const items = this.#list.added(item);
      this.#setItems(items, `switch ${items.lastIndexOf(item)}`);
    });
    return html("div", { class: "adder" }, picker, button);
  }
}
