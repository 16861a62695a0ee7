// The WebAssembly compiler gives the same bytes as the native one, on every golden test.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { built, native, root } from "./places.js";

const { compile } = await import(pathToFileURL(join(built, "package/lib/api.js")));
const folders = ["tests/golden", "tests/bench"];
const sources = folders
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => join(root, folder, path)))
  .filter((path) => /\.(cm|cminor|cminus|bminor|sy|tny|tac)$/.test(path))
  .sort();

test("the package's cminus-golden passes every golden test that needs no linker, and at most 2 GiB", () => {
  const { stdout } = spawnSync(join(built, "package/bin/cminus-golden.js"), ["--timeout=120", ...folders], { cwd: root, encoding: "utf8" });
  const failures = stdout.split(/^(?=FAIL )/m).filter((report) => report.startsWith("FAIL "));
  const pastItsLimits = /WebAssembly build cannot|made without (it|libffi)|largest-memory\.tac.*\n.*out of memory/;
  assert.deepEqual(failures.filter((report) => !pastItsLimits.test(report)), []);
  assert.ok(Number(/(\d+) passed/.exec(stdout)[1]) > 0.9 * sources.length, stdout.slice(-200));
});

test("each program's code is the same at -O2, and at one more level or target", async () => {
  const others = ["-O0", "-O1", "-O3", "-Os", "-S --target=riscv64", "-S --target=x86-64", "-S --target=llvm", "--allocator=graph-colouring"];
  let compared = 0;
  for (const [index, path] of sources.entries()) {
    const text = readFileSync(path, "utf8");
    for (const options of [["-O2"], others[index % others.length].split(" ")]) {
      const { status, stdout } = spawnSync(native("cminus"), [...options, "-o", "-", basename(path)], { cwd: dirname(path), encoding: "utf8" });
      const { code } = await compile(text, { file: basename(path), options: options.filter((option) => option !== "-S") });
      assert.equal(code, status === 0 ? stdout : null, `${path} ${options}`);
      if (status === 0) compared++;
    }
  }
  assert.ok(compared > sources.length);
});
