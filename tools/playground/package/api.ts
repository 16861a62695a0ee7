// The package's API. It works in the caller's thread, on text alone: it reads no files and prints nothing.
import { Model } from "../../../driver/report/page/model.js";
import type { Service } from "../src/module.js";
import { type Answer, describeCrash, type Question, readAnswer, type Verb, writeQuestion } from "../src/protocol.js";
import { loadModule } from "./system.js";

export interface CompileOptions {
  /** The name that the code and the messages give the source. */
  file?: string;
  /** Options of `cminus` that shape the code, such as `-O1` or `--target=riscv64`. */
  options?: string[];
}

export interface Problem {
  kind: "error" | "warning" | "note";
  /** Both count from 1, and are 0 for none. */
  line: number;
  column: number;
  message: string;
}

export interface PassResult {
  /** As `--dump-after` takes it: `clean-cfg`, then `clean-cfg.2`. */
  name: string;
  ir: string;
  changed: boolean;
  remarks: { done: boolean; line: number; message: string }[];
  /** The program after the pass, as the report shows it: each line with its source line, or 0. */
  listing(): { text: string; line: number }[];
}

export interface Compilation {
  /** TM code or, for another target, what `-S` writes. Null if there are errors. */
  code: string | null;
  /** Empty if the text is a dump. */
  language: string;
  problems: Problem[];
  passes: PassResult[];
}

export interface RunOptions {
  input?: string;
  /** The program's arguments, without its name. */
  args?: string[];
  /** A run that takes more ends with a fault. The default is 1,000,000,000. */
  maxSteps?: number;
  /** The default is what the program needs, and 2^20 for its stack. */
  dataWords?: number;
}

export interface Run {
  output: string;
  /** As `tm --run` would exit: 3 after a fault. */
  status: number;
  steps: number;
  /** The line is in the source, or 0. */
  fault: { message: string; line: number } | null;
}

let loading: Promise<Service> | undefined;

/** After a crash, the next call loads the module afresh. */
function ask<V extends Verb>(service: Service, verb: V, question: Question<V>): Answer<V> {
  let json: string;
  try {
    json = service.answer(writeQuestion(verb, question));
  } catch (error) {
    loading = undefined;
    throw new Error(describeCrash(error), { cause: error });
  }
  return readAnswer<V>(json);
}

const asLine = (words: string[]): string => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");

/** Errors in the program are among its problems. Rejects if the options are wrong. */
export async function compile(text: string, { file = "program", options = [] }: CompileOptions = {}): Promise<Compilation> {
  const service = await (loading ??= loadModule());
  const { report, code, language } = ask(service, "compile", { file, text, options: asLine(options) });
  const model = new Model(report);
  const passes = report.stages.map(({ name, ir, changed, remarks }, index) => ({
    name,
    ir,
    changed,
    remarks,
    listing: () => model.linesAt(index).map((line) => ({ text: line.text, line: line.line })),
  }));
  return { code, language, problems: report.problems as Problem[], passes: passes.slice(1) };
}

/** Runs TM code to its end. Rejects if the code does not load, or writes more than 64 MiB. */
export async function run(code: string, { input = "", args = [], maxSteps = 1e9, dataWords }: RunOptions = {}): Promise<Run> {
  const service = await (loading ??= loadModule());
  const options = asLine([`--max-steps=${maxSteps}`, ...(dataWords === undefined ? [] : [`--dmem=${dataWords}`]), "--", ...args]);
  ask(service, "start", { name: "run", file: "program.tm", options, code, input: { text: input, ended: true }, debug: false });
  const { status, output, exit, steps, fault } = ask(service, "advance", { name: "run", milliseconds: 2 ** 31 - 1 });
  if (status !== "ended") throw new Error("the program wrote too much output");
  return { output, steps, status: fault ? 3 : exit, fault: fault && { message: fault.message, line: fault.line } };
}
