/** The server's hover: by the pointer, a key or a tap. A diagnostic's message joins it. */

import type { EditorSelection, Extension, Transaction } from "@codemirror/state";
import * as cm from "@codemirror/view";
import type { Hover, MarkupContent } from "vscode-languageserver-protocol";
import { element } from "../../../shared/panel/elements";
import { fromMarkdown } from "./markdown";
import { positionOf, spanOf } from "./places";
import type { Session } from "../session";

export class Hovers {
  /** The editor drops an answer that comes after any redrawing, so `show` hands it a ready one. */
  private ready: { tooltip: cm.Tooltip | null } | undefined;

  readonly extension: Extension = [
    cm.hoverTooltip(
      (view, place, side) =>
        this.ready ? this.ready.tooltip : this.ask(view, before(place, side)),
      { hideOn: (change) => change.docChanged },
    ),
    cm.EditorView.domEventHandlers({
      click: (event, view) => {
        const isOnToken = (event.target as Element).closest(".cm-line > span");
        const found = event.pointerType === "touch" && isOnToken && view.posAndSideAtCoords(event);
        if (!found) return;
        if (view.state.selection.main.empty) view.dispatch({ selection: { anchor: found.pos } });
        void this.show(view, before(found.pos, found.assoc));
      },
    }),
    cm.keymap.of([{ key: "Escape", run: close }]),
  ];

  constructor(private readonly session: Session) {}

  async show(view: cm.EditorView, place = view.state.selection.main.head): Promise<void> {
    const { doc } = view.state;
    const tooltip = await this.ask(view, place);
    // After a tap, a phone may move the cursor to the end of the word.
    const hasLeft = ({ main: { head } }: EditorSelection) =>
      head < (tooltip?.pos ?? place) || head > (tooltip?.end ?? place);
    if (view.state.doc !== doc || hasLeft(view.state.selection)) return;
    const until = (change: Transaction) => change.docChanged || hasLeft(change.newSelection);
    close(view);
    const side = place === doc.lineAt(place).to ? -1 : 1;
    this.ready = { tooltip };
    cm.activateHover(view, place, side, { until });
    this.ready = undefined;
    const shown = view.dom.querySelector<HTMLElement>(".cm-tooltip-hover")?.innerText;
    view.dispatch({ effects: cm.EditorView.announce.of(shown ?? "Nothing is known here.") });
  }

  private async ask(view: cm.EditorView, place: number): Promise<cm.Tooltip | null> {
    const position = positionOf(view.state.doc, place);
    const hover = await this.session
      .ask<Hover>("textDocument/hover", { position })
      .catch(() => null);
    if (!hover?.range) return null;
    const { from, to } = spanOf(view.state.doc, hover.range);
    const content = fromMarkdown((hover.contents as MarkupContent).value);
    const dom = element("div", { class: "hover" }, ...content);
    // Below the term, it leaves in sight the assumptions that it cites.
    return { pos: from, end: to, create: () => ({ dom }) };
  }
}

/** The pointer is on the character to one side of a place. */
function before(place: number, side: number): number {
  return side < 0 ? Math.max(0, place - 1) : place;
}

function close(view: cm.EditorView): boolean {
  if (!cm.hasHoverTooltips(view.state)) return false;
  view.dispatch({ effects: cm.closeHoverTooltips });
  return true;
}
