// The report page as a reader meets it: made by the compiler, opened in a browser, and worked by mouse and keyboard.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { Browser } from "./browser.js";

const folder = mkdtempSync(join(tmpdir(), "cminus-report-"));
const browser = new Browser(process.env.CHROMIUM ?? "chromium");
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
async function openReport(source, options, { name = "program.cm", env = process.env } = {}) {
  const page = join(folder, `${pages++}.html`);
  writeFileSync(join(folder, name), source);
  const command = [`--report=${page}`, ...options, name];
  const { status, stderr } = spawnSync(process.env.CMINUS ?? "cminus", command, { cwd: folder, input: "50", encoding: "utf8", env });
  assert.equal(status, 0, stderr);
  await browser.open(page);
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
  assert.match(await text("#after .added"), /mul i/);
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
