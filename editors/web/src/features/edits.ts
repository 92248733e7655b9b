/** The server's edits as changes to the editor's text, and the commands that wait for the server. */

import { isolateHistory } from "@codemirror/commands";
import { diff } from "@codemirror/merge";
import type { ChangeSpec, EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Location, TextEdit, WorkspaceEdit } from "vscode-languageserver-protocol";
import { dismiss, notify } from "../page";
import { positionOf, select, type Span, spanOf } from "./places";
import { type Session, textDocument } from "../session";

/** Past this many changed characters in one span, `diff` settles for coarser changes. */
const SCAN_LIMIT = 2000;

/** Replaces a span by changing only what differs, so that a cursor within it keeps its place. */
export function changesTo(state: EditorState, { from, to }: Span, text: string): ChangeSpec {
  const wanted = state.toText(text).toString();
  return diff(state.sliceDoc(from, to), wanted, { scanLimit: SCAN_LIMIT }).map((change) => ({
    from: from + change.fromA,
    to: from + change.toA,
    insert: wanted.slice(change.fromB, change.toB),
  }));
}

/** Makes edits, which must be for the text as it is now, as one step to undo. */
export function applyEdits(view: EditorView, edits: TextEdit[]): void {
  const { state } = view;
  view.dispatch({
    changes: edits.map(({ range, newText }) => changesTo(state, spanOf(state.doc, range), newText)),
    annotations: isolateHistory.of("full"),
    scrollIntoView: true,
  });
}

export function editsIn(edit: WorkspaceEdit | undefined): TextEdit[] {
  return edit?.changes?.[textDocument.uri] ?? [];
}

export async function format(session: Session, view: EditorView): Promise<void> {
  const { doc } = view.state;
  dismiss("command");
  try {
    const options = { tabSize: 2, insertSpaces: true };
    const edits = await session.ask<TextEdit[]>("textDocument/formatting", { options });
    if (edits) applyEdits(view, edits);
    else if (view.state.doc !== doc)
      notify("command", "Not formatted: the text changed meanwhile.");
  } catch (error) {
    notify("command", `Not formatted: ${(error as Error).message}`);
  }
}

/** A late answer does not take the cursor from where the user has gone. */
export async function goToDefinition(session: Session, view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const position = positionOf(doc, selection.main.head);
  const found = await session
    .ask<Location>("textDocument/definition", { position })
    .catch(() => null);
  if (!found || !view.hasFocus || !view.state.selection.eq(selection)) return;
  select(view, { start: found.range.start, end: found.range.start });
}
