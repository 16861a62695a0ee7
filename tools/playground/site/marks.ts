// What the editor shows beside and behind its lines: breakpoints, steps, and the lines that are lit.
import { type Extension, RangeSet, type RangeValue, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker } from "@codemirror/view";
import { html, rounded } from "../../../driver/report/page/dom.js";

/** Marks on whole lines, which move with their lines as the text is edited. */
export class LineMarks<Mark extends RangeValue> {
  readonly #replace = StateEffect.define<RangeSet<Mark>>();
  readonly field = StateField.define<RangeSet<Mark>>({
    create: () => RangeSet.empty as RangeSet<Mark>,
    update: (marks, { effects, changes }) => effects.find((effect) => effect.is(this.#replace))?.value ?? marks.map(changes),
  });

  /** Lines that the text does not have are passed over. */
  set(view: EditorView, marks: [number, Mark][]): void {
    const { doc } = view.state;
    const ranges = marks.filter(([line]) => hasLine(doc, line)).map(([line, mark]) => mark.range(doc.line(line).from));
    view.dispatch({ effects: this.#replace.of(RangeSet.of(ranges, true)) });
  }

  lines(view: EditorView): number[] {
    const lines = new Set<number>();
    for (const cursor = view.state.field(this.field).iter(); cursor.value; cursor.next()) lines.add(view.state.doc.lineAt(cursor.from).number);
    return [...lines];
  }
}

export const hasLine = (doc: Text, line: number): boolean => line >= 1 && line <= doc.lines;

export class Breakpoint extends GutterMarker {
  override toDOM(): Node {
    return html("span", { class: "dot" });
  }
}

export class StepCount extends GutterMarker {
  constructor(
    private readonly steps: number,
    private readonly most: number,
  ) {
    super();
  }

  override toDOM(): Node {
    const element = html("div", { title: "Instructions that this line executed" }, rounded(this.steps));
    element.style.setProperty("--heat", String(0.45 * Math.sqrt(this.steps / this.most)));
    return element;
  }
}

export const breakpoints = new LineMarks<GutterMarker>();
export const stepCounts = new LineMarks<GutterMarker>();
export const litLine = new LineMarks<Decoration>();
export const currentLine = new LineMarks<Decoration>();

export function markGutters(onBreakpoint: (line: number) => void): Extension {
  const mousedown = (view: EditorView, block: { from: number }) => {
    onBreakpoint(view.state.doc.lineAt(block.from).number);
    return true;
  };
  return [
    [breakpoints, stepCounts, litLine, currentLine].map((marks) => marks.field),
    [litLine, currentLine].map((marks) => EditorView.decorations.from(marks.field)),
    gutter({ class: "steps", markers: (view) => view.state.field(stepCounts.field) }),
    gutter({ class: "breakpoints", markers: (view) => view.state.field(breakpoints.field), renderEmptyElements: true, domEventHandlers: { mousedown } }),
  ];
}
