// The program's input and output, and how its run stands.
import { byId, exact, html } from "../../../driver/report/page/dom.js";
import { wording } from "../../../driver/report/page/messages.js";
import type { Input, RunState } from "../src/protocol.js";
import { isRunning, type Progress } from "./execution.js";
import { asRead } from "./work.js";

export interface ConsoleEvents {
  edited(input: Input): void;
  /** The program was waiting, and this is all of its input now. */
  answered(input: Input): void;
  run(): void;
  stop(): void;
}

function describe({ status, steps, exit, fault }: RunState, stopped: boolean): string {
  const count = `${exact(steps)} ${steps === 1 ? "step" : "steps"}`;
  if (status === "running") return stopped ? `stopped, unfinished, after ${count}` : `running, ${count}`;
  if (status === "paused") return `paused after ${count}`;
  if (status === "waiting") return "waiting for input";
  if (status === "flooded") return `stopped for writing too much, after ${count}`;
  if (fault) return `failed after ${count}`;
  return exit === 0 ? `finished in ${count}` : `exited with status ${exit} after ${count}`;
}

function outputOf({ output, skipped, fault }: RunState): (Node | string)[] {
  const place = fault?.line ? `line ${fault.line}: ` : "";
  return [
    skipped > 0 ? html("div", { class: "note" }, `… ${exact(skipped)} earlier bytes are not shown`) : "",
    output,
    fault ? html("div", { class: "fault" }, place + wording({ kind: "fault", ...fault })) : "",
  ];
}

export class Console {
  readonly #input = byId("input") as HTMLTextAreaElement;
  readonly #answer = byId("answer") as HTMLInputElement;
  #isRunning = false;
  #isExpected = false; // Whether the user asked for this run, so that a prompt may take the focus.

  constructor(events: ConsoleEvents) {
    this.#input.addEventListener("input", () => events.edited({ text: this.#input.value, ended: false }));
    const answer = (line: string, ended: boolean) => {
      this.#input.value = asRead({ text: this.#input.value, ended }).text + line;
      this.#answer.value = "";
      this.#isExpected = true;
      events.answered({ text: this.#input.value, ended });
    };
    byId("prompt").addEventListener("submit", (event) => {
      event.preventDefault();
      answer(`${this.#answer.value}\n`, false);
    });
    byId("end-input").addEventListener("click", () => answer(this.#answer.value, true));
    byId("run").addEventListener("click", () => {
      this.#isExpected = true;
      if (this.#isRunning) events.stop();
      else events.run();
    });
  }

  open(input: Input): void {
    this.#input.value = input.text;
  }

  /** `remark` follows the status. An empty failure means that the program has errors, which are shown elsewhere. */
  show(progress: Progress, remark: string): void {
    const output = byId("output");
    const status = byId("run-status");
    const state = "state" in progress ? progress.state : undefined;
    this.#isRunning = isRunning(progress);
    byId("run").textContent = this.#isRunning ? "Stop" : "Run";
    byId("prompt").hidden = state?.status !== "waiting";
    status.ariaBusy = String(this.#isRunning);
    output.classList.toggle("stale", "failure" in progress && progress.failure === "");

    if ("state" in progress) {
      status.textContent = describe(progress.state, progress.stopped) + remark;
      output.replaceChildren(...outputOf(progress.state));
    } else {
      status.textContent = "not run";
      if (progress.failure) output.replaceChildren(html("div", { class: "fault" }, progress.failure));
    }
    output.scrollTop = output.scrollHeight;
    if (this.#isExpected && state?.status === "waiting") this.#answer.focus();
    this.#isExpected &&= this.#isRunning;
  }
}
