// One pipeline's line at the top: its level, its target and its options, and the steps and size that they give.
import { byId, exact, html } from "../../../driver/report/page/dom.js";
import type { Description } from "../src/protocol.js";
import { firstError, isForTm } from "./build.js";
import type { Trial } from "./experiment.js";
import { downloadCode } from "./files.js";
import { passesOf, targetOf, withLevel, withValue } from "./options.js";

const stepsOf = (trial: Trial | undefined): number | undefined => {
  const state = trial?.execution.state;
  return trial && isForTm(trial.build) && state?.status === "ended" && !state.fault ? state.steps : undefined;
};

/** Against pipeline A's, if this is B's. */
function drawFigure(value: number | null | undefined, unit: string, base: number | null | undefined): (Node | string)[] {
  if (value === undefined || value === null) return [html("b", {}, "–"), ` ${unit}`];
  const ratio = base && value !== base ? html("small", { class: value < base ? "good" : "bad" }, ` ×${(value / base).toFixed(2)}`) : "";
  return [html("b", {}, exact(value)), ` ${unit}`, ratio];
}

export class PipelineBar {
  readonly element = (byId("pipeline-bar") as HTMLTemplateElement).content.firstElementChild?.cloneNode(true) as HTMLElement;
  readonly #line = this.#part<HTMLInputElement>("options");
  readonly #target = this.#part<HTMLSelectElement>("target");
  readonly #levels: HTMLButtonElement[];
  #trial: Trial | undefined;

  constructor(compiler: Description, name: string, onChange: (options: string) => void) {
    this.element.ariaLabel = `Pipeline ${name}`;
    this.#part("badge").textContent = name;
    this.#levels = compiler.levels.map((level) => {
      const title = compiler.groups.find((group) => group.name === level)?.summary;
      const button = html("button", { type: "button", value: level, title }, `-${level}`) as HTMLButtonElement;
      button.addEventListener("click", () => onChange(withLevel(this.#line.value, level)));
      return button;
    });
    this.#part("levels").append(...this.#levels);
    this.#target.append(...compiler.targets.map((target) => new Option(target.name)));
    this.#target.addEventListener("change", () => {
      onChange(withValue(this.#line.value, "--target=", this.#target.value === "tm" ? undefined : this.#target.value));
    });
    this.#line.addEventListener("input", () => onChange(this.#line.value));
    this.#part("download").addEventListener("click", () => this.#trial && downloadCode(this.#trial.build));
  }

  showOptions(options: string): void {
    if (this.#line.value !== options) this.#line.value = options;
    this.#target.value = targetOf(options);
    for (const button of this.#levels) button.ariaPressed = String(String(passesOf(options)) === button.value);
  }

  /** The steps of the run before stay until there are new ones, so that they do not blink at a keystroke. */
  showResult(trial: Trial, base: Trial | undefined): void {
    const { build, execution } = trial;
    this.#trial = trial;
    this.#part<HTMLButtonElement>("download").disabled = build.code === null;
    // An error that has no line may be the options' fault, and the eye is here.
    const complaint = build.passes ? "" : firstError(build);
    this.#part("complaint").textContent = build.problems[0]?.line === 0 ? complaint : "";
    this.#part("size").replaceChildren(...drawFigure(build.size, "words", base?.build.size));
    if (execution.progress) this.#part("steps").replaceChildren(...drawFigure(stepsOf(trial), "steps", stepsOf(base)));
  }

  #part<Part extends HTMLElement = HTMLElement>(name: string): Part {
    return this.element.querySelector(`.${name}`) as Part;
  }
}
