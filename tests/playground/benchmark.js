// Usage: node tests/playground/benchmark.js [BROWSER]
// Measures the playground in a browser: its download, the time from a keystroke to new dumps, and its simulator against
// the native switch loop. It needs tools/playground/build, tools/quickstart and `npm ci --prefix tests/report`.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { native, root } from "./places.js";
import { Visitor } from "./visitor.js";

const bench = join(root, "tests/bench");
const row = (name, ...cells) => console.log(name.padEnd(24) + cells.map((cell) => String(cell).padStart(12)).join(""));
const median = (numbers) => numbers.toSorted((one, other) => one - other)[numbers.length >> 1];
const mean = (numbers) => Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

async function measureDownload(visitor) {
  await visitor.open();
  const bytes = [...visitor.sent].filter(([name]) => !/^(graphviz|offline|licences)/.test(name)).reduce((sum, [, size]) => sum + size, 0);
  console.log(`${(bytes / 1e6).toFixed(2)} MB, with gzip, before the first result\n`);
}

/** In the page: from the next key's event to the frame that shows the new dumps, over which the time of the pass is written. */
function timeNextKey() {
  window.keystroke = new Promise((resolve) => {
    const onKey = ({ timeStamp }) => {
      const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now() - timeStamp));
      });
      observer.observe(document.querySelector("#pass-figures"), { childList: true });
    };
    addEventListener("keydown", onKey, { once: true, capture: true });
  });
}

/** The longest benchmarks, brought up to 100 lines with further functions. Typing is at the end, in a comment. */
async function measureTyping(visitor) {
  row("keystroke to dumps, ms", "lines", "-O0", "-O1", "-O2");
  for (const name of ["dijkstra.cm", "sorts.cm", "life.cm"]) {
    let text = readFileSync(join(bench, name), "utf8");
    for (let i = 0; text.split("\n").length <= 100; i++) {
      const helper = `helper${"abcdefghijklmnopqrstuvwxyz"[i]}`;
      text = text.replace(/^void main.*\{\n(.*;\n)*?(?=.*input\(\))/m, (head) => `int ${helper}(int n) {\n    if (n > ${i}) return n / 2;\n    return n;\n}\n${head}    output(${helper}(${i + 7}));\n`);
    }
    const medians = [];
    for (const level of ["-O0", "-O1", "-O2"]) {
      await visitor.openProgram(`${text}/*  */`, { file: name, options: level, input: /(?<!-)input:(.*?)(\*\/|$)/m.exec(text)[1] });
      await visitor.sees("#cost-summary", /in the end/);
      await visitor.click(".cm-content");
      await visitor.withControl("End");
      await visitor.browser.press("ArrowLeft", "ArrowLeft", "ArrowLeft");
      const times = [];
      for (let key = 0; key < 21; key++) {
        await visitor.page.evaluate(timeNextKey);
        await visitor.browser.press("x");
        times.push(await visitor.page.evaluate(() => window.keystroke));
        await new Promise((resolve) => setTimeout(resolve, 150));
      }
      medians.push(median(times).toFixed(0));
    }
    row(name, text.split("\n").length - 1, ...medians);
  }
}

/** In the page: from a click on Run until the program has finished. */
function timeRun() {
  const [status, started] = [document.querySelector("#run-status"), performance.now()];
  document.querySelector("#run").click();
  return new Promise((resolve) => {
    new MutationObserver(() => status.textContent.startsWith("finished") && resolve(performance.now() - started)).observe(status, { childList: true });
  });
}

async function measureSimulator(visitor, folder) {
  const [loop, code] = [join(folder, "switch"), join(folder, "program.tm")];
  execFileSync("gcc", ["-O2", "-w", "-fwrapv", "-o", loop, join(root, "tools/speed/switch_loop.c")]);
  console.log();
  row("simulation, ms", "switch loop", "playground", "ratio");
  const ratios = [];
  for (const name of readdirSync(bench).filter((each) => each.endsWith(".cm"))) {
    const input = /large-input:(.*?)(\*\/|$)/m.exec(readFileSync(join(bench, name), "utf8"))?.[1];
    if (!input) continue;
    execFileSync(native("cminus"), ["-o", code, join(bench, name)]);
    await visitor.openProgram(readFileSync(code), { file: "program.tm", input });
    await visitor.sees("#run-status", /^(finished|stopped)/);
    const [theirs, ours] = [[], []];
    let expected = "";
    for (let run = 0; run < 2; run++) {
      const started = performance.now();
      expected = spawnSync(loop, [code], { input, encoding: "utf8" }).stdout;
      theirs.push(performance.now() - started);
      ours.push(await visitor.page.evaluate(timeRun));
    }
    if (!(await visitor.text("#output")).endsWith(expected.slice(-1000))) throw new Error(`${name} prints something else`);
    ratios.push(Math.min(...theirs) / Math.min(...ours));
    row(name, Math.min(...theirs).toFixed(0), Math.min(...ours).toFixed(0), ratios.at(-1).toFixed(2));
  }
  row("mean", "", "", mean(ratios).toFixed(2));
}

const folder = mkdtempSync(join(tmpdir(), "cminus-benchmark-"));
const visitor = await Visitor.arrive(execFileSync("which", [process.argv[2] ?? "chromium"], { encoding: "utf8" }).trim());
try {
  await measureDownload(visitor);
  await measureTyping(visitor);
  await measureSimulator(visitor, folder);
} finally {
  await visitor.leave();
  rmSync(folder, { recursive: true });
}
