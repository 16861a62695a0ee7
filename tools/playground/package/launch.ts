// Starts one of the three programs. It runs in a thread, because only a thread can be given a larger stack.
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

export interface Launch {
  name: string;
  command: string[];
}

/** `script` is the address of the program's file in bin/. */
export function launch(name: string, script: string): void {
  const workerData: Launch = { name, command: [fileURLToPath(script), ...process.argv.slice(2)] };
  // The thread writes to the descriptors itself. Node's own streams are left unopened: they would make a pipe non-blocking.
  const options = { workerData, resourceLimits: { stackSizeMb: 256 }, stdout: true, stderr: true };
  new Worker(new URL("program.js", import.meta.url), options).on("exit", (status) => (process.exitCode = status));
}
