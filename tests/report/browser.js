// Drives one tab of headless Chromium over its DevTools pipe, so that the test needs nothing from npm.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"].map((what) => `--disable-${what}`);

export class Browser {
  /** @type {string[]} Uncaught exceptions, console errors, and requests for anything but a file. */
  problems = [];
  /** @type {Map<number | string, (message: any) => void>} By the id of a call or the name of an event. */
  #waiting = new Map();
  #calls = 0;
  /** @type {string | undefined} */
  #session;
  #profile = mkdtempSync(join(tmpdir(), "cminus-browser-"));
  #process;

  /** @param {string} program */
  constructor(program) {
    const flags = ["--headless", "--remote-debugging-pipe", "--no-first-run", `--user-data-dir=${this.#profile}`, ...quiet];
    if (process.getuid?.() === 0) flags.push("--no-sandbox"); // Chromium does not start as root with its sandbox.
    this.#process = spawn(program, flags, { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
    let unfinished = "";
    /** @type {import("node:stream").Readable} */ (this.#process.stdio[4]).setEncoding("utf8").on("data", (chunk) => {
      const messages = (unfinished + chunk).split("\0");
      unfinished = messages.pop() ?? "";
      for (const message of messages) this.#receive(JSON.parse(message));
    });
  }

  /** @param {{id?: number, method: string, params: any}} message */
  #receive(message) {
    const { id, method, params } = message;
    this.#waiting.get(id ?? method)?.(message);
    if (method === "Runtime.exceptionThrown") this.problems.push(params.exceptionDetails.exception.description);
    if (method === "Log.entryAdded" && params.entry.level === "error") this.problems.push(params.entry.text);
    if (method === "Network.requestWillBeSent" && !/^(file|data):/.test(params.request.url)) {
      this.problems.push(params.request.url);
    }
  }

  /** @type {(method: string, params?: object) => Promise<any>} */
  call = (method, params = {}) =>
    new Promise((resolve, reject) => {
      const id = ++this.#calls;
      this.#waiting.set(id, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      const pipe = /** @type {import("node:stream").Writable} */ (this.#process.stdio[3]);
      pipe.write(`${JSON.stringify({ id, method, params, sessionId: this.#session })}\0`);
    });

  /** @param {string} path */
  async open(path, width = 1500, height = 900) {
    if (!this.#session) {
      const { targetId } = await this.call("Target.createTarget", { url: "about:blank" });
      this.#session = (await this.call("Target.attachToTarget", { targetId, flatten: true })).sessionId;
      for (const domain of ["Page", "Runtime", "Log", "Network"]) await this.call(`${domain}.enable`);
    }
    await this.call("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false });
    const loaded = new Promise((resolve) => this.#waiting.set("Page.loadEventFired", resolve));
    await this.call("Page.navigate", { url: pathToFileURL(path).href });
    await loaded;
  }

  /**
   * Runs a function in the page, once the page has been drawn.
   * @template Result
   * @param {(argument: any) => Result} action
   * @param {unknown} [argument]
   * @returns {Promise<Result>}
   */
  async evaluate(action, argument) {
    const expression = `new Promise(requestAnimationFrame).then(() => (${action})(${JSON.stringify(argument)}))`;
    const { result, exceptionDetails } = await this.call("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
    if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
    return result.value;
  }

  /** @param {string} selector */
  texts(selector) {
    return this.evaluate((query) => [...document.querySelectorAll(query)].map((node) => String(node.textContent)), selector);
  }

  /** @param {string} selector */
  async point(selector) {
    const place = await this.evaluate((query) => {
      const node = document.querySelector(query);
      node.scrollIntoView({ block: "nearest" });
      const { left, top, height } = node.getBoundingClientRect();
      return { x: left + 5, y: top + height / 2 };
    }, selector);
    await this.call("Input.dispatchMouseEvent", { type: "mouseMoved", ...place });
    return place;
  }

  /** @param {string} selector */
  async click(selector) {
    const place = await this.point(selector);
    for (const type of ["mousePressed", "mouseReleased"]) {
      await this.call("Input.dispatchMouseEvent", { type, ...place, button: "left", clickCount: 1 });
    }
  }

  /** @param {...string} keys */
  async press(...keys) {
    for (const key of keys) {
      await this.call("Input.dispatchKeyEvent", { type: "keyDown", key, text: key.length === 1 ? key : "" });
      await this.call("Input.dispatchKeyEvent", { type: "keyUp", key });
    }
  }

  async close() {
    this.#process.kill();
    await once(this.#process, "close");
    // Its helper processes may write there for a moment longer. Unlike `rmSync`, this looks again at each retry.
    await rm(this.#profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
