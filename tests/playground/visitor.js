// A visitor to the playground, which is served on this computer for as long as the visit lasts.
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { host } from "../../tools/playground/scripts/host.js";
import { Browser } from "../report/browser.js";
import { built } from "./places.js";

const patience = { timeout: 60_000, polling: 50 };

// Firefox says this of a worker that is still loading when its page is left. One that a page needs and cannot load is
// reported on the page.
const cancelledWorker = /Failed to load ‘\S+\/worker-\w+\.js’\. A ServiceWorker intercepted/;

export class Visitor {
  /** The bytes that the host has sent, by the file's name. */
  sent = new Map();

  static async arrive(program = process.env.TEST_BROWSER) {
    const visitor = new Visitor();
    visitor.host = await host(join(built, "site"), 0, (name, bytes) => visitor.sent.set(name, bytes));
    visitor.browser = await Browser.launch(program);
    visitor.browser.host = visitor.host.address;
    visitor.page = visitor.browser.page;
    visitor.page.setDefaultTimeout(patience.timeout);
    return visitor;
  }

  /** As a new page, and in a folder of the host. It waits until the program has been compiled and has had a run. */
  async open(hash = "", { width = 1440, height = 900 } = {}) {
    await this.page.setViewport({ width, height });
    await this.page.goto("about:blank");
    await this.page.goto(`${this.host.address}a-course/${hash}`);
    await this.sees("#run-status", /./);
  }

  /** A program of the test's own, by a link made as the manual describes. */
  async openProgram(text, fields = {}) {
    await this.open(`#${new URLSearchParams({ code: deflateSync(text).toString("base64url"), ...fields })}`);
  }

  async reload() {
    await this.page.reload();
    await this.sees("#run-status", /./);
  }

  async text(selector) {
    return (await this.browser.texts(selector)).join("\n");
  }

  /** Waits until the elements' text, or their value, matches. */
  async sees(selector, pattern) {
    const matches = (query, source) => {
      const texts = [...document.querySelectorAll(query)].map((node) => (node.matches("input, textarea") ? node.value : node.textContent));
      return new RegExp(source).test(texts.join("\n"));
    };
    try {
      await this.page.waitForFunction(matches, patience, selector, pattern.source);
    } catch (error) {
      throw new Error(`${selector} never matched ${pattern}; it holds: ${(await this.text(selector)).slice(0, 500)}`, { cause: error });
    }
  }

  async addressMatches(pattern) {
    await this.page.waitForFunction((source) => new RegExp(source).test(location.hash), patience, pattern.source);
    return this.page.evaluate(() => location.hash);
  }

  /** A locator tries again if the element is redrawn under it. */
  async click(selector) {
    await this.page.locator(selector).click();
  }

  async withControl(key) {
    await this.page.keyboard.down("Control");
    await this.page.keyboard.press(key);
    await this.page.keyboard.up("Control");
  }

  /** Replaces all the text of the editor or of a field, by typing. */
  async retype(selector, text) {
    await this.page.focus(selector);
    await this.withControl("a");
    await this.page.keyboard.type(text);
  }

  /** The figure on a pipeline's line, once there is one. */
  async figure(pipeline, name) {
    const selector = `[aria-label="Pipeline ${pipeline}"] .${name} b`;
    await this.sees(selector, /\d/);
    return Number((await this.text(selector)).replaceAll(",", ""));
  }

  /** What has gone wrong in the browser since the last call. */
  takeProblems() {
    return this.browser.problems.splice(0).filter((problem) => !cancelledWorker.test(problem));
  }

  async leave() {
    await this.browser.close();
    this.host.close();
  }
}
