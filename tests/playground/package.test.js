// The npm package as its users get it: packed, and installed in a folder that has nothing else.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { built, native, root } from "./places.js";

const folder = mkdtempSync(join(tmpdir(), "cminus package "));
after(() => rmSync(folder, { recursive: true }));

const npm = (...words) => execFileSync("npm", [...words, "--silent", "--offline"], { cwd: folder, encoding: "utf8" }).trim();
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
npm("install", "--no-audit", npm("pack", join(built, "package")));
cpSync(join(root, "examples"), folder, { recursive: true });

function run(program, words, input = "") {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd: folder, input, encoding: "latin1", maxBuffer: 1 << 28 });
  return { status, stdout, stderr };
}
const installed = (name) => join(folder, "node_modules/.bin", name);
const shell = (line) => run("sh", ["-c", `PATH="$PWD/node_modules/.bin:$PATH"; ${line}`]);

test("its programs write and exit as the native ones do", () => {
  writeFileSync(join(folder, "wrong é.cm"), Buffer.from("/* caf\xe9 */ void main(void) { x = 1; }", "latin1"));
  writeFileSync(join(folder, "flood.cm"), "void main(void) { int i; i = 0; while (i < 300000) { output(i); i = i + 1; } }");
  writeFileSync(join(folder, "deep.cm"), `void main(void) { output(${"-(".repeat(990)}1${")".repeat(990)}${" == 1".repeat(5000)}); }`);
  const commands = [
    ["cminus", ["--run", "--stats", "gcd.cm"], "1071 462"],
    ["cminus", ["--run", "gcd.cm"], "12 x"],
    ["cminus", ["--run", "pascal.cminor", "--", "3"]],
    ["cminus", ["--run", "paths.sy"]],
    ["cminus", ["--run", "flood.cm"]],
    ["cminus", ["--run", "--lang=michigan", "deep.cm"]],
    ["cminus", ["--run-each", "primes.cm"], "30"],
    ["cminus", ["-S", "--target=riscv64", "-o", "-", "-"], "void main(void) { output(1); }"],
    ["cminus", ["--passes=exec:./reuse.py", "--stop-after=exec", "primes.cm"]],
    ["cminus", ["--insert-after=rotate-loops=exec:./unswitch.py", "-o", "-", "primes.cm"]],
    ["cminus", ["--passes=exec:./absent", "primes.cm"]],
    ["cminus", ["wrong é.cm"]],
    ["cminus", ["absent.cm"]],
    ["cminus", ["-o", "gcd.cm", "gcd.cm"]],
    ["cminus", ["--nonsense"]],
    ["cminus", ["--version"]],
    ["tm", ["--run", "--profile", "tm/triangle.tm"], "10"],
    ["tm", ["tm/triangle"], "b 7\ng\n4\nr\nu\nq\n"],
    ["cminus-golden", ["--help"]],
  ];
  for (const [name, words, input] of commands) {
    assert.deepEqual(run(installed(name), words, input), run(native(name), words, input), `${name} ${words.join(" ")}`);
  }
});

test("its programs write files, and work in pipes", () => {
  assert.deepEqual(shell("cminus gcd.cm && cminus gcd.cm && echo 12 18 | tm --run gcd.tm | cat"), { status: 0, stdout: "6\n", stderr: "" });
  assert.equal(shell("echo 12 18 | cminus --run --report=gcd.html --versus=-O0 gcd.cm").stdout, "6\n");
  assert.match(readFileSync(join(folder, "gcd.html"), "utf8"), /"baseline":\{"steps":\d+/);
  assert.equal(shell("echo 'void main(void) { while (1) output(1); }' | cminus -w --run - | head -n 1").stdout, "1\n");
});

test("cminus-golden records tests, and fails one that changes", () => {
  shell("mkdir suite && echo 'void main(void) { output(6 * 7); }' >suite/answer.cm && cminus-golden --update suite");
  assert.equal(readFileSync(join(folder, "suite/answer.stdout"), "utf8"), "42\n");
  assert.equal(shell("cminus-golden -j 4 suite").status, 0);
  assert.equal(shell("cminus-golden --compiler='cminus -o {output} {source}' suite").status, 0);
  const { status, stdout } = shell("echo 41 >suite/answer.stdout && cminus-golden suite");
  assert.equal(status, 1);
  assert.match(stdout, /-41\n.*\+42/);
});

test("it says what it cannot do", () => {
  writeFileSync(join(folder, "calls.cminor"), "getpid: function integer ();\nmain: function integer () = { return getpid(); }\n");
  const refusals = {
    "cminus --run --engine=jit gcd.cm": /--engine.*reference.*threaded/,
    "cminus --run --link=libc.so.6 calls.cminor": /--link needs libffi, and this build was made without it/,
    "cminus --target=x86-64 gcd.cm": /WebAssembly build cannot assemble, link or run native code; -S/,
    "cminus -c gcd.cm": /WebAssembly build cannot/,
  };
  for (const [line, message] of Object.entries(refusals)) {
    const { status, stderr } = shell(line);
    assert.equal(status, 2, line);
    assert.match(stderr, message);
  }
});

test("its API works, and has types", () => {
  const script = `import { compile, run } from "cminus";
    const { code, passes } = await compile("void main(void) { output(8 / input()); }", { options: ["-O1"] });
    const wrong = await compile("void main(void) { x; }");
    const refusal = await compile("", { options: ["--it's wrong"] }).catch((error) => String(error));
    const [good, bad] = [await run(code ?? "", { input: "2" }), await run(code ?? "", { input: "0" })];
    const endless = await run("0: LDA 7,-1(7)", { maxSteps: 1000 });
    const listing = passes.find(({ name }) => name === "to-tac")?.listing().find(({ text }) => text.includes("div"));
    console.log(JSON.stringify([good.output, bad.status, bad.fault, endless.steps, wrong.code, wrong.problems[0].column, listing?.line, refusal]));`;
  writeFileSync(join(folder, "user.js"), script);
  const printed = JSON.parse(run(process.execPath, ["user.js"]).stdout);
  assert.match(printed.pop(), /--it's wrong/);
  assert.deepEqual(printed, ["4\n", 3, { message: "division by zero", line: 1 }, 1000, null, 19, 1]);

  writeFileSync(join(folder, "user.ts"), `${script}\nawait run(code);\n`);
  const checked = run(join(root, "tools/playground/node_modules/.bin/tsc"), ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "user.ts"]);
  assert.match(checked.stdout, /^user\.ts\(9,11\): error TS2345: .*\n( .*\n)*$/);
});
