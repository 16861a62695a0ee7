// Colours for the editor. They need only be roughly right: what a text means is for the compiler to say.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface Syntax {
  /** A comment that runs to the end of the line, from where it starts. */
  lineComment?: { start: string; pattern: RegExp };
  blockComment?: { open: string; close: string };
  keyword: RegExp;
  label?: RegExp;
}

const syntaxes = {
  source: {
    lineComment: { start: "//", pattern: /^\/\/.*/ },
    blockComment: { open: "/*", close: "*/" },
    keyword:
      /^(if|else|while|for|return|break|continue|const|int|void|bool|char|float|double|function|array|carray|integer|boolean|string|auto|print|read|write|exit|true|false)\b/,
  },
  tiny: { blockComment: { open: "{", close: "}" }, keyword: /^(if|then|else|end|repeat|until|read|write)\b/ },
  tac: { lineComment: { start: ";", pattern: /^[;@].*/ }, keyword: /^[a-z_]+(?= [^=]|$)(?! *(->|,))/, label: /^[\w.]+:/ },
  tm: { lineComment: { start: "*", pattern: /^[*a-z].*/ }, keyword: /^[A-Z]{2,5}\b/, label: /^\d+:/ },
} satisfies Record<string, Syntax>;

export type SyntaxName = keyof typeof syntaxes;

function nextToken(syntax: Syntax, stream: StringStream, state: { inComment: boolean }): string | null {
  const { lineComment, blockComment, keyword, label } = syntax;
  if (blockComment && (state.inComment || stream.match(blockComment.open))) {
    state.inComment = !stream.skipTo(blockComment.close);
    if (state.inComment) stream.skipToEnd();
    else stream.match(blockComment.close);
    return "comment";
  }
  if (lineComment && stream.match(lineComment.pattern)) return "comment";
  if (label && stream.match(label)) return "labelName";
  if (stream.match(keyword)) return "keyword";
  if (stream.match(/^("(\\.|[^"])*"?|'(\\.|[^'])'|\d[\w.]*)/)) return "literal";
  if (!stream.match(/^[\w.]+/)) stream.next();
  return null;
}

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.literal, class: "literal" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.labelName, class: "label" },
]);

export function highlighting(name: SyntaxName): Extension {
  const syntax: Syntax = syntaxes[name];
  const language = StreamLanguage.define({
    startState: () => ({ inComment: false }),
    token: (stream, state) => nextToken(syntax, stream, state),
    languageData: { commentTokens: { line: syntax.lineComment?.start, block: syntax.blockComment } },
  });
  return [language, syntaxHighlighting(colours)];
}
