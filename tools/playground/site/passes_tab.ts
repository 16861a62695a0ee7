// The report's viewer, tied to the editor and fed at every keystroke.
import { addressOf, type View, viewIn } from "../../../driver/report/page/address.js";
import { listen } from "../../../driver/report/page/controls.js";
import { byId } from "../../../driver/report/page/dom.js";
import type { Pipeline } from "../../../driver/report/page/scene.js";
import { Viewer } from "../../../driver/report/page/viewer.js";
import type { Editor } from "./editor.js";
import { pipelineOf, type Trial } from "./experiment.js";
import { isTmCode } from "./work.js";

export class PassesTab {
  #viewer: Viewer | undefined;
  #shown: Pipeline[] = [];
  /** Set until the work that has been opened is first shown. */
  #opening: View | undefined;
  #wasOpenedUnseen = false;

  constructor(
    private readonly editor: Editor,
    private readonly onViewChange: () => void,
  ) {}

  get address(): string {
    return addressOf(this.#opening ?? this.#viewer?.view ?? viewIn(""));
  }

  /** The names of the passes whose code is being shown. */
  get inView(): string[] {
    const scene = this.#shown.length > 0 ? this.#viewer?.scene : undefined;
    return [scene?.here, scene?.rival].flatMap((place) => place?.model.stages[place.stage].name ?? []);
  }

  /** Without an address, the view stays as far as it can. */
  open(address: string | undefined): void {
    this.#opening = address === undefined ? { ...viewIn(this.address), owner: "", followed: 0 } : viewIn(address);
    this.#shown = [];
  }

  /** Most keystrokes leave a program with errors. Then the last that compiled stays, unless the chosen pass has run. */
  show(trials: Trial[]): void {
    const pipelines = trials.flatMap((trial, index) => pipelineOf(trial) ?? (index === 0 ? [] : (this.#shown.at(index) ?? [])));
    const [{ build }] = trials;
    const hasChosenPass = build.passes?.model.stages.some(({ name }) => name === this.#viewer?.scene.pass);
    const isCurrent = build.passes !== undefined && (build.code !== null || hasChosenPass === true || this.#shown.length === 0);
    const isSketch = trials.some((trial) => trial.build.passes?.isSketch);
    if (isTmCode(build.subject)) this.#shown = [];
    else if (isCurrent && !isSketch) this.#shown = pipelines;

    const isEmpty = this.#shown.length === 0;
    byId("viewer").hidden = isEmpty;
    byId("stale").hidden = isEmpty || isCurrent;
    byId("no-passes").hidden = !isEmpty;
    byId("no-passes").textContent = isTmCode(build.subject)
      ? "This is TM code, which goes through no passes. It runs as it is, and the debugger steps through it."
      : "The passes will be here once the compiler can start.";
    if (isCurrent && !isSketch) this.#draw();
    if (isCurrent && isSketch && !isEmpty) this.#viewer?.preview(pipelines);
  }

  /** The pointer is on a line of the editor, or with 0 on none. */
  point(line: number): void {
    if (this.#showsSource()) this.#viewer?.point(line);
  }

  /** The cursor has come to it. */
  visit(line: number): void {
    if (!this.#viewer || !this.#showsSource()) return;
    if (this.#viewer.view.followed) this.#viewer.follow(line);
    this.#viewer.point(line);
    this.#viewer.reveal(line);
  }

  /** Hidden panes cannot be scrolled, so they go to the first change only now. */
  uncover(): void {
    if (this.#wasOpenedUnseen) this.#viewer?.update({});
    this.#wasOpenedUnseen = false;
  }

  /** To the finished code of both pipelines. */
  compare(): void {
    this.#viewer?.update({ side: "", against: "", analysis: "", graph: false, pass: this.#shown[0]?.model.stages.at(-1)?.name });
  }

  /** A dump's lines are in a file that is not at hand. */
  #showsSource(): boolean {
    return Boolean(this.#shown.at(0)?.model.data.source.length);
  }

  #draw(): void {
    const opening = this.#opening;
    this.#opening = undefined;
    if (!this.#viewer) {
      this.#viewer = new Viewer(this.#shown, opening ?? viewIn(""), {
        remember: this.onViewChange,
        reveal: (line) => this.#showsSource() && this.editor.reveal(line),
        light: (line) => this.editor.light(this.#showsSource() ? line : 0),
      });
      listen(this.#viewer, byId("viewer"));
    }
    if (opening) this.#viewer.view = opening;
    this.#viewer.show(this.#shown);
    if (!opening) return;
    this.#viewer.update({});
    this.#wasOpenedUnseen = byId("viewer").clientWidth === 0;
  }
}
