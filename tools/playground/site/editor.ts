// The editor of the program's text: CodeMirror, with the compiler's findings marked in it.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { Decoration, drawSelection, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { wording } from "../../../driver/report/page/messages.js";
import type { Problem } from "../../../driver/report/page/model.js";
import { Breakpoint, breakpoints, currentLine, hasLine, litLine, markGutters, StepCount, stepCounts } from "./marks.js";
import { highlighting, type SyntaxName } from "./syntax.js";

export interface EditorEvents {
  edited(text: string): void;
  /** The pointer is on a line, or with 0 on none. */
  pointed(line: number): void;
  /** The cursor has been moved to a line, by a click or by the keys. */
  visited(line: number): void;
  breakpointsChanged(): void;
}

export class Editor {
  readonly #view: EditorView;
  readonly #language = new Compartment();
  #syntax: SyntaxName = "source";
  #lit = 0;

  constructor(
    parent: HTMLElement,
    private readonly events: EditorEvents,
  ) {
    this.#view = new EditorView({ parent });
    this.#view.dom.addEventListener("mouseleave", () => events.pointed(0));
    this.#view.dom.addEventListener("mousemove", ({ clientY }) => {
      const height = clientY - this.#view.documentTop;
      const block = this.#view.lineBlockAtHeight(height);
      events.pointed(height <= block.bottom ? this.#lineAt(block.from) : 0);
    });
  }

  /** With a new history, so that undoing cannot bring one program's text into another. */
  open(text: string): void {
    this.#lit = 0;
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions() }));
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  setSyntax(name: SyntaxName): void {
    if (name === this.#syntax) return;
    this.#syntax = name;
    this.#view.dispatch({ effects: this.#language.reconfigure(highlighting(name)) });
  }

  showProblems(problems: Problem[]): void {
    const { state } = this.#view;
    const diagnostics = problems.filter(({ line }) => hasLine(state.doc, line)).map((problem): Diagnostic => {
      const line = state.doc.line(problem.line);
      const from = Math.min(line.from + (problem.column > 0 ? problem.column - 1 : Math.max(line.text.search(/\S/), 0)), line.to);
      const to = problem.column > 0 ? Math.max(state.wordAt(from)?.to ?? 0, Math.min(from + 1, line.to)) : line.to;
      const severity = problem.kind === "note" ? "info" : problem.kind === "warning" ? "warning" : "error";
      return { from, to, severity, message: wording(problem) };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  showSteps(byLine: [number, number][]): void {
    const most = byLine.reduce((largest, [, steps]) => Math.max(largest, steps), 0);
    stepCounts.set(this.#view, byLine.filter(([, steps]) => steps > 0).map(([line, steps]) => [line, new StepCount(steps, most)]));
  }

  /** 0 for none, as for the next two. */
  light(line: number): void {
    if (line === this.#lit) return;
    this.#lit = line;
    litLine.set(this.#view, [[line, Decoration.line({ class: "lit-line" })]]);
  }

  showCurrent(line: number): void {
    currentLine.set(this.#view, [[line, Decoration.line({ class: "current-line" })]]);
    this.reveal(line);
  }

  reveal(line: number): void {
    const { doc } = this.#view.state;
    if (!hasLine(doc, line)) return;
    const { top, bottom } = this.#view.lineBlockAt(doc.line(line).from);
    const scroller = this.#view.scrollDOM;
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) scroller.scrollTop = top - scroller.clientHeight / 3;
  }

  goTo(line: number): void {
    const { doc } = this.#view.state;
    if (!hasLine(doc, line)) return;
    this.#view.dispatch({ selection: { anchor: doc.line(line).from }, scrollIntoView: true });
    this.#view.focus();
  }

  get breakpoints(): number[] {
    return breakpoints.lines(this.#view);
  }

  toggleBreakpoint(line: number): void {
    const others = this.breakpoints.filter((each) => each !== line);
    const lines = others.length < this.breakpoints.length ? others : [...others, line];
    breakpoints.set(this.#view, lines.map((each) => [each, new Breakpoint()]));
    this.events.breakpointsChanged();
  }

  #lineAt(position: number): number {
    return this.#view.state.doc.lineAt(position).number;
  }

  #onUpdate({ docChanged, selectionSet, state }: ViewUpdate): void {
    // The listeners may change the editor, which CodeMirror does not allow in the middle of an update.
    if (docChanged) queueMicrotask(() => this.events.edited(state.doc.toString()));
    else if (selectionSet) queueMicrotask(() => this.events.visited(this.#lineAt(state.selection.main.head)));
  }

  #extensions(): Extension {
    const toggleAtCursor = () => {
      this.toggleBreakpoint(this.#lineAt(this.#view.state.selection.main.head));
      return true;
    };
    // The page runs the program at Ctrl-Enter.
    const usualKeys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
    return [
      markGutters((line) => this.toggleBreakpoint(line)),
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      drawSelection(),
      bracketMatching(),
      indentUnit.of("    "),
      this.#language.of(highlighting(this.#syntax)),
      keymap.of([{ key: "F9", run: toggleAtCursor }, ...usualKeys, ...historyKeymap, ...searchKeymap, ...lintKeymap, indentWithTab]),
      EditorView.contentAttributes.of({ "aria-label": "The program. Escape and then Tab leaves it.", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.#onUpdate(update)),
    ];
  }
}
