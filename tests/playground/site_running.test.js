// The playground as a simulator and debugger, and as a place where work must not be lost.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { root } from "./places.js";
import { Visitor } from "./visitor.js";

const folder = mkdtempSync(join(tmpdir(), "cminus-playground-"));
const visitor = await Visitor.arrive();
const { browser, page } = visitor;
afterEach(() => assert.deepEqual(visitor.takeProblems(), []));
after(async () => {
  await visitor.leave();
  rmSync(folder, { recursive: true });
});

const squares = `int square(int n) {
    return n * n;
}
void main(void) {
    int i;
    i = input();
    while (i > 0) {
        output(square(i));
        i = i - 1;
    }
}
`;

async function openFile(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  await (await page.$("#file-picker")).uploadFile(join(folder, name));
}

/** Clicks a button that downloads, and gives the file's name and text. */
function downloadedBy(selector) {
  return page.evaluate((query) => {
    let blob;
    URL.createObjectURL = (made) => (blob = made) && "blob:kept";
    const done = new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        blob.text().then((text) => resolve([this.download, text]));
      };
    });
    document.querySelector(query).click();
    return done;
  }, selector);
}

/** Presses a key of the debugger, and waits until the move is over. */
async function move(key) {
  await page.$eval("#run-status", (status) => status.replaceChildren());
  await page.focus("#machine");
  await browser.press(key);
  await visitor.sees("#run-status", /^(paused|finished|waiting|failed)/);
  return (await visitor.text(".current-line")).trim();
}

test("asks for input when the program wants it", async () => {
  await visitor.openProgram("void main(void) { output(1); output(input() + input()); output(input()); }");
  await visitor.sees("#run-status, #output", /^waiting for input\n1\n$/);
  await visitor.retype("#answer", "20\n");
  await visitor.sees("#input", /^20\n$/);
  await visitor.retype("#answer", "22\n");
  await visitor.sees("#output", /^1\n42\n$/);
  await visitor.click("#end-input");
  await visitor.sees("#output .fault", /line 1: run-time error: .*input/);
});

test("steps forwards and back, by line and by instruction", async () => {
  await visitor.openProgram(squares, { tab: "debug" });
  assert.deepEqual([await move("s"), await move("s")], ["int i;", "i = input();"]);
  await move("s");
  assert.equal(await visitor.text("#run-status"), "waiting for input");
  await visitor.retype("#answer", "3\n");
  await visitor.sees(".current-line", /while/);
  assert.equal(await move("n"), "output(square(i));");
  assert.equal(await move("n"), "i = i - 1;");
  assert.equal(await visitor.text("#output"), "9\n");

  const before = await visitor.text(".registers li");
  await move("i");
  assert.notEqual(await visitor.text(".registers li"), before);
  await move("I");
  assert.equal(await visitor.text(".registers li"), before);
  await move("S");
  assert.equal(await visitor.text("#output"), "", "going back takes the output back");
});

test("stops at breakpoints both ways, and labels the stack", async () => {
  await visitor.openProgram(squares, { tab: "debug", input: "3" });
  await visitor.click(".cm-line:nth-child(2)");
  await browser.press("F9");
  for (const n of [3, 2]) {
    assert.equal(await move("c"), "return n * n;");
    assert.match(await visitor.text(".call:first-of-type"), new RegExp(`square at program.cm:2n = ${n}`));
  }
  assert.match(await visitor.text(".call td"), /\d+\nreturn address, to main at program.cm:8[^]*\n2\nparameter n[^]*\n2\nlocal i/);
  await move("C");
  assert.match(await visitor.text(".call:first-of-type"), /n = 3/);
  assert.equal(await move("o"), "output(square(i));");
  await visitor.click(".cm-line:nth-child(2)");
  await browser.press("F9");
  await move("c");
  await visitor.sees("#run-status, #output", /^finished.*\n9\n4\n1\n$/);
});

test("debugs another compiler's .tm file, saved as Windows saves it", async () => {
  await visitor.open("#example=gcd.cm");
  const code = "* mine\n0: LD 6,0(0)\n1: LDC 0,5(0)\n2: ST 0,-1(6)\n3: LDC 1,0(0)\n4: DIV 0,0,1\n";
  await openFile("mine.tm", Buffer.from(`\uFEFF${code.replaceAll("\n", "\r\n")}`, "utf16le"));
  await visitor.sees("#debug-panel:not([hidden]) .row", /DIV/);
  await visitor.click('#debug-code [data-row="3"]');
  assert.equal(await move("c"), "3: LDC 1,0(0)");
  assert.match(await visitor.text("#machine td"), /^\d+\n5\ninstruction 2$/);
  assert.equal(await move("c"), "4: DIV 0,0,1");
  assert.match(await visitor.text("#output .fault"), /division by zero/);
  assert.deepEqual(await downloadedBy("#save"), ["mine.tm", code]);
});

test("downloads the code, and refuses a file that is no text", async () => {
  await visitor.open("#example=gcd.cm&options=--target%3Dllvm");
  const [name, text] = await downloadedBy(".download");
  assert.equal(name, "gcd.ll");
  assert.match(text, /^define .*@main/m);
  await openFile("a.out", Buffer.from([127, 69, 76, 70, 0, 0]));
  await visitor.sees("#announcement", /'a.out' cannot be opened: it is not text/);
  assert.match(await visitor.text(".cm-content"), /int gcd/);
});

test("stops an endless program and a flood, and goes on compiling meanwhile", async () => {
  await visitor.openProgram("void main(void) { while (1) { } }");
  await visitor.sees("#run-status", /^stopped, unfinished/);
  await visitor.click("#run");
  await visitor.sees("#run", /Stop/);
  await visitor.click("#run");
  await visitor.sees("#run-status", /^stopped, unfinished/);
  await visitor.click("#tab-debug");
  await visitor.sees("#run-status", /^paused/);
  await visitor.click('[data-move="continue"]');
  await visitor.sees("#run", /Stop/);
  await visitor.click("#run");
  await visitor.sees("#run-status", /^paused/);

  await visitor.openProgram(`main: function void () = { for (;;) print "${"flood ".repeat(40)}\\n"; }`);
  await visitor.sees("#run-status", /^stopped/);
  await visitor.click("#run");
  await visitor.sees("#run-status", /^stopped for writing too much/);
  assert.match(await visitor.text("#output"), /^… [\d,]+ earlier bytes are not shown[^]{19000,21000}$/);
  await visitor.retype(".cm-content", "void main(void) { output(5); }");
  await visitor.sees("#output", /^5\n$/);
});

test("says so if a program is too large or too deep, and keeps its text", async () => {
  await visitor.open("#example=gcd.cm");
  await openFile("large.cm", `void main(void) { int x; x = 0;\n${"x = x + 1;\n".repeat(50_000)}}`);
  await visitor.sees("#problems", /up to 500,000 characters/);
  await visitor.click("#share");
  await visitor.sees("#announcement", /too large for a link/);

  const deep = `void main(void) { output(${"(".repeat(3000)}1${")".repeat(3000)}); }`;
  await openFile("deep.cm", deep);
  await visitor.sees("#problems", /nest/);
  assert.equal((await downloadedBy("#save"))[1], deep);
  await page.select("#programs", "gcd.cm");
  await visitor.sees("#output", /^21\n$/);
});

test("tells of a worker's crash, keeps the text, and recovers", async () => {
  await visitor.openProgram("void main(void) { output(1); }");
  // Once the passes have been measured, the next message to a worker is the keystroke's.
  await visitor.sees("#cost-summary", /in the end/);
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = postMessage;
      this.dispatchEvent(new ErrorEvent("error", { message: "out of luck", cancelable: true }));
    };
  });
  await visitor.click(".cm-content");
  await browser.press(" ");
  await visitor.sees("#problems", /worker failed \(out of luck\)/);
  assert.match(await visitor.text(".cm-content"), /output\(1\)/);
  await visitor.retype(".cm-content", "void main(void) { output(2); }");
  await visitor.sees("#output", /^2\n$/);
});

test("keeps the program's text as text", async () => {
  const awkward = "</script><img src=x><b>' &amp; é";
  await visitor.openProgram(`main: function void () = { print "${awkward}"; }`, { file: "<img src=x>.cminor", options: "-O0 -- <b>" });
  assert.equal(await visitor.text("#output"), awkward);
  await visitor.click("#show-graph");
  await visitor.sees("#after-graph", /<img src=x>/);
  await visitor.click("#tab-debug");
  await visitor.sees("#machine", /<img src=x>\.cminor/);
  assert.deepEqual(await browser.texts("main img, #output b, #programs img"), []);
});

test("holds the program, its input, the options and the view in its address", async () => {
  await visitor.open("#example=gcd.cm");
  await visitor.retype(".cm-content", "/* π */ void main(void) { output(input() * 3); }");
  await visitor.retype("#input", "14");
  await visitor.click('.levels [value="O1"]');
  await visitor.sees("#output", /^42\n$/);
  await visitor.click('[data-pass="select-instructions"]');
  await visitor.click("#show-graph");
  const hash = await visitor.addressMatches(/graph.*code=/);
  await page.evaluate(() => localStorage.clear());
  await visitor.open(hash);
  await visitor.sees("#output", /^42\n$/);
  await visitor.sees(".cm-content, .pipeline:not([hidden]) .options, #pass-name, #after-graph svg", /^\/\* π .*\n-O1\nselect-instructions\n./);
});

test("keeps work through a reload, a shared link and a damaged one", async () => {
  await visitor.open("#example=gcd.cm");
  await visitor.retype(".cm-content", "void main(void) { output(111); }");
  await visitor.reload();
  await visitor.sees("#output", /^111\n$/);

  await visitor.openProgram("void main(void) { output(222); }", { file: "theirs.cm" });
  await visitor.click(".cm-content");
  await browser.press(" ");
  const hash = await visitor.addressMatches(/v=1.*code=/);
  await visitor.sees("#programs optgroup:first-of-type option", /^theirs\.cm.*\ngcd\.cm/);
  await page.select("#programs", await page.$eval("#programs optgroup option:nth-child(2)", ({ value }) => value));
  await visitor.sees("#output", /^111\n$/);
  await page.evaluate(() => history.back());
  await visitor.sees("#output", /^222\n$/);

  for (const damaged of [hash.slice(0, -25), hash.replace(/code=.{9}/, "code="), hash.replace("v=1", "v=2"), "#example=%"]) {
    await visitor.open(damaged);
    await visitor.sees("#announcement", /This link cannot be opened: \w/);
    await visitor.sees("#output", /^222\n$/);
  }
});

test("opens the links and the stored work of every release", async () => {
  const { links, storage, output } = JSON.parse(readFileSync(join(root, "tests/compatibility/1.1/playground.json"), "utf8"));
  for (const [link, printed] of Object.entries(links)) {
    await visitor.open(link);
    await visitor.sees("#output", new RegExp(`^${printed}$`));
  }
  await page.evaluate((items) => {
    localStorage.clear();
    for (const [key, entry] of Object.entries(items)) localStorage.setItem(key, JSON.stringify(entry));
  }, storage);
  await visitor.open();
  await visitor.sees("#output", new RegExp(`^${output}$`));
});

// This one takes the host away, so it comes last.
test("works without its host once it has been loaded", async () => {
  await visitor.openProgram(readFileSync(join(root, "examples/gcd.cm")), { input: "12 18" });
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  visitor.host.close();
  await visitor.reload();
  await visitor.sees("#output", /^6\n$/);
  await visitor.click("#show-graph");
  await visitor.sees("#after-graph svg", /entry/);
});
