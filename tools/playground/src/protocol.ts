// The questions that service/service.cpp answers.
import type { Data, Problem, StoredGraph } from "../../../driver/report/page/model.js";

/** A program, with its options as they would be typed after `cminus`. */
export interface Subject {
  file: string;
  text: string;
  options: string;
}

/** A row of `--list-passes`. */
export interface Pass {
  name: string;
  summary: string;
  input: string;
  role: "required" | "optional" | "conversion" | "default" | "alternative";
  rank: number;
  parameters: Record<string, number>;
}

export interface Group {
  name: string;
  summary: string;
  items: string[];
}

export interface Description {
  version: string;
  languages: string[];
  levels: string[];
  targets: { name: string; passes: Pass[] }[];
  groups: Group[];
  help: string;
}

export interface Compiled {
  report: Data;
  /** TM code, assembly or LLVM's text. Null if there are errors. */
  code: string | null;
  /** Empty for a dump. */
  language: string;
}

export interface Input {
  text: string;
  /** If not, a program that reads past the text waits for more. */
  ended: boolean;
}

export interface Start extends Omit<Subject, "text"> {
  code: string;
  input: Input;
  debug: boolean;
}

export interface Instruction {
  text: string;
  line: number;
  fileLine: number;
  /** The function that starts here, if any. */
  opens: string;
}

export type Move = "instruction" | "into" | "over" | "out" | "continue" | "back-instruction" | "back-line" | "back-continue";

export interface Breakpoints {
  lines: number[];
  addresses: number[];
}

export interface Advance {
  /** All of it, once there is more. */
  input?: Input;
  move?: Move;
  breakpoints?: Breakpoints;
}

export interface Variable {
  name: string;
  value: string;
}

export interface Call {
  place: string;
  line: number;
  variables: Variable[];
  words: { address: string; offset: string; value: string; label: string }[];
}

export interface MachineState {
  address: number;
  registers: string[];
  /** The innermost first. */
  calls: Call[];
  earlierCalls: number;
  globals: Variable[];
  memory: { address: string; value: string; writer: number }[];
}

export interface RunState {
  status: "paused" | "running" | "waiting" | "ended" | "flooded";
  steps: number;
  exit: number;
  /** The end of the output, and how many bytes came before it. */
  output: string;
  skipped: number;
  fault: { message: string; line: number; fileLine: number } | null;
  /** When debugging, unless it is running. */
  machine?: MachineState;
}

/** For each verb, what goes with it and what comes back. */
export interface Verbs {
  describe: [object, Description];
  compile: [Subject & { input?: string; mostSteps?: number; onlyAround?: string[] }, Compiled];
  graphs: [Subject & { stage: number; owner: string }, { graphs: StoredGraph[]; texts: string[] }];
  analysis: [Subject & { stage: number; owner: string; analysis: string; rounds: boolean }, { parts: number[][] | null; texts: string[] }];
  load: [{ text: string }, { problems: Problem[]; size: number }];
  start: [Start & { name: string }, Instruction[]];
  advance: [Advance & { name: string; milliseconds: number; mostOutput?: number }, RunState];
}

export type Verb = keyof Verbs;
export type Question<V extends Verb> = Verbs[V][0];
export type Answer<V extends Verb> = Verbs[V][1];

/** Half of a surrogate pair is no character, and JSON's readers refuse it. */
export function writeQuestion<V extends Verb>(verb: V, question: Question<V>): string {
  return JSON.stringify({ verb, ...question }, (_, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value));
}

/** Throws if the question was refused. */
export function readAnswer<V extends Verb>(json: string): Answer<V> {
  const answer = JSON.parse(json) as Answer<V> | { error: string };
  if ("error" in answer) throw new Error(answer.error);
  return answer;
}

/** Why the module stopped in the middle of a question. It must not be used again. */
export function describeCrash(error: unknown): string {
  const words = error instanceof Error ? error.message : String(error);
  if (/call stack|too much recursion/i.test(words)) return "the program is nested too deeply for the stack that WebAssembly has here";
  return `the compiler crashed (${words})`;
}
