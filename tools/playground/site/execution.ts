// Keeps a program running in the worker, slice after slice, so that it can be watched and stopped.
import type { Advance, Instruction, RunState, Start } from "../src/protocol.js";
import { messageOf, type Remote } from "./remote.js";

/** How a run stands. It is `stopped` if it could go on but was told not to. */
export type Progress = { state: RunState; stopped: boolean } | { failure: string };

const sliceMilliseconds = 40;
const mostOutputShown = 20_000;

export class Execution {
  /** Counts what has been asked for, so that an answer to anything but the latest is dropped. */
  #turn = 0;
  #stopAt = Infinity;
  progress: Progress | undefined;

  /** A later execution of the same name takes this one's place in the worker. */
  constructor(
    private readonly remote: Remote,
    private readonly name: string,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  get state(): RunState | undefined {
    return this.progress && "state" in this.progress ? this.progress.state : undefined;
  }

  /** Nothing if it failed, or if something else has been asked for since. */
  async load(start: Start): Promise<Instruction[] | undefined> {
    const turn = this.forget();
    try {
      const listing = await this.remote.ask("start", { ...start, name: this.name });
      return turn === this.#turn ? listing : undefined;
    } catch (error) {
      if (turn === this.#turn) this.fail(messageOf(error));
      return undefined;
    }
  }

  /** Until the program stops by itself, or is stopped, or has had its time. */
  async advance(change: Advance = {}, milliseconds = Infinity): Promise<void> {
    const turn = ++this.#turn;
    this.#stopAt = performance.now() + milliseconds;
    const slice = { name: this.name, milliseconds: sliceMilliseconds, mostOutput: mostOutputShown };
    try {
      let state = await this.remote.ask("advance", { ...slice, ...change });
      while (turn === this.#turn) {
        const stopped = state.status === "running" && performance.now() >= this.#stopAt;
        this.#report({ state, stopped });
        if (state.status !== "running" || stopped) return;
        state = await this.remote.ask("advance", slice);
      }
    } catch (error) {
      if (turn === this.#turn) this.fail(messageOf(error));
    }
  }

  stop(): void {
    this.#stopAt = 0;
  }

  /** Nothing more will be heard of what was running. */
  forget(): number {
    this.progress = undefined;
    return ++this.#turn;
  }

  fail(failure: string): void {
    this.forget();
    this.#report({ failure });
  }

  #report(progress: Progress): void {
    this.progress = progress;
    this.onProgress(progress);
  }
}

export const isRunning = (progress: Progress | undefined): boolean =>
  progress !== undefined && "state" in progress && progress.state.status === "running" && !progress.stopped;
