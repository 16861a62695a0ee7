// A worker that holds one instance of the compiler and the simulator. remote.ts talks to it.
import createService from "built:web";
import { type Job, type JobResult, notFound, type Service } from "../src/module.js";
import { describeCrash, type Verb } from "../src/protocol.js";

export type ToWorker = { module: WebAssembly.Module } | { verb: Verb; json: string };
export type FromWorker = { json: string; printed: string } | { crash: string };

let printed = "";
let layOut: ((graph: string) => string) | undefined;

/** It is large, so it is fetched only for the first graph. Without it, graphs are drawn as one column. */
async function loadGraphviz(): Promise<void> {
  const graphviz = (await import(new URL(BUILT.graphviz, location.href).href)) as typeof import("@viz-js/viz");
  const instance = await graphviz.instance();
  layOut = (graph) => instance.renderString(graph, { format: "plain" });
}

/** The only program that there is to run is `dot -Tplain`. */
function runProcess(job: Job): JobResult {
  if (job.arguments[0] !== "dot" || !layOut) return notFound;
  const graphs = new TextDecoder().decode(job.input.slice()).split(/(?=^digraph)/m);
  return { ending: "exited", code: 0, out: graphs.map(layOut).join(""), err: "", seconds: 0 };
}

function instantiate(module: WebAssembly.Module): Promise<Service> {
  return new Promise((resolve, reject) => {
    createService({
      runProcess,
      print: (line) => (printed += `${line}\n`),
      instantiateWasm: (imports, done) => void WebAssembly.instantiate(module, imports).then(done, reject),
    }).then(resolve, reject);
  });
}

let service: Service | undefined;

async function serve(message: ToWorker): Promise<void> {
  if ("module" in message) {
    service = await instantiate(message.module);
  } else if (service) {
    if (message.verb === "graphs" && !layOut) await loadGraphviz().catch(() => undefined);
    printed = "";
    postMessage({ json: service.answer(message.json), printed } satisfies FromWorker);
  }
}

// One at a time, so that the answers come in the order of the questions.
let queue = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  queue = queue.then(() => serve(data)).catch((error: unknown) => postMessage({ crash: describeCrash(error) } satisfies FromWorker));
});
