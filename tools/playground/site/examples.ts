// The examples that the menu offers. A link may name any of them.
import texts from "built:examples";
import type { Work } from "./work.js";

export interface Example {
  path: string;
  title: string;
  input?: string;
  options?: string;
}

export const exampleGroups: Record<string, Example[]> = {
  Examples: [
    { path: "primes.cm", title: "Primes · Louden's C-Minus", input: "60" },
    { path: "gcd.cm", title: "Euclid · Louden's C-Minus", input: "1071 462" },
    { path: "collatz.tny", title: "Collatz · TINY", input: "6" },
    { path: "queens.cm", title: "Queens · Guelph's C-", input: "6" },
    { path: "roots.cm", title: "Square roots · Michigan's Cminus", input: "2 10 0" },
    { path: "pascal.cminor", title: "Pascal's triangle · C-Minor", options: "-O2 -- 7" },
    { path: "spread.bminor", title: "Mean and spread · B-Minor" },
    { path: "paths.sy", title: "Shortest paths · SysY" },
    { path: "interest.cminus", title: "Interest · cminus-f" },
    { path: "tm/triangle.tm", title: "A sum · Tiny Machine code", input: "10", options: "" },
  ],
  "From the course": [
    { path: "course/total.cm", title: "A weighted total", input: "2" },
    { path: "course/factorial.cm", title: "Factorial" },
    { path: "course/flow.tac", title: "Data flow · three-address code", input: "3 4" },
    { path: "course/partial.tac", title: "Partial redundancy · three-address code", input: "3 4" },
    { path: "course/colours.tac", title: "Colouring · three-address code", input: "3 4" },
  ],
};

export const examples = Object.values(exampleGroups).flat();

/** What a first visit shows. */
export const welcome = "#remove-checks&example=primes.cm";

export function workOf({ path, input = "", options = "-O2" }: Example): Work {
  return { file: path.replace(/.*\//, ""), text: texts[path], input: { text: input, ended: false }, options: [options] };
}

export const blank: Work = {
  file: "program.cm",
  text: "void main(void) {\n    output(42);\n}\n",
  input: { text: "", ended: false },
  options: ["-O2"],
};
