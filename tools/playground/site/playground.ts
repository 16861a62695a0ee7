// Joins the parts of the page. An edit goes to the desk, which keeps it, and to the experiment, whose results are shown.
import { byId, dataAt } from "../../../driver/report/page/dom.js";
import { drawMessages } from "../../../driver/report/page/messages.js";
import { Model, type Problem } from "../../../driver/report/page/model.js";
import type { Description } from "../src/protocol.js";
import { type Build, isForTm } from "./build.js";
import { Console } from "./console.js";
import { Debugger } from "./debugger.js";
import { Desk } from "./desk.js";
import { Editor } from "./editor.js";
import { Experiment } from "./experiment.js";
import { listenToTabs, showTab, type Tab, tabs, usable } from "./layout.js";
import { valueOf, withLevel, withValue } from "./options.js";
import { PassesTab } from "./passes_tab.js";
import { PipelineBar } from "./pipeline_bar.js";
import { PipelineEditor } from "./pipeline_editor.js";
import type { SyntaxName } from "./syntax.js";
import { isTmCode, type Work } from "./work.js";

function syntaxOf({ subject, language, passes }: Build): SyntaxName {
  if (isTmCode(subject)) return "tm";
  if (subject.file.endsWith(".tac") || passes?.model.data.source.length === 0) return "tac";
  return language === "tiny" ? "tiny" : "source";
}

export class Playground {
  readonly #desk = new Desk({ opened: (address) => this.#opened(address), view: () => this.#viewAddress() });
  readonly #editor = new Editor(byId("editor"), {
    edited: (text) => this.#change({ text }),
    pointed: (line) => this.#passes.point(line),
    visited: (line) => this.#passes.visit(line),
    breakpointsChanged: () => this.#debugger.drawCode(),
  });
  readonly #passes: PassesTab = new PassesTab(this.#editor, () => this.#desk.updateAddress());
  readonly #console = new Console({
    edited: (input) => this.#change({ input }),
    answered: (input) => this.#answer({ input }),
    run: () => this.#run(),
    stop: () => [this.#debugger, ...this.#experiment.trials].forEach(({ execution }) => execution.stop()),
  });
  readonly #fileName = byId("file-name") as HTMLInputElement;
  readonly #language = byId("language") as HTMLSelectElement;
  readonly #experiment: Experiment;
  readonly #debugger: Debugger;
  #pipelines: { bar: PipelineBar; editor: PipelineEditor }[] = [];
  #tab: Tab = usable("source");

  constructor(module: WebAssembly.Module) {
    this.#experiment = new Experiment(module, {
      compiled: () => this.#showCompiled(),
      ran: () => this.#showRun(),
      measured: () => this.#showMeasured(),
    });
    this.#debugger = new Debugger(this.#experiment, this.#editor, () => this.#showRun());
  }

  async start(): Promise<void> {
    const compiler = await this.#experiment.compiler.ask("describe", {});
    byId("options-help").textContent = this.#experiment.compiler.printed;
    byId("version").textContent = compiler.version;
    this.#setUpPipelines(compiler);
    this.#listen(compiler);
    await this.#desk.openAddress();
  }

  #setUpPipelines(compiler: Description): void {
    this.#pipelines = ["A", "B"].map((name, index) => {
      const onChange = (line: string) => this.#change({ options: this.#desk.work.options.with(index, line) });
      return { bar: new PipelineBar(compiler, name, onChange), editor: new PipelineEditor(compiler, name, onChange) };
    });
    byId("bars").append(...this.#pipelines.map(({ bar }) => bar.element));
    byId("pipeline-panel").append(...this.#pipelines.map(({ editor }) => editor.element));
  }

  #listen(compiler: Description): void {
    this.#language.append(...compiler.languages.map((name) => new Option(name)));
    this.#language.addEventListener("change", () => {
      this.#change({ options: this.#desk.work.options.map((line) => withValue(line, "--lang=", this.#language.value || undefined)) });
    });
    this.#fileName.addEventListener("change", () => this.#change({ file: this.#fileName.value.trim() || this.#desk.work.file }));
    byId("problems").addEventListener("click", (event) => this.#editor.goTo(Number(dataAt(event, "line"))));
    byId("compare").addEventListener("click", () => {
      const [first, second] = this.#desk.work.options as [string, string?];
      this.#change({ options: second === undefined ? [first, withLevel(first, first.includes("-O1") ? "O2" : "O1")] : [first] });
      if (second === undefined) this.#passes.compare();
    });
    listenToTabs((tab) => this.#chooseTab(tab));
  }

  // What the user does

  #opened(address: string | undefined): void {
    const { work } = this.#desk;
    this.#editor.open(work.text);
    this.#console.open(work.input);
    this.#passes.open(address);
    const linked = tabs.find((tab) => tab === new URLSearchParams(address?.slice(1)).get("tab")) ?? "source";
    if (address !== undefined) this.#tab = usable(linked);
    if (address === undefined && isTmCode(work) && this.#tab !== "source") this.#tab = "debug";
    showTab(this.#tab);
    this.#workChanged();
  }

  #change(changes: Partial<Work>): void {
    this.#desk.edit(changes);
    this.#workChanged("options" in changes ? [] : this.#passes.inView);
  }

  #workChanged(inView: string[] = []): void {
    const { work } = this.#desk;
    void this.#experiment.start(work, inView);
    void this.#debugger.open(this.#tab === "debug" ? work : undefined);

    document.title = `${work.file} · cminus playground`;
    document.body.classList.toggle("comparing", work.options.length > 1);
    document.body.classList.toggle("tm-code", isTmCode(work));
    byId("compare").ariaPressed = String(work.options.length > 1);
    this.#fileName.value = work.file;
    this.#language.value = valueOf(work.options[0], "--lang=") ?? "";
    for (const [index, { bar, editor }] of this.#pipelines.entries()) {
      const line = work.options.at(index);
      bar.element.hidden = editor.element.hidden = line === undefined;
      bar.showOptions(line ?? "");
      editor.show(line ?? "");
    }
  }

  #answer(changes: Pick<Work, "input">): void {
    this.#desk.edit(changes);
    this.#experiment.resume(this.#desk.work, this.#tab !== "debug");
    if (this.#tab === "debug") this.#debugger.resume(this.#desk.work);
  }

  #run(): void {
    if (this.#tab === "debug") return this.#debugger.move("continue");
    for (const trial of this.#experiment.trials) void this.#experiment.run(trial);
  }

  #chooseTab(tab: Tab): void {
    const wasDebugging = this.#tab === "debug";
    this.#tab = tab;
    showTab(tab);
    this.#desk.updateAddress();
    if (tab === "passes") this.#passes.uncover();
    if (wasDebugging !== (tab === "debug")) void this.#debugger.open(tab === "debug" ? this.#desk.work : undefined);
    this.#showRun();
  }

  #viewAddress(): string {
    return this.#passes.address + (this.#tab === "source" ? "" : `&tab=${this.#tab}`);
  }

  // What comes of it

  #showCompiled(): void {
    const { trials } = this.#experiment;
    const [{ build }] = trials;
    if (build.subject.file !== this.#desk.work.file) return;
    this.#editor.setSyntax(syntaxOf(build));
    this.#language.options[0].text = build.language ? `${build.language} (detected)` : "any language";
    this.#showProblems(build);
    this.#passes.show(trials);
    this.#showRun();
  }

  #showProblems({ problems, subject }: Build): void {
    const isFresh = subject.text === this.#desk.work.text;
    if (isFresh) this.#editor.showProblems(problems);
    const key = (all: Problem[]) => JSON.stringify(all);
    // A screen reader reads out whatever is replaced.
    if (byId("problems").dataset.shown === key(problems)) return;
    byId("problems").dataset.shown = key(problems);
    byId("problems").replaceChildren(...drawMessages(problems));
    byId("problems").tabIndex = problems.length > 0 ? 0 : -1;
  }

  #showRun(): void {
    const { trials } = this.#experiment;
    for (const [index, trial] of trials.entries()) this.#pipelines[index].bar.showResult(trial, index > 0 ? trials[0] : undefined);
    const first = trials.at(0);
    const progress = (this.#tab === "debug" ? this.#debugger : first)?.execution.progress;
    if (progress) this.#console.show(progress, first && !isForTm(first.build) ? ", on the Tiny Machine" : "");
  }

  #showMeasured(): void {
    const { trials } = this.#experiment;
    const [{ measured, build }] = trials;
    this.#passes.show(trials);
    if (build.code !== null) this.#editor.showSteps(measured instanceof Model && build.language ? (measured.data.run?.byLine ?? []) : []);
  }
}
