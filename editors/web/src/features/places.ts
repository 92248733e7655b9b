/** Between LSP's lines and columns, and the editor's offsets. Both count UTF-16 units. */

import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Position, Range } from "vscode-languageserver-protocol";
import { focusEditor } from "../page";

export interface Span {
  from: number;
  to: number;
}

export function positionOf(doc: Text, offset: number): Position {
  const line = doc.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function offsetOf(doc: Text, position: Position): number {
  if (position.line >= doc.lines) return doc.length;
  const line = doc.line(position.line + 1);
  return Math.min(line.to, line.from + position.character);
}

export function rangeOf(doc: Text, { from, to }: Span): Range {
  return { start: positionOf(doc, from), end: positionOf(doc, to) };
}

export function spanOf(doc: Text, { start, end }: Range): Span {
  return { from: offsetOf(doc, start), to: offsetOf(doc, end) };
}

export function select(view: EditorView, range: Range): void {
  const { from, to } = spanOf(view.state.doc, range);
  view.dispatch({
    selection: { anchor: to, head: from },
    effects: EditorView.scrollIntoView(from, { yMargin: 40 }),
  });
  focusEditor();
}
