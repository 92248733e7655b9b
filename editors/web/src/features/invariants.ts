/** The invariants that the server has inferred, shown at their loops. */

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../../../shared/panel/elements";
import type { Inferred } from "../../../shared/protocol";
import { offsetOf } from "./places";

const TITLE = "Inferred and proved. A quick fix on this line writes them in.";

class Hint extends WidgetType {
  constructor(readonly text: string) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.text === this.text;
  }

  override toDOM(): HTMLElement {
    // The style sheet draws it, so that it is no part of the text to find or copy.
    return element("span", { class: "inferred", title: TITLE, "data-text": this.text });
  }
}

const setHints = StateEffect.define<DecorationSet>();

const hints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, change) =>
    change.effects.find((effect) => effect.is(setHints))?.value ?? shown.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export const invariants: Extension = hints;

export function showInvariants(view: EditorView, loops: Inferred[]): void {
  const placed = loops.map(({ position, invariants }) => {
    const widget = new Hint(invariants.map((each) => `invariant ${each}`).join("  "));
    return Decoration.widget({ widget, side: 1 }).range(offsetOf(view.state.doc, position));
  });
  view.dispatch({ effects: setHints.of(Decoration.set(placed, true)) });
}
