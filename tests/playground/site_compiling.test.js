// The playground as a compiler: its examples, its editor, its pipelines and its view of the passes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { native, root } from "./places.js";
import { Visitor } from "./visitor.js";

const visitor = await Visitor.arrive();
const { browser, page } = visitor;
afterEach(() => assert.deepEqual(visitor.takeProblems(), []));
after(() => visitor.leave());

/** Waits until a pipeline's line shows what the native compiler reports for its options, on the example of primes. */
async function showsNativeFigures(pipeline) {
  const bar = `[aria-label="Pipeline ${pipeline}"]`;
  const options = await page.$eval(`${bar} .options`, ({ value }) => value);
  const { stderr } = spawnSync(native("cminus"), ["--run", "--stats", ...options.split(" "), "examples/primes.cm"], { cwd: root, input: "60", encoding: "utf8" });
  const [steps, size] = /steps: (\d+)\nsize: (\d+)/.exec(stderr).slice(1).map(Number);
  await visitor.sees(`${bar} :is(.steps, .size) b`, new RegExp(`^${steps.toLocaleString("en")}\n${size}$`));
  return steps;
}

test("opens on an example that has run, after at most 2.5 MB", async () => {
  await visitor.open();
  await visitor.sees("#output", /^2\n3\n5\n[^]*59\n$/);
  const needed = [...visitor.sent].filter(([name]) => !name.startsWith("graphviz"));
  assert.ok(needed.reduce((sum, [, bytes]) => sum + bytes, 0) <= 2_500_000);
  await showsNativeFigures("A");
  await visitor.sees("#cost-summary", /in the end; -O0 takes/);
  await visitor.sees("#editor .steps", /\d/);
  assert.match(await visitor.text("#before .removed"), /check_lower/);
});

test("has an example that runs for every language, for dumps and for TM code", async () => {
  await visitor.open();
  const paths = await page.$$eval("#programs optgroup:not(:first-of-type) option", (options) => options.map(({ value }) => value));
  const detected = new Set();
  for (const path of paths) {
    await page.$eval("#run-status", (status) => status.replaceChildren());
    await page.select("#programs", path);
    if (path.endsWith(".tm")) await visitor.click("#tab-passes");
    await visitor.sees("#run-status", /^finished/);
    assert.equal(await visitor.text("#problems"), "", path);
    assert.match(await visitor.text("#output"), /\d/, path);
    detected.add((await visitor.text("#language option:first-child")).replace(" (detected)", ""));
  }
  assert.deepEqual((await browser.texts("#language option + option")).filter((language) => !detected.has(language)), []);
  assert.match(String(paths), /\.tm.*\.tac/);
});

test("shows errors and warnings as they are typed, and keeps the last passes", async () => {
  await visitor.openProgram("void main(void) {\n  output(12345);\n}\n");
  await visitor.click(".cm-line:nth-child(2)");
  await page.keyboard.type(" output(missing);");
  await visitor.sees("#problems .error", /^2error: .*missing/);
  await visitor.sees(".cm-lintRange-error", /^missing$/);
  assert.match(await visitor.text("#stale:not([hidden])"), /last version that compiled/);
  assert.match(await visitor.text("#after"), /12345/);
  await visitor.retype(".cm-content", "void main(void) { int idle; output(777); }");
  await visitor.sees("#problems", /^1warning: [^:]*idle[^:]*$/);
  await visitor.sees("#after", /777/);
  await visitor.sees("#output", /^777\n$/);
});

test("takes three-address code and TM code as they are typed", async () => {
  await visitor.openProgram("tac 1\nfunction main() {\nentry:\n    x = add 40, 2\n    write line x\n    return\n}\n");
  await visitor.sees("#output", /^42\n$/);
  await visitor.retype(".cm-content", "0: LDC 1,7(0)\n1: OUT 1,0,0\n2: HULT 0,0,0");
  await visitor.sees("#problems", /^3error: /);
  await visitor.retype(".cm-content", "0: LDC 1,7(0)\n1: OUT 1,0,0");
  await visitor.sees("#output", /^7\n$/);
  assert.match(await visitor.text("#no-passes:not([hidden])"), /TM code/);
});

test("switches, reorders, tunes and adds passes, with the native compiler's results", async () => {
  await visitor.open("#example=primes.cm&tab=pipeline");
  const optimised = await showsNativeFigures("A");
  const options = '[aria-label="Pipeline A"] .options';
  await visitor.click('[aria-label="Run checks, wherever it comes"]');
  await visitor.sees(options, /^-O2 --disable=checks$/);
  assert.ok((await showsNativeFigures("A")) > optimised);

  await visitor.click('[aria-label="Run polish earlier"]');
  await browser.press("Enter");
  await visitor.sees(options, /--passes=to-ssa,.*polish,addresses,loops/);
  await showsNativeFigures("A");

  await visitor.click('[data-control="fold 1"]');
  await visitor.retype('[aria-label="size of inline-cheap"]', "1\n");
  await visitor.sees(options, /,inline-cheap:size=1,.*,unfolding,/);
  await page.select('[aria-label="The pass to add"]', "linear-scan");
  await visitor.click('[data-control="add"]');
  await visitor.sees(options, /,linear-scan,straighten/);
  await showsNativeFigures("A");

  await visitor.click('.levels [value="O3"]');
  await visitor.click('[aria-label="Remove loops"]');
  await visitor.sees(options, /resolve-labels:fit=0/);
  await showsNativeFigures("A");
});

test("says what is wrong with the options", async () => {
  await visitor.open("#example=gcd.cm");
  for (const [options, complaint] of [["--passes=inlin", /did you mean 'inline'/], ["--dump-after=all", /not those that print/], ["--help", /only print/]]) {
    await visitor.retype(".options", options);
    await visitor.sees(".complaint", complaint);
  }
  await visitor.click("#show-help");
  assert.match(await visitor.text("#help[open]"), /--allocator=P/);
});

test("shows another target's code, and still runs the program", async () => {
  await visitor.open("#example=gcd.cm");
  await page.select(".target", "riscv64");
  await visitor.sees("#run-status", /finished.*on the Tiny Machine/);
  await visitor.click("#passes [data-pass]:last-of-type");
  await visitor.sees("#after", /\.text|\.globl/);
  assert.equal(await visitor.text("#output"), "21\n");
});

test("sets two pipelines side by side", async () => {
  await visitor.open("#example=primes.cm");
  await visitor.click("#compare");
  assert.ok((await showsNativeFigures("B")) > (await showsNativeFigures("A")));
  await visitor.sees("#before-name, #after-name, #pass-name", /^resolve-labels\nA\nB$/);
  assert.notEqual(await visitor.text("#after .added"), "");
  await visitor.retype('[aria-label="Pipeline B"] .options', "-O2");
  await visitor.sees("#after :is(.added, .gap)", /^$/);
});

test("lights a line's code, and the code's line", async () => {
  await visitor.open("#to-tac&function=gcd&example=gcd.cm");
  await page.hover(".cm-line:nth-child(7)");
  await visitor.sees("#after .lit", /div a, b[^]*sub a/);
  await browser.point('#after [data-line="9"]');
  await visitor.sees(".lit-line", /b = rest/);
});

test("draws graphs with Graphviz, and analyses round by round", async () => {
  await visitor.open("#to-tac&function=gcd&graph&example=gcd.cm");
  await visitor.sees("#after-graph svg", /while\.body/);
  const lefts = await browser.evaluate(() => [...document.querySelectorAll("#after-graph .box")].map((box) => box.getBoundingClientRect().left));
  assert.ok(new Set(lefts).size > 1, "without Graphviz, the boxes are in one column");
  await visitor.click("#show-analysis");
  await visitor.click("#rounds");
  await visitor.sees("#analysis caption", /round 1\nround 2[^]*result/);
});

test("opens each chapter's link on what it names", async () => {
  const folder = join(root, "docs/course");
  for (const chapter of readdirSync(folder).filter((name) => /^\d/.test(name))) {
    const hash = /\(http:\/\/localhost:8150\/(#\S+)\)/.exec(readFileSync(join(folder, chapter), "utf8"))?.[1];
    assert.ok(hash, `${chapter} has no link`);
    const fields = new URLSearchParams(hash.slice(1));
    await visitor.open(hash);
    assert.equal((await visitor.text("#problems, #announcement-text, .complaint")).trim(), "", chapter);
    await visitor.sees("#file-name", new RegExp(fields.get("example").replace("course/", "")));
    if (fields.get("tab") === "debug") await visitor.sees("#machine", /Registers/);
    else assert.equal(await visitor.text("#pass-name"), [...fields.keys()][0]);
    if (fields.has("show")) await visitor.sees("#analysis td", /./);
  }
});

for (const [name, size] of Object.entries({ "a wide screen": { width: 1440, height: 900 }, "a phone": { width: 390, height: 800 } })) {
  test(`has nothing that axe finds inaccessible, and fits, on ${name}`, async () => {
    await visitor.open("#remove-checks&example=primes.cm&versus=-O1&side=a", size);
    await visitor.sees("#cost-summary", /in the end/);
    const views = { "#tab-pipeline": ".item", "#tab-debug": ".call", "#tab-passes": "#after .row", "#show-analysis": "#analysis td" };
    for (const [button, sign] of Object.entries(size.width < 900 ? { "#tab-source": ".cm-line", ...views } : views)) {
      await visitor.click(button);
      await visitor.sees(sign, /./);
      for (const theme of ["first", "other"]) {
        assert.deepEqual(await browser.accessibilityFaults(), [], `${button}, in the ${theme} theme`);
        await page.$eval("#theme", (switcher) => switcher.click());
      }
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= size.width);
    }
  });
}
