/** The menu of quick fixes. The editor keeps the focus, and the menu has its keys from the start. */

import { closeCompletion } from "@codemirror/autocomplete";
import { type Extension, Prec, StateEffect } from "@codemirror/state";
import * as cm from "@codemirror/view";
import type { CodeAction, Position } from "vscode-languageserver-protocol";
import { element } from "../../../shared/panel/elements";
import { applyEdits, editsIn } from "./edits";
import { fromMessage } from "./markdown";
import { rangeOf, select } from "./places";
import type { Session } from "../session";
import { transient } from "./transient";

const setMenu = StateEffect.define<Menu | null>();
export const closeFixes = setMenu.of(null);
const shownMenu = transient(setMenu, (field) =>
  cm.showTooltip.from(field, (menu) => menu?.tooltip ?? null),
);

const KEYS: Record<string, (menu: Menu) => void> = {
  ArrowDown: (menu) => menu.move(1),
  ArrowUp: (menu) => menu.move(-1),
  Enter: (menu) => menu.take(),
  Escape: (menu) => menu.close(),
  Tab: (menu) => menu.close(),
};

export const fixes: Extension = [
  shownMenu,
  Prec.highest(
    cm.keymap.of(
      Object.entries(KEYS).map(([key, press]) => ({
        key,
        run({ state }) {
          const menu = state.field(shownMenu);
          if (menu) press(menu);
          return menu !== null;
        },
      })),
    ),
  ),
];

/** For the lines selected. `explain` turns the panel to the claim at the cursor. */
export async function showFixes(
  session: Session,
  view: cm.EditorView,
  explain: () => void,
): Promise<void> {
  const { doc, selection } = view.state;
  const menu = new Menu(view, explain);
  closeCompletion(view);
  view.dispatch({ effects: [cm.closeHoverTooltips, setMenu.of(menu)], scrollIntoView: true });
  const question = { range: rangeOf(doc, selection.main), context: { diagnostics: [] } };
  const answer = await session
    .ask<CodeAction[]>("textDocument/codeAction", question, menu.request.signal)
    .catch((error: unknown) => `No fixes could be found. ${(error as Error).message}`);
  if (view.state.field(shownMenu) !== menu) return;
  if (typeof answer === "string") menu.fill([], answer);
  else menu.fill(answer ?? [], "There is no fix for this line.");
}

class Menu {
  readonly request = new AbortController();
  readonly tooltip: cm.Tooltip;
  private readonly dom = element("div", { class: "fixes" }, element("p", {}, "Looking for fixes…"));
  /** None until the server has answered. */
  private actions: CodeAction[] | undefined;
  private chosen = 0;
  private isTaken = false;

  constructor(
    private readonly view: cm.EditorView,
    private readonly explain: () => void,
  ) {
    const pos = view.state.selection.main.head;
    this.tooltip = { pos, create: () => ({ dom: this.dom, destroy: () => this.request.abort() }) };
    this.dom.addEventListener("mousedown", (event) => event.preventDefault());
  }

  fill(actions: CodeAction[], otherwise: string): void {
    this.actions = actions;
    if (actions.length === 0) {
      this.dom.replaceChildren(element("p", { role: "alert" }, otherwise));
    } else {
      const items = actions.map((action) => {
        const item = element(
          "button",
          { role: "menuitem", tabindex: "-1" },
          ...fromMessage(action.title),
        );
        item.addEventListener("click", () => this.apply(action));
        return item;
      });
      Object.assign(this.dom, { role: "menu", ariaLabel: "Fixes" }).replaceChildren(...items);
      this.mark(actions);
      if (this.isTaken) this.take();
    }
    cm.repositionTooltips(this.view);
  }

  move(by: number): void {
    this.chosen += by;
    if (this.actions?.length) this.mark(this.actions);
    else if (this.actions) this.close();
  }

  /** Before the fixes have come, it waits for them. */
  take(): void {
    const action = this.actions?.at(this.chosen % this.actions.length);
    if (action) this.apply(action);
    else if (this.actions) this.close();
    else {
      this.isTaken = true;
      this.dom.replaceChildren(element("p", {}, "Waiting for the fix, to apply it. Esc cancels."));
    }
  }

  close(): void {
    this.view.dispatch({ effects: closeFixes });
  }

  private mark(actions: CodeAction[]): void {
    const items = Array.from(this.dom.children);
    const marked = items.at(this.chosen % items.length);
    for (const item of items) item.classList.toggle("chosen", item === marked);
    marked?.scrollIntoView({ block: "nearest" });
    const title = actions.at(this.chosen % actions.length)?.title ?? "";
    this.view.dispatch({ effects: cm.EditorView.announce.of(title) });
  }

  private apply({ edit, command }: CodeAction): void {
    this.close();
    applyEdits(this.view, editsIn(edit));
    if (command?.command !== "cclsp.showExplanation") return;
    const [, place] = command.arguments as [string, Position];
    this.explain();
    select(this.view, { start: place, end: place });
  }
}
