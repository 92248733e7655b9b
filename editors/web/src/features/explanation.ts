/** The panel beside the editor. */

import type { EditorView, ViewUpdate } from "@codemirror/view";
import { Driver } from "../../../shared/panel/driver";
import { Panel } from "../../../shared/panel/panel";
import type { Explanation, ToPanel } from "../../../shared/protocol";
import { part } from "../page";
import { positionOf, rangeOf, select } from "./places";
import { NOT_RUNNING, type Session } from "../session";

const WAITING = {
  loading: "The checker is loading. It runs in your browser, so your text stays on this device.",
  stopped: NOT_RUNNING,
};

export class Explainer {
  private readonly driver: Driver;
  private readonly panel = new Panel(part("panel"), (message) => void this.driver.receive(message));
  /** Until the user puts the cursor somewhere, the panel is about the first claim. */
  private untouched = true;

  constructor(session: Session, view: EditorView) {
    this.driver = new Driver({
      post: (message) => this.panel.receive(message),
      isVisible: () => true,
      version: () => session.version,
      obstacle: () => obstacleOf(session),
      explain: (question, signal) =>
        session.ask<Explanation>("cclsp/explanation", question, signal),
      select: (range) => select(view, range),
    });
    session.onChange(() => {
      const first = this.untouched && session.status?.claims[0]?.range;
      if (first) this.driver.follow(first.start, first);
      this.driver.refresh(session.phase.kind === "running" ? undefined : 0);
    });
  }

  /** For another document. */
  reset(): void {
    const start = { line: 0, character: 0 };
    this.untouched = true;
    this.panel.receive({ kind: "message", text: "" });
    this.driver.outdate();
    this.driver.follow(start, { start, end: start });
  }

  follow({ docChanged, selectionSet, state: { doc, selection } }: ViewUpdate): void {
    if (docChanged) this.driver.outdate();
    if (!docChanged && !selectionSet) return;
    this.untouched = false;
    this.driver.follow(positionOf(doc, selection.main.head), rangeOf(doc, selection.main));
  }

  showExplanation(): void {
    this.driver.open("explanation");
  }
}

function obstacleOf({ phase, status }: Session): ToPanel | undefined {
  if (phase.kind !== "running") return { kind: "message", text: WAITING[phase.kind] };
  return status ? undefined : { kind: "stale" };
}
