// The report page as a reader meets it: made by the compiler, opened in a browser, and worked by mouse and keyboard.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { Browser } from "./browser.js";

const folder = mkdtempSync(join(tmpdir(), "cminus-report-"));
const browser = await Browser.launch(process.env.TEST_BROWSER ?? "");
let pages = 0;

afterEach(() => assert.deepEqual(browser.problems.splice(0), []));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const squares = `int square(int n) { return n * n; }
void main(void) {
    int i; int n; int sum;
    i = 0; sum = 0; n = input();
    while (i < n) {
        sum = sum + square(i) * (2 + 3);
        i = i + 1;
    }
    output(sum);
}
`;
const pipeline = "--passes=propagate-constants,propagate-constants,inline-cheap,flat-layout";

/**
 * Opens the program's report, and gives what the compiler wrote on standard error.
 * @param {string} source
 * @param {string[]} options
 */
async function openReport(source, options, { name = "program.cm", env = process.env, status: expected = 0, width = 1500, hash = "" } = {}) {
  const page = join(folder, `${pages++}.html`);
  writeFileSync(join(folder, name), source);
  const command = [`--report=${page}`, ...options, name];
  const { status, stderr } = spawnSync(process.env.CMINUS ?? "cminus", command, { cwd: folder, input: "50", encoding: "utf8", env });
  assert.equal(status, expected, stderr);
  await browser.open(page, { width, hash });
  return stderr;
}

const text = async (/** @type {string} */ selector) => (await browser.texts(selector)).join("\n");
const choose = (/** @type {string} */ pass) => browser.press("/", ...pass, "Enter");

test("lists, folds and searches the passes", async () => {
  await openReport(squares, [pipeline]);
  assert.match(await text("#command"), /^cminus --report=.* program\.cm$/);
  assert.doesNotMatch(await text("#passes .name"), /propagate-constants\.2|warn-unused/);
  await browser.click("#passes .fold");
  assert.match(await text("#passes .name"), /warn-unused[^]*propagate-constants\.2/);
  await browser.press("/", ..."CHEAP");
  assert.equal(await text("#passes .name"), "inline-cheap");
  await browser.press("!");
  assert.equal(await text("#passes"), "No pass matches.");
});

test("marks a pass's changes, beside its remarks", async () => {
  await openReport(squares, [pipeline]);
  await choose("inline-cheap");
  assert.match(await text("#before .removed"), /call square/);
  assert.match(await text("#after .added"), /mul n/);
  assert.match(await text("#remarks"), /square/);
  assert.equal((await browser.texts("#before .row")).length, (await browser.texts("#after .row")).length);
});

test("moves between passes and functions by keyboard", async () => {
  await openReport(squares, [pipeline]);
  assert.equal(await text("#pass-name"), "to-tac");
  await browser.press("j", "j", "j", "k");
  assert.equal(await text("#pass-name"), "propagate-constants");
  await browser.press("f");
  assert.match(await text("#after"), /function square/);
  assert.doesNotMatch(await text("#after"), /function main/);
  await browser.press("?");
  assert.match(await text("dialog[open]"), /next and previous change/);
});

test("ties the source to its code, both ways and at every stage", async () => {
  await openReport(squares, [pipeline]);
  await browser.point('#source [data-line="9"]');
  assert.match(await text("#after .lit"), /write line sum/);
  await browser.point('#after [data-line="1"]');
  assert.match(await text("#source .lit"), /int square/);
  await browser.click('#source [data-line="9"]');
  for (const [pass, code] of Object.entries({ scan: /output/, typecheck: /sum/, "select-in": /OUT/, "resolve-labels": /OUT/ })) {
    await choose(pass);
    assert.match(await text("#after .lit"), code);
  }
});

test("draws control-flow graphs, with Graphviz or without", async () => {
  for (const env of [process.env, { PATH: folder }]) {
    await openReport(squares, [pipeline, "--dump-function=main"], { env });
    await browser.press("g");
    const boxes = await browser.evaluate(() =>
      [...document.querySelectorAll("#after-graph .box")].map((box) => box.getBoundingClientRect().toJSON()),
    );
    assert.ok(boxes.length >= 4);
    for (const a of boxes) {
      const overlapping = boxes.filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
      assert.deepEqual(overlapping, [a]);
    }
    assert.equal((await browser.texts("#after-graph .yes")).length, 1);
    await browser.point('#after-graph [data-line="7"]');
    assert.match(await text("#source .lit"), /i = i \+ 1/);
  }
});

test("charts the executed instructions, and shades the hot lines", async () => {
  const steps = Number(/steps: (\d+)/.exec(await openReport(squares, [pipeline, "--run", "--stats"]))?.[1]);
  const bars = (await browser.texts("#chart title")).map((title) => Number(title.split(": ")[1].replaceAll(",", "")));
  assert.equal(bars.at(-1), steps);
  assert.ok(bars[0] > bars[1] && bars[1] > steps);
  await browser.click("#chart g:last-of-type .bar");
  assert.equal(await text("#pass-name"), (await text("#chart g:last-of-type title")).split(":")[0]);

  const heat = (/** @type {number} */ line) =>
    browser.evaluate((query) => Number(document.querySelector(query).style.getPropertyValue("--heat")), `#source [data-line="${line}"]`);
  assert.ok((await heat(6)) > (await heat(9)));
  await choose("resolve-labels");
  assert.ok((await browser.texts("#after .count")).includes("50"));
});

test("switches between light and dark", async () => {
  await openReport(squares, []);
  const paper = () => browser.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await browser.press("t");
  assert.notEqual(await paper(), light);
  await browser.click("#theme");
  assert.equal(await paper(), light);
});

test("keeps the program's text as text", async () => {
  const awkward = "</script><img src=x><!-- ' &amp; @DATA@";
  const name = '=a"<b>.cm';
  await openReport(`main: function void () = { print "${awkward}"; }`, [], { name });
  assert.ok((await text("#source")).includes(awkward));
  assert.ok((await text("#after")).includes(awkward));
  assert.ok((await text("#command")).includes(name));
  await browser.press("g");
  assert.ok((await text("#after-graph")).includes(awkward));
  assert.deepEqual(await browser.texts("img, b"), []);
});

test("draws only what is in view of a 10,000-line program", async () => {
  const body = "x = x * 3 + 1;\nif (x > 9)\noutput(x);\nx = x / 2;\n".repeat(2500);
  await openReport(`void main(void) { int x; x = input();\n${body}output(424242); }`, ["-O0"]);
  await choose("resolve-labels");
  assert.ok((await browser.texts(".row")).length < 300);
  await browser.evaluate(() => document.querySelector("#source")?.scrollTo(0, 1e9));
  await browser.click('#source [data-line="10002"]');
  assert.match(await text("#after .lit"), /424242/);
});

test("shows a fault at its line, and compares no unfinished run", async () => {
  await openReport("void main(void) {\n  output(1);\n  output(7 / (input() - 50));\n}\n", ["--run"], { status: 3 });
  assert.match(await text('#source .fault[data-line="3"]'), /run-time error: division by zero/);
  assert.match(await text("#cost-summary"), /did not finish/);
  await openReport(squares, ["--run", "--max-steps=100"], { status: 3 });
  assert.match(await text("#problems .fault"), /100 steps/);
  assert.match(await text("#cost-summary"), /cut short/);
  assert.deepEqual(await browser.texts("#chart .bar"), []);
});

test("shows errors and warnings at their lines", async () => {
  await openReport("void main(void) {\n  int unused;\n  output(1);\n}\n", []);
  assert.match(await text('#source .warning[data-line="2"]'), /unused/);
  await openReport("void main(void) {\n  output(missing);\n}\n", [], { status: 1 });
  assert.match(await text('#source .error[data-line="2"]'), /missing/);
  await openReport("tac 1\nnonsense\n", [], { name: "dump.tac", status: 1 });
  assert.match(await text('#source .error[data-line="2"]'), /error: /);
});

test("credits each saving, in steps, to the pass that made it", async () => {
  await openReport(squares, ["--run"]);
  const titles = await browser.texts("#chart title");
  const allocator = titles.findIndex((title) => title.startsWith("allocate-registers:"));
  const [from, to] = [allocator - 1, allocator].map((i) => Number(titles[i].split(": ")[1].replaceAll(",", "")));
  const bar = `#chart g:nth-of-type(${allocator + 1})`;
  assert.equal(await text(`${bar} .good`), new Intl.NumberFormat("en", { notation: "compact" }).format(to - from));
  await browser.click(`${bar} .bar`);
  assert.equal(await text("#pass-name"), "allocate-registers");
});

test("holds the whole view in its address, and goes back", async () => {
  await openReport(squares, [pipeline]);
  await choose("inline-cheap");
  await browser.press("f", "f");
  await browser.click('#source [data-line="9"]');
  await browser.press("g");
  const hash = await browser.evaluate(() => location.hash);
  assert.equal(hash, "#inline-cheap&function=main&line=9&graph");
  await browser.back();
  assert.equal(await text("[aria-label=View] [aria-pressed=true]"), "Code");
  await openReport(squares, [pipeline], { hash });
  assert.match(await text("#after-note"), /main/);
  assert.match(await text("#source .lit"), /output/);
});

test("can be worked by keyboard alone", async () => {
  await openReport(squares, ["--run"], { width: 1100 });
  /** @param {string} selector */
  const tabTo = async (selector) => {
    for (let tabs = 0; !(await browser.evaluate((query) => Boolean(document.activeElement?.closest(query)), selector)); tabs++) {
      assert.ok(tabs < 12, `${selector} is too far`);
      await browser.press("Tab");
    }
  };
  await tabTo("#chart");
  await browser.press("ArrowRight", "Enter");
  const pass = await text("#pass-name");
  assert.ok((await text("#chart g:nth-of-type(3) title")).startsWith(`${pass}:`));
  await tabTo("#after");
  await browser.press("ArrowRight");
  await browser.page.waitForFunction(() => Number(document.querySelector("#after")?.scrollLeft) > 0);
  assert.equal(await text("#pass-name"), pass);
});

test("fits a phone", async () => {
  await openReport(squares, ["--run"], { width: 390 });
  const widths = await browser.evaluate(() => [...document.querySelectorAll("#source, #before, #after")].map((pane) => pane.clientWidth));
  assert.ok(Math.min(...widths) > 340);
  assert.ok((await browser.evaluate(() => document.documentElement.scrollWidth)) <= 390);
});

test("says what became of a function and of a line", async () => {
  await openReport(squares, [], { hash: "#from-ssa&function=square" });
  assert.match(await text("#notice"), /'square' was inlined by inline-cheap, and then removed by remove-unused-functions/);
  await openReport("void main(void) {\n  int x;\n  x = input() * 3;\n  x = x + 1;\n  output(2);\n}\n", ["-w"], { hash: "#from-ssa&line=4" });
  await browser.click("#notice .link");
  assert.equal(await text("#pass-name"), "remove-dead-code");
});

test("lists a pass that only missed, and merges repeated remarks", async () => {
  const source = "int a[9];\nvoid main(void) {\n  output(a[input()] + a[input()]);\n}\n";
  await openReport(source, ["--passes=remove-checks"]);
  assert.match(await text("#passes"), /remove-checks2 missed/);
  await choose("remove-checks");
  assert.deepEqual(await browser.texts("#remarks .message"), ["3missed: this subscript might be negative (2 times)"]);
});

test("colours every line of a comment as a comment", async () => {
  await openReport("/* one\n   while two\n   three */ void main(void) { }\n", []);
  assert.equal(await text("#source .keyword"), "void\nvoid");
});

test("shows each analysis beside the code, and leads to where one applies", async () => {
  await openReport(squares, [pipeline]);
  await browser.click("#show-analysis");
  assert.match(await text("#analysis :is(h4, th)"), /function main\nblock\ngen\nkill\nin\nout/);
  assert.deepEqual(await browser.texts("#analysis mark"), []);
  await browser.press("r");
  assert.match(await text("#analysis caption"), /round 1\nround 2[^]*result/);
  assert.notDeepEqual(await browser.texts("#analysis mark"), []);
  await browser.press("A");
  assert.match(await text("#analysis"), /machine does not apply/);
  await browser.press("A", "A", "A");
  assert.match(await text("#analysis"), /frames does not apply/);
  await browser.click("#analysis button");
  assert.equal(await text("#pass-name"), "place-frames");
  assert.match(await text("#analysis"), /return address/);
  await browser.press("g");
  assert.equal(await text("#show-graph[aria-pressed=true]"), "Graph");
});

test("sets two pipelines side by side", async () => {
  const stepsOf = async (/** @type {string[]} */ options) => Number(/steps: (\d+)/.exec(await openReport(squares, ["--run", "--stats", ...options]))?.[1]);
  const [without, within] = [await stepsOf([pipeline, "--disable=inline-cheap"]), await stepsOf([pipeline, "--versus=--disable=inline-cheap"])];
  const figures = (await browser.texts("#versus-rows .figure")).map((figure) => Number(figure.replaceAll(",", "")));
  assert.deepEqual([figures[0], figures[2]], [within, without]);
  assert.match(await text("#versus-rows tr:first-child"), /inline-cheap/);
  assert.equal(await text("#pass-name"), "resolve-labels");

  await choose("inline-cheap");
  assert.match(await text("#before .removed"), /mul/);
  assert.match(await text("#after .added"), /call square/);
  assert.equal(await text("#against :checked"), "propagate-constants.2");
  await browser.page.select("#against", "to-tac");
  assert.equal(await browser.evaluate(() => location.hash), "#inline-cheap&against=to-tac");
  await browser.click('#sides [value="b"]');
  assert.doesNotMatch(await text("#passes"), /inline-cheap/);
});

test("lets a level replace a list of passes in the second pipeline, and refuses wrong options", async () => {
  await openReport(squares, [pipeline, "--versus=-O0"]);
  assert.match(await text("#versus-rows tr:last-child"), /with -O0.*book-layout/);
  for (const [options, complaint] of [[["--versus=-O0"], /needs --report/], [["--report=no.html", "--versus=--passes=nonsense"], /no pass 'nonsense'/]]) {
    const { status, stderr } = spawnSync(process.env.CMINUS ?? "cminus", [.../** @type {string[]} */ (options), "program.cm"], { cwd: folder, encoding: "utf8" });
    assert.equal(status, 2);
    assert.match(stderr, /** @type {RegExp} */ (complaint));
  }
});

test("has nothing that axe finds inaccessible", async () => {
  await openReport(squares, ["--run", "--versus=-O1"]);
  assert.deepEqual(await browser.accessibilityFaults(), []);
});
