/** Each claim's verdict, in the gutter. */

import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, gutter, GutterMarker } from "@codemirror/view";
import { element } from "../../../shared/panel/elements";
import type { Claim, ClaimStatus } from "../../../shared/protocol";
import { worstOfEachLine } from "../../../shared/summary";
import { offsetOf } from "./places";

const SIGNS: Record<ClaimStatus, string> = {
  holds: "✓",
  fails: "✗",
  vacuous: "∅",
  unknown: "?",
  unchecked: "–",
  pending: "…",
};

class Mark extends GutterMarker {
  constructor(readonly claim: Claim) {
    super();
  }

  override toDOM(): Node {
    const { status, summary = status } = this.claim;
    return element("span", { class: `mark ${status}`, title: summary }, SIGNS[status]);
  }
}

const setMarks = StateEffect.define<RangeSet<Mark>>();
const marked = StateField.define<RangeSet<Mark>>({
  create: () => RangeSet.empty as RangeSet<Mark>,
  update: (marks, change) =>
    change.effects.find((effect) => effect.is(setMarks))?.value ?? marks.map(change.changes),
});

export const marks: Extension = [
  marked,
  gutter({
    class: "marks",
    markers: (view) => view.state.field(marked),
    domEventHandlers: {
      click(view, line) {
        const { from, value } = view.state.field(marked).iter(line.from);
        const column = value && from === line.from ? value.claim.range.start.character : 0;
        view.dispatch({ selection: { anchor: Math.min(line.to, line.from + column) } });
        return true;
      },
    },
  }),
];

export function showMarks(view: EditorView, claims: Claim[]): void {
  const placed = worstOfEachLine(claims).map((claim) =>
    new Mark(claim).range(offsetOf(view.state.doc, { ...claim.range.start, character: 0 })),
  );
  view.dispatch({ effects: setMarks.of(RangeSet.of(placed, true)) });
}
