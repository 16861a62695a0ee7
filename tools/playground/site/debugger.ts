// The debugger's tab: its buttons and keys, the code with its breakpoints, and the machine.
import { byId, dataAt, html } from "../../../driver/report/page/dom.js";
import { Listing, type Row } from "../../../driver/report/page/listing.js";
import type { Breakpoints, Instruction, MachineState, Move } from "../src/protocol.js";
import { build, firstError, forTm, leastSketch } from "./build.js";
import type { Editor } from "./editor.js";
import { Execution, isRunning, type Progress } from "./execution.js";
import type { Experiment } from "./experiment.js";
import { MachineView } from "./machine_view.js";
import { unoptimised } from "./options.js";
import { asRead, isTmCode, type Work } from "./work.js";

export class Debugger {
  readonly execution: Execution;
  readonly #listing = new Listing(byId("debug-code"), () => undefined);
  readonly #choice = byId("debug-choice") as HTMLSelectElement;
  readonly #buttons = [...document.querySelectorAll<HTMLButtonElement>("[data-move]")];
  #work: Work | undefined;
  #code: Instruction[] = [];
  /** For each row of the listing; -1 for a heading. */
  #addresses: number[] = [];
  #addressBreakpoints = new Set<number>();
  #machine: MachineState | undefined;
  /** Which of an instruction's lines is one of the editor's. A dump's lines are in a file that is not at hand. */
  #lineOf: (instruction: Instruction) => number = () => 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly editor: Editor,
    onProgress: (progress: Progress) => void,
  ) {
    this.execution = new Execution(experiment.machine, "debug", (progress) => {
      this.#show(progress);
      onProgress(progress);
    });
    for (const button of this.#buttons) {
      button.addEventListener("click", () => button.ariaDisabled !== "true" && this.move(button.dataset.move as Move));
    }
    byId("restart").addEventListener("click", () => void this.restart());
    this.#choice.addEventListener("change", () => void this.open(this.#work));
    byId("debug-code").addEventListener("click", (event) => this.#toggleAt(this.#addresses[parseInt(dataAt(event, "row"))] ?? -1));
    byId("break-form").addEventListener("submit", (event) => this.#toggleTyped(event));
    document.addEventListener("keydown", (event) => this.#onKey(event));
  }

  /** With none, it is put away. */
  async open(work: Work | undefined): Promise<void> {
    this.#work = work;
    this.#addressBreakpoints.clear();
    await this.restart();
  }

  async restart(): Promise<void> {
    const work = this.#work;
    this.execution.forget();
    this.editor.showCurrent(0);
    if (!work) return;
    this.#choice.hidden = isTmCode(work);
    this.#choice.options[2].disabled = work.options.length < 2;
    const options = work.options[this.#choice.selectedIndex - 1] ?? unoptimised(work.options[0]);
    const { compiler } = this.experiment;
    const made = await build(compiler, { file: work.file, text: work.text, options }, leastSketch).then((first) => forTm(compiler, first)).catch(() => undefined);
    if (!made || work !== this.#work) return;
    if (made.code === null) return this.execution.fail(firstError(made));

    this.#lineOf = ({ line, fileLine }) => (isTmCode(work) ? fileLine : made.language ? line : 0);
    const start = { file: work.file, options: made.subject.options, code: made.code, input: asRead(work.input), debug: true };
    const code = await this.execution.load(start);
    if (!code) return;
    [this.#code, this.#machine] = [code, undefined];
    await this.execution.advance(made.language ? { move: "into" } : {});
  }

  move(move: Move): void {
    if (this.execution.state && !isRunning(this.execution.progress)) void this.execution.advance({ move, breakpoints: this.#breakpoints() });
  }

  /** The program was waiting for input. */
  resume(work: Work): void {
    this.#work = work;
    void this.execution.advance({ input: asRead(work.input) });
  }

  drawCode(): void {
    const current = this.#machine?.address;
    const stops = new Set(this.#breakpoints().addresses);
    this.#addresses = this.#code.flatMap(({ opens }, address) => (opens ? [-1, address] : [address]));
    const rows = this.#code.flatMap((instruction, address): Row[] => {
      const kind = `${address === current ? "current" : ""} ${stops.has(address) ? "stop" : ""}`;
      const row = { text: instruction.text, line: instruction.line, kind };
      return instruction.opens ? [{ text: `* function ${instruction.opens}`, line: 0 }, row] : [row];
    });
    this.#listing.show(rows, "code");
  }

  /** In TM code, the editor's lines are instructions. */
  #breakpoints(): Breakpoints {
    const lines = this.editor.breakpoints;
    if (!this.#work || !isTmCode(this.#work)) return { lines, addresses: [...this.#addressBreakpoints] };
    return { lines: [], addresses: this.#code.flatMap(({ fileLine }, address) => (lines.includes(fileLine) ? address : [])) };
  }

  #toggleAt(address: number): void {
    const instruction = this.#code[address] as Instruction | undefined;
    if (!instruction || !this.#work) return;
    if (isTmCode(this.#work)) this.editor.toggleBreakpoint(instruction.fileLine);
    else if (this.#addressBreakpoints.has(address)) this.#addressBreakpoints.delete(address);
    else this.#addressBreakpoints.add(address);
    this.drawCode();
  }

  #toggleTyped(event: Event): void {
    event.preventDefault();
    const field = byId("break-address") as HTMLInputElement;
    this.#toggleAt(field.valueAsNumber);
    this.#listing.reveal(this.#addresses.indexOf(field.valueAsNumber));
    field.value = "";
  }

  #onKey(event: KeyboardEvent): void {
    const isTyped = (event.target as Element).closest("input, select, textarea, [contenteditable], dialog");
    if (!this.#work || isTyped || event.ctrlKey || event.metaKey || event.altKey) return;
    const button = [...this.#buttons, byId("restart")].find((each) => each.dataset.key === event.key);
    button?.click();
  }

  #show(progress: Progress): void {
    const state = "state" in progress ? progress.state : undefined;
    const hasLines = this.#code.some(({ line }) => line !== 0);
    const isOver = state?.status === "ended" || state?.status === "flooded";
    for (const button of this.#buttons) {
      const move = button.dataset.move ?? "";
      const canGo = move.startsWith("back") ? state?.steps !== 0 : !isOver;
      // It keeps the focus, which a disabled button would drop.
      button.ariaDisabled = String(!state || isRunning(progress) || !canGo || (!hasLines && !/instruction|continue/.test(move)));
    }
    if ("failure" in progress) {
      [this.#code, this.#machine] = [[], undefined];
      byId("machine").replaceChildren(html("p", {}, `There is nothing to debug: ${progress.failure}`));
      return this.drawCode();
    }
    const { machine } = progress.state;
    // A move that was stopped is still under way in the worker. One more instruction ends it.
    if (progress.stopped) queueMicrotask(() => this.move("instruction"));
    if (!machine) return;

    byId("machine").replaceChildren(...new MachineView(machine, this.#machine).draw());
    this.#machine = machine;
    this.drawCode();
    this.#listing.reveal(this.#addresses.indexOf(machine.address));
    const instruction = this.#code[machine.address] as Instruction | undefined;
    this.editor.showCurrent(instruction ? this.#lineOf(instruction) : 0);
  }
}
