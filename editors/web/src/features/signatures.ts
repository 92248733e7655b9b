/** The parameters of the procedure or `let` whose arguments are being typed. */

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, showTooltip, type Tooltip } from "@codemirror/view";
import type { SignatureHelp } from "vscode-languageserver-protocol";
import { element } from "../../../shared/panel/elements";
import { positionOf } from "./places";
import type { Session } from "../session";

const setSignature = StateEffect.define<Tooltip | null>();
export const closeSignature = setSignature.of(null);
const signature = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, change) {
    const effect = change.effects.find((each) => each.is(setSignature));
    if (effect) return effect.value;
    return shown && change.docChanged ? { ...shown, pos: change.changes.mapPos(shown.pos) } : shown;
  },
  provide: (field) => showTooltip.from(field),
});

/** It opens at a call's bracket or comma, and follows the cursor until that leaves the call. */
export function signatures(session: Session): Extension {
  let request: AbortController | undefined;

  async function ask(view: EditorView, signal: AbortSignal): Promise<void> {
    const { head } = view.state.selection.main;
    const position = positionOf(view.state.doc, head);
    const help = await session
      .ask<SignatureHelp>("textDocument/signatureHelp", { position }, signal)
      .catch(() => null);
    if (signal.aborted) return;
    const dom = help && draw(help);
    if (!dom) request = undefined;
    view.dispatch({
      effects: setSignature.of(dom && { pos: head, above: true, create: () => ({ dom }) }),
    });
  }

  const following = EditorView.updateListener.of(
    ({ view, state, docChanged, selectionSet, transactions }) => {
      if (!docChanged && !selectionSet) return;
      const { head } = state.selection.main;
      const isTyped = transactions.some((change) => change.isUserEvent("input"));
      if (!request && !(isTyped && /[(,]/.test(state.sliceDoc(head - 1, head)))) return;
      request?.abort();
      const { signal } = (request = new AbortController());
      // By then the server has been sent this edit.
      queueMicrotask(() => void ask(view, signal));
    },
  );
  const close = (view: EditorView) => {
    request?.abort();
    request = undefined;
    view.dispatch({ effects: closeSignature });
  };
  const closing = EditorView.domEventObservers({
    keydown: ({ key }, view) => key === "Escape" && close(view),
    mousedown: (_, view) => close(view),
  });
  return [signature, following, closing];
}

function draw({ signatures: [first], activeParameter }: SignatureHelp): HTMLElement | null {
  if (!first) return null;
  const { label, parameters = [] } = first;
  const [from, to] = (parameters[activeParameter ?? 0]?.label ?? [0, 0]) as [number, number];
  const active = element("b", {}, label.slice(from, to));
  return element("div", { class: "signature" }, label.slice(0, from), active, label.slice(to));
}
