/** Colours, brackets and comments, from the files that VS Code has them from. */

import { EditorState, type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin } from "@codemirror/view";
import configuration from "../../../vscode/language-configuration.json";
import { classesOf, tokensOf } from "./grammar";

/** A longer line is left plain. */
const LONGEST = 10_000;

function colours({ state: { doc }, viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (let place = viewport.from; place < viewport.to;) {
    const line = doc.lineAt(place);
    for (const { from, to, scope } of line.length > LONGEST ? [] : tokensOf(line.text)) {
      marks.add(line.from + from, line.from + to, Decoration.mark({ class: classesOf(scope) }));
    }
    place = line.to + 1;
  }
  return marks.finish();
}

const colouring = ViewPlugin.define(
  (view) => ({
    marks: colours(view),
    update({ docChanged, viewportChanged }) {
      if (docChanged || viewportChanged) this.marks = colours(view);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

/** A line without its comment. */
export function codeOf(line: string): string {
  return line.replace(/(#|\/\/).*/s, "");
}

const data = EditorState.languageData.of(({ doc }, place) => {
  const line = doc.lineAt(place);
  const isInComment = place - line.from > codeOf(line.text).length;
  return [
    {
      commentTokens: { line: configuration.comments.lineComment },
      closeBrackets: { brackets: isInComment ? [] : ["(", "["], before: ")]};," },
      indentOnInput: /^\s*[{}]$/,
      wordChars: "'′’‘´″‴⁗",
    },
  ];
});

export const language: Extension = [colouring, data];
