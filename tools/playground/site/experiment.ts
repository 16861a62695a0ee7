// Takes the work through all that follows an edit: it is compiled, then run, and then measured pass by pass. Each has
// a worker of its own, so that the slower ones never hold up the next keystroke. While the user types, only the passes
// that are in view are shown; the rest follow at the first pause.
import { Model } from "../../../driver/report/page/model.js";
import type { Pipeline } from "../../../driver/report/page/scene.js";
import { type Build, build, firstError, forTm, isForTm } from "./build.js";
import { Execution, type Progress } from "./execution.js";
import { Abandoned, messageOf, Remote } from "./remote.js";
import { asRead, type Work } from "./work.js";

/** One pipeline's share. */
export interface Trial {
  build: Build;
  execution: Execution;
  /** Once it is known: the model with the cost of each pass, or why there is none. */
  measured?: Model | string;
}

export interface Watcher {
  compiled(): void;
  ran(): void;
  measured(): void;
}

/** A run that nobody asked for must not keep a processor busy for ever. */
const unaskedMilliseconds = 1500;
const mostStepsMeasured = 20_000_000;

/** Long enough to tell a pause from typing. */
const rest = () => new Promise((resolve) => setTimeout(resolve, 300));

export class Experiment {
  readonly compiler: Remote;
  readonly machine: Remote;
  readonly #meter: Remote;
  trials: Trial[] = [];
  #work: Work | undefined;
  #inView: string[] = [];
  #isCompiling = false;

  constructor(
    module: WebAssembly.Module,
    private readonly watcher: Watcher,
  ) {
    [this.compiler, this.machine, this.#meter] = [new Remote(module), new Remote(module), new Remote(module)];
  }

  /** Of the edits that come while it is compiling, only the last is compiled. With passes `inView`, it starts with a sketch. */
  async start(work: Work, inView: string[]): Promise<void> {
    [this.#work, this.#inView] = [work, inView];
    this.#meter.abandonAfter(0);
    this.compiler.abandonAfter(1000);
    for (const { execution } of this.trials) execution.forget();
    if (this.#isCompiling) return;

    this.#isCompiling = true;
    for (let compiled: Work | undefined; compiled !== this.#work; ) {
      compiled = this.#work;
      await this.#compile(compiled);
    }
    this.#isCompiling = false;
    await Promise.all([this.#completeSketches(), ...this.trials.map((trial) => this.run(trial, unaskedMilliseconds))]);
  }

  /** Only the input has changed, and the program was waiting for it. */
  resume(work: Work, isWatched: boolean): void {
    this.#work = work;
    for (const trial of this.trials) {
      trial.measured = undefined;
      if (trial.execution.state) void trial.execution.advance({ input: asRead(work.input) }, isWatched ? Infinity : unaskedMilliseconds);
    }
  }

  /** From the start. */
  async run(trial: Trial, milliseconds = Infinity): Promise<void> {
    const work = this.#work;
    const runnable = await forTm(this.compiler, trial.build).catch(() => undefined);
    if (!work || !runnable || work !== this.#work) return;
    if (runnable.code === null) return trial.execution.fail(runnable === trial.build ? "" : firstError(runnable));
    const { file, options } = runnable.subject;
    const loaded = await trial.execution.load({ file, options, code: runnable.code, input: asRead(work.input), debug: false });
    if (loaded) await trial.execution.advance({}, milliseconds);
  }

  async #compile({ file, text, options }: Work): Promise<void> {
    try {
      const builds = await Promise.all(options.map((each) => build(this.compiler, { file, text, options: each }, this.#inView)));
      this.trials = builds.map((made, index) => this.#trialOf(made, "AB"[index]));
      this.watcher.compiled();
    } catch (error) {
      if (!(error instanceof Abandoned)) reportError(error);
    }
  }

  async #completeSketches(): Promise<void> {
    const { trials } = this;
    if (!trials.some((trial) => trial.build.passes?.isSketch)) return;
    await rest();
    const isCurrent = () => trials === this.trials && !this.#isCompiling;
    for (const trial of trials) {
      if (isCurrent()) trial.build = await build(this.compiler, trial.build.subject).catch(() => trial.build);
    }
    if (isCurrent()) this.watcher.compiled();
  }

  #trialOf(made: Build, name: string): Trial {
    const onProgress = (progress: Progress) => {
      this.watcher.ran();
      if ("failure" in progress || progress.stopped || progress.state.status !== "running") void this.#measure(trial);
    };
    const trial: Trial = { build: made, execution: new Execution(this.machine, name, onProgress) };
    return trial;
  }

  async #measure(trial: Trial): Promise<void> {
    const work = this.#work;
    if (!work || !trial.build.passes || trial.measured instanceof Model) return;
    try {
      const measured = whyUnmeasured(trial) ?? (await this.#measureEachPass(trial, work));
      if (work !== this.#work) return;
      trial.measured = measured;
    } catch (error) {
      if (error instanceof Abandoned) return;
      trial.measured = `not measured: ${messageOf(error)}`;
    }
    this.watcher.measured();
  }

  async #measureEachPass({ build: { subject }, execution }: Trial, work: Work): Promise<Model> {
    // The unoptimised program is run too, and may take far longer.
    const mostSteps = 50 * (execution.state?.steps ?? 0) + 10 * mostStepsMeasured;
    await rest();
    if (work !== this.#work) throw new Abandoned();
    return new Model((await this.#meter.ask("compile", { ...subject, input: asRead(work.input).text, mostSteps })).report);
  }
}

function whyUnmeasured(trial: Trial): string | undefined {
  const { state } = trial.execution;
  if (!isForTm(trial.build)) return "counted only on the Tiny Machine";
  if (!state) return "not measured: the program did not run";
  if (state.status === "waiting") return "not measured: the program is waiting for input";
  if (state.status !== "ended") return "not measured: the program has not finished";
  if (state.steps > mostStepsMeasured || state.skipped > 1_000_000) return "not measured: the run is too long to repeat after every pass";
  return undefined;
}

/** As the viewer takes it. */
export function pipelineOf({ build: { passes }, measured }: Trial): Pipeline | undefined {
  if (!passes) return undefined;
  if (measured instanceof Model) return { ...passes, model: measured };
  return { ...passes, whyNoCosts: measured, awaitsCosts: measured === undefined };
}
