/** The Tab key. It leaves the editor only after Esc. */

import {
  clearSnippet,
  completionStatus,
  nextSnippetField,
  prevSnippetField,
} from "@codemirror/autocomplete";
import { indentLess, simplifySelection } from "@codemirror/commands";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { leaveArgument, toEmptyArgument, toPreviousArgument } from "./brackets";
import { indent } from "./indentation";
import { takeSuggestion } from "../features/suggestions";

const USES = [takeSuggestion, toEmptyArgument, nextSnippetField, leaveArgument, indent];
const BACKWARD_USES = [prevSnippetField, toPreviousArgument, indentLess];
const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"];
/** Any key but Tab ends this sooner, as does a click. */
const LEAVING_MS = 3_600_000;

/** A Tab that comes before its suggestions waits for them, but not past the next key. */
class Waiting {
  private isWaiting = false;

  constructor(private readonly view: EditorView) {}

  press(): true {
    this.isWaiting = true;
    if (completionStatus(this.view.state) !== "pending") this.finish();
    return true;
  }

  update({ state, docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged || selectionSet) this.isWaiting = false;
    if (this.isWaiting && completionStatus(state) !== "pending")
      queueMicrotask(() => this.finish());
  }

  finish(): void {
    if (!this.isWaiting) return;
    this.isWaiting = false;
    USES.some((use) => use(this.view));
  }
}

const waiting = ViewPlugin.fromClass(Waiting, {
  eventObservers: {
    keydown({ key }) {
      if (!MODIFIERS.includes(key)) this.finish();
    },
  },
});

/** It comes after Esc's other uses, so one that closes a list does not also open the way out. */
function prepareToLeave(view: EditorView): true {
  clearSnippet(view);
  simplifySelection(view);
  view.setTabFocusMode(LEAVING_MS);
  return true;
}

export const tab: Extension = [
  waiting,
  keymap.of([
    {
      key: "Tab",
      run: (view) => view.plugin(waiting)?.press() ?? false,
      shift: (view) => BACKWARD_USES.some((use) => use(view)),
    },
  ]),
  Prec.lowest(keymap.of([{ key: "Escape", run: prepareToLeave }])),
  EditorView.domEventObservers({
    focus: (_, view) => view.setTabFocusMode(false),
    mousedown: (_, view) => view.setTabFocusMode(false),
  }),
  EditorView.contentAttributes.of({ "aria-description": "To leave, press Escape and then Tab." }),
];
