// The thread in which one of the three programs runs, on the process's own files and streams.
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { workerData } from "node:worker_threads";
import type { Programs } from "../src/module.js";
import { describeCrash } from "../src/protocol.js";
import type { Launch } from "./launch.js";
import { loadModule } from "./system.js";

const internalError = 70;
const tryAgain = 6; // EAGAIN, as Emscripten numbers it.

/** Emscripten takes every stream for a terminal, and gives up on a pipe that is full for the moment. */
function adaptStreams({ FS }: Programs): void {
  for (const descriptor of [0, 1, 2]) FS.streams[descriptor].tty = isatty(descriptor);
  const write = FS.write.bind(FS);
  FS.write = (...job) => {
    for (;;) {
      try {
        return write(...job);
      } catch (error) {
        if ((error as { errno?: number }).errno !== tryAgain) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
  };
}

/** Node aborts if it is later given one of their numbers for a pipe. */
function keepStandardStreamsOpen({ FS }: Programs): void {
  const close = FS.close.bind(FS);
  FS.close = (stream) => (stream.nfd !== undefined && stream.nfd <= 2 ? FS.closeStream(stream.fd) : close(stream));
}

const { name, command } = workerData as Launch;
try {
  const programs = await loadModule();
  adaptStreams(programs);
  keepStandardStreamsOpen(programs);
  process.exit(programs.runProgram(name, command));
} catch (error) {
  writeSync(2, `${name}: internal error: ${describeCrash(error)}\n`);
  process.exit(internalError);
}
