// Draws a stopped machine: its registers, its calls with their variables and frames, and its memory.
import { html } from "../../../driver/report/page/dom.js";
import type { Call, MachineState, Variable } from "../src/protocol.js";

const registerName = (index: number): string => (index === 7 ? "pc" : `r${index}`);

function table(columns: string[], rows: (Node | string)[][]): HTMLElement {
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...columns.map((column) => html("th", { scope: "col" }, column)))),
    html("tbody", {}, ...rows.map((cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell))))),
  );
}

const markedIf = (isNew: boolean, text: string): Node | string => (isNew ? html("mark", {}, text) : text);

function drawVariables(variables: Variable[]): HTMLElement {
  return html("ul", { class: "variables" }, ...variables.map(({ name, value }) => html("li", {}, html("b", {}, name), ` = ${value}`)));
}

export class MachineView {
  readonly #earlierWords: Map<string, string>;

  /** What differs from the `earlier` state is marked. */
  constructor(
    private readonly now: MachineState,
    private readonly earlier: MachineState = now,
  ) {
    this.#earlierWords = new Map(earlier.memory.map(({ address, value }) => [address, value]));
  }

  draw(): (Node | string)[] {
    const { calls, earlierCalls, globals, memory } = this.now;
    const hasFrames = calls.some(({ words }) => words.length > 0);
    const written = memory.map(({ address, value, writer }) => [this.#address(address), this.#word(address, value), `instruction ${writer}`]);
    return [
      html("h3", {}, "Registers"),
      this.#registers(),
      ...(calls.some(({ place }) => place) ? [html("h3", {}, "Calls, the innermost first"), ...calls.map((call) => this.#call(call))] : []),
      earlierCalls > 0 ? html("p", {}, `and ${earlierCalls} earlier calls`) : "",
      ...(globals.length > 0 ? [html("h3", {}, "Globals"), drawVariables(globals)] : []),
      ...(hasFrames || written.length === 0 ? [] : [html("h3", {}, "Memory that has been written"), table(["address", "holds", "written by"], written)]),
    ];
  }

  #registers(): HTMLElement {
    const cells = this.now.registers.map((value, index) =>
      html("li", {}, html("small", {}, registerName(index)), " ", markedIf(index < 7 && value !== this.earlier.registers[index], value)),
    );
    return html("ul", { class: "registers" }, ...cells);
  }

  #call({ place, variables, words }: Call): HTMLElement {
    const rows = words.map(({ address, offset, value, label }) => [this.#address(address), offset, address && this.#word(address, value), label]);
    return html(
      "div",
      { class: "call" },
      html("h4", {}, place || "start-up code"),
      variables.length > 0 ? drawVariables(variables) : "",
      rows.length > 0 ? table(["address", "offset", "holds", "role"], rows) : "",
    );
  }

  /** With the registers that point at it. Any that is clear would seem to point at word 0. */
  #address(address: string): Node {
    const pointers = this.now.registers.slice(0, 7).flatMap((value, index) => (value === address && value !== "0" ? registerName(index) : []));
    return html("span", {}, address, ...pointers.map((name) => html("small", { class: "pointer" }, name)));
  }

  #word(address: string, value: string): Node | string {
    const isKnown = this.now.memory.some((word) => word.address === address);
    return markedIf(value !== "" && isKnown && value !== this.#earlierWords.get(address), value || "?");
  }
}
