// One pipeline's result for one text, in the form that the viewer takes.
import { type Details, unpackFindings, unpackGraphs } from "../../../driver/report/page/details.js";
import { exact } from "../../../driver/report/page/dom.js";
import { Model, type Problem } from "../../../driver/report/page/model.js";
import type { Subject } from "../src/protocol.js";
import { targetOf, withValue } from "./options.js";
import { Abandoned, messageOf, type Remote } from "./remote.js";
import { isTmCode, longestProgram } from "./work.js";

export interface Build {
  subject: Subject;
  problems: Problem[];
  /** None for TM code, or if the compiler could not start on it. */
  passes?: { model: Model; details: Details; isSketch: boolean };
  /** Null if there are errors. */
  code: string | null;
  /** Of TM code. */
  size: number | null;
  language: string;
}

function detailsFrom(remote: Remote, subject: Subject): Details {
  return {
    async graphs(stage, owner) {
      const { graphs, texts } = await remote.ask("graphs", { ...subject, stage, owner });
      return unpackGraphs(graphs, texts);
    },
    async findings(stage, owner, analysis, rounds) {
      const { parts, texts } = await remote.ask("analysis", { ...subject, stage, owner, analysis, rounds });
      return unpackFindings(parts, texts);
    },
  };
}

async function attempt(remote: Remote, subject: Subject, onlyAround: string[]): Promise<Build> {
  if (subject.text.length > longestProgram) {
    throw new Error(`the playground takes programs of up to ${exact(longestProgram)} characters; the cminus command takes larger ones`);
  }
  if (isTmCode(subject)) {
    const { problems, size } = await remote.ask("load", { text: subject.text });
    return { subject, problems, size, code: problems.length === 0 ? subject.text : null, language: "" };
  }
  const { report, code, language } = await remote.ask("compile", { ...subject, onlyAround });
  const passes = { model: new Model(report), details: detailsFrom(remote, subject), isSketch: onlyAround.length > 0 };
  return { subject, problems: report.problems, size: report.size, passes, code, language };
}

/**
 * Whatever goes wrong is one of its problems, and only `Abandoned` is thrown. Printing the code after every pass takes
 * longer than all the passes, so a sketch has it only around those that are named.
 */
export async function build(remote: Remote, subject: Subject, onlyAround: string[] = []): Promise<Build> {
  try {
    return await attempt(remote, subject, onlyAround);
  } catch (error) {
    if (error instanceof Abandoned) throw error;
    return { subject, problems: [{ kind: "error", line: 0, column: 0, message: messageOf(error) }], code: null, size: null, language: "" };
  }
}

export const isForTm = ({ subject }: Build): boolean => isTmCode(subject) || targetOf(subject.options) === "tm";

/** For when only the finished code matters. */
export const leastSketch = ["scan"];

/** A browser has only the Tiny Machine to run a program on. */
export async function forTm(remote: Remote, made: Build): Promise<Build> {
  if (isForTm(made) || made.code === null) return made;
  return build(remote, { ...made.subject, options: withValue(made.subject.options, "--target=") }, leastSketch);
}

export const firstError = ({ problems }: Build): string => problems.find(({ kind }) => kind === "error")?.message ?? "";
