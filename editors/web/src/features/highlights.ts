/** Lights up every term in the class of the one at the cursor. */

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { DocumentHighlight } from "vscode-languageserver-protocol";
import { positionOf, spanOf } from "./places";
import type { Session } from "../session";

const PAUSE_MS = 120;
const MARK = Decoration.mark({ class: "same-class" });

const light = StateEffect.define<DecorationSet>();
const lit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, change) =>
    change.effects.find((effect) => effect.is(light))?.value ??
    (change.docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export function highlights(session: Session): Extension {
  let request = new AbortController();

  async function ask(view: EditorView, signal: AbortSignal): Promise<void> {
    const { doc, selection } = view.state;
    const position = positionOf(doc, selection.main.head);
    const method = "textDocument/documentHighlight";
    const found = await session
      .ask<DocumentHighlight[]>(method, { position }, signal)
      .catch(() => null);
    if (signal.aborted) return;
    const spans = (found ?? []).map(({ range }) => spanOf(doc, range));
    const marks = spans.filter(({ from, to }) => from < to).map((s) => MARK.range(s.from, s.to));
    view.dispatch({ effects: light.of(Decoration.set(marks, true)) });
  }

  const following = EditorView.updateListener.of(({ view, docChanged, selectionSet }) => {
    if (!docChanged && !selectionSet) return;
    request.abort();
    if (docChanged) return;
    const { signal } = (request = new AbortController());
    setTimeout(() => signal.aborted || void ask(view, signal), PAUSE_MS);
  });
  return [lit, following];
}
