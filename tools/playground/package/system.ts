// What the module needs of Node: the environment, and a way to run other programs.
import createPrograms from "built:node";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Job, JobResult, Programs } from "../src/module.js";

const bin = fileURLToPath(new URL("../bin", import.meta.url));

/** Our own programs are scripts, which not every system can start by itself. */
function commandFor([program, ...rest]: string[]): string[] {
  const script = resolve(bin, `${basename(program)}.js`);
  const isOurs = resolve(dirname(program)) === bin && existsSync(script);
  return isOurs ? [process.execPath, script, ...rest] : [program, ...rest];
}

const endings: Record<string, JobResult["ending"] | undefined> = {
  ETIMEDOUT: "timed out",
  ENOBUFS: "flooded",
  ENOENT: "not found",
  EACCES: "not allowed",
};

function runProcess(job: Job): JobResult {
  const [program, ...rest] = commandFor(job.arguments);
  const settings = job.environment.map((setting) => setting.split(/=(.*)/s, 2));
  const started = performance.now();
  const { error, status, signal, stdout, stderr } = spawnSync(program, rest, {
    input: job.input,
    cwd: job.directory || undefined,
    env: settings.length > 0 ? Object.fromEntries(settings) : process.env,
    timeout: Math.ceil(job.seconds * 1000),
    maxBuffer: job.mostOutput,
    killSignal: "SIGKILL",
  });
  // A program that does not read all of its input is also an error to Node, but not to us.
  const failure = endings[(error as NodeJS.ErrnoException | undefined)?.code ?? ""];
  return {
    ending: failure ?? (signal ? "signalled" : status === null ? "not allowed" : "exited"),
    code: signal ? constants.signals[signal] : (status ?? 0),
    out: (stdout as Buffer | null) ?? "",
    err: (stderr as Buffer | null) ?? "",
    seconds: (performance.now() - started) / 1000,
  };
}

export function loadModule(): Promise<Programs> {
  return createPrograms({
    runProcess,
    processId: process.pid,
    userId: process.geteuid?.() ?? 0,
    preRun: [({ ENV }) => void Object.assign(ENV, process.env)],
  });
}
