// Asks questions of a worker. No question depends on the worker's life, so one that crashes or takes too long is ended,
// and the next question starts another.
import { type Answer, type Question, readAnswer, type Verb, writeQuestion } from "../src/protocol.js";
import type { FromWorker, ToWorker } from "./worker.js";

/** The question was given up for a newer one, which is nothing to tell the user. */
export class Abandoned extends Error {}

interface Waiting {
  resolve(reply: { json: string; printed: string }): void;
  reject(error: Error): void;
}

const patienceSeconds = 30;

/** Compiled once, for all the workers. Compiling as it arrives needs a host that knows the file's type. */
export async function fetchModule(): Promise<WebAssembly.Module> {
  const response = await fetch(BUILT.wasm);
  if (!response.ok) throw new Error(`the host answered ${response.status}`);
  const isLabelled = response.headers.get("Content-Type") === "application/wasm";
  return isLabelled ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

export class Remote {
  #worker: Worker | undefined;
  #waiting: Waiting[] = [];
  #busySince = 0;
  #watchdog = 0;
  /** What the latest question wrote on standard output. */
  printed = "";

  constructor(private readonly module: WebAssembly.Module) {}

  /** Rejects with a message for the user, or with `Abandoned`. */
  async ask<V extends Verb>(verb: V, question: Question<V>): Promise<Answer<V>> {
    const reply = await new Promise<{ json: string; printed: string }>((resolve, reject) => {
      this.#worker ??= this.#start();
      this.#waiting.push({ resolve, reject });
      if (this.#waiting.length === 1) this.#watch();
      this.#worker.postMessage({ verb, json: writeQuestion(verb, question) } satisfies ToWorker);
    });
    this.printed = reply.printed;
    return readAnswer<V>(reply.json);
  }

  /** Ends the worker if it has been at one question for that long. */
  abandonAfter(milliseconds: number): void {
    if (this.#waiting.length > 0 && performance.now() - this.#busySince >= milliseconds) this.#end(new Abandoned());
  }

  #start(): Worker {
    const worker = new Worker(BUILT.worker, { type: "module" });
    worker.postMessage({ module: this.module } satisfies ToWorker);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#end(new Error(`the compiler's worker failed${event.message ? ` (${event.message})` : " to load"}`));
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("crash" in data) return this.#end(new Error(data.crash));
      this.#waiting.shift()?.resolve(data);
      this.#watch();
    };
    return worker;
  }

  #watch(): void {
    clearTimeout(this.#watchdog);
    if (this.#waiting.length === 0) return;
    this.#busySince = performance.now();
    const giveUp = () => this.#end(new Error(`this was stopped after ${patienceSeconds} seconds; try a smaller program or a lower level`));
    this.#watchdog = window.setTimeout(giveUp, patienceSeconds * 1000);
  }

  #end(reason: Error): void {
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    clearTimeout(this.#watchdog);
    for (const waiting of this.#waiting.splice(0)) waiting.reject(reason);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
