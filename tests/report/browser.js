// One tab of a headless browser, worked as a reader would work it.
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import puppeteer from "puppeteer-core";

export class Browser {
  /** @type {string[]} Uncaught exceptions, console errors, and requests for anything but a file or the host. */
  problems = [];
  /** The address of the one host that the page may ask. */
  host = "file:";

  /** @param {string} program Chromium or Firefox. */
  static async launch(program) {
    const isFirefox = /firefox/i.test(program);
    // Chromium does not start as root with its sandbox.
    const args = !isFirefox && process.getuid?.() === 0 ? ["--no-sandbox"] : [];
    const browser = await puppeteer.launch({ browser: isFirefox ? "firefox" : "chrome", executablePath: program, args, timeout: 120_000 });
    return new Browser(await browser.newPage());
  }

  /** @param {import("puppeteer-core").Page} page */
  constructor(page) {
    this.page = page;
    page.on("pageerror", (error) => this.problems.push(String(error)));
    page.on("console", (message) => message.type() === "error" && this.problems.push(message.text()));
    page.on("request", (request) => {
      const isLocal = /^(data|about|blob):/.test(request.url()) || request.url().startsWith(this.host);
      if (!isLocal) this.problems.push(request.url());
    });
  }

  /** @param {string} path */
  async open(path, { width = 1500, height = 900, hash = "" } = {}) {
    await this.page.setViewport({ width, height });
    await this.page.goto(pathToFileURL(path).href + hash);
  }

  /**
   * Runs a function in the page, once the page has been drawn.
   * @template Result
   * @param {(argument: any) => Result} action
   * @param {unknown} [argument]
   */
  async evaluate(action, argument) {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    return this.page.evaluate(action, argument);
  }

  /** @param {string} selector */
  texts(selector) {
    return this.evaluate((query) => [...document.querySelectorAll(query)].map((node) => String(node.textContent)), selector);
  }

  /** @param {string} selector */
  async point(selector) {
    const { x, y } = await this.evaluate((query) => {
      const node = document.querySelector(query);
      node.scrollIntoView({ block: "nearest" });
      const { left, top, height } = node.getBoundingClientRect();
      return { x: left + 5, y: top + height / 2 };
    }, selector);
    await this.page.mouse.move(x, y);
  }

  /** @param {string} selector */
  async click(selector) {
    await this.point(selector);
    await this.page.mouse.down();
    await this.page.mouse.up();
  }

  /** @param {...string} keys */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(/** @type {import("puppeteer-core").KeyInput} */ (key));
  }

  /** What axe finds against WCAG 2.1 AA and its own best practices, in the page as it stands. */
  async accessibilityFaults() {
    await this.page.evaluate(axe.source);
    const { violations } = await this.evaluate(() => /** @type {typeof axe} */ (Reflect.get(window, "axe")).run({ preload: false }));
    return violations.flatMap(({ id, nodes }) => nodes.map(({ target, any }) => `${id}: ${target} ${any[0]?.message ?? ""}`));
  }

  back() {
    return this.evaluate(
      () =>
        new Promise((resolve) => {
          addEventListener("hashchange", () => resolve(true), { once: true });
          history.back();
        }),
    );
  }

  close() {
    return this.page.browser().close();
  }
}
