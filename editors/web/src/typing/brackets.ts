/** Brackets and commas that the editor wrote ahead. Typing them too, or Tab, steps over them. */

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { insertNewlineKeepIndent } from "@codemirror/commands";
import { type EditorState, type Extension, StateField } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { codeOf } from "./language";

const OPENERS: Record<string, string | undefined> = { ")": "(", "]": "[" };
const EMPTY_ARGUMENT = /^, (?=[,)])/;

/** Whether the last thing done was to take a suggestion. */
const isJustCompleted = StateField.define({
  create: () => false,
  update: (was, change) =>
    change.docChanged || change.selection ? change.isUserEvent("input.complete") : was,
});

export const brackets: Extension = [
  isJustCompleted,
  EditorView.inputHandler.of(
    (view, from, to, typed) =>
      !view.composing &&
      from === to &&
      from === view.state.selection.main.head &&
      typeOver(view, typed),
  ),
  closeBrackets(),
  keymap.of([
    ...closeBracketsKeymap,
    // The closing bracket stays at the cursor, where it can still be typed over.
    {
      key: "Enter",
      run: (view) => /^[)\]]/.test(around(view.state).after) && insertNewlineKeepIndent(view),
    },
  ]),
];

export function toEmptyArgument(view: EditorView): boolean {
  return stepOver(view, EMPTY_ARGUMENT);
}

/** At the end of an argument, goes to the next one, or past the closing bracket. */
export function leaveArgument(view: EditorView): boolean {
  return around(view.state).before.trim() !== "" && stepOver(view, /^(, ?|[)\]])/);
}

export function toPreviousArgument(view: EditorView): boolean {
  const { before, after } = around(view.state);
  const argument = /^[,)\]]/.test(after) && /, ?[^,()[\]]*$/.exec(before);
  return !!argument && move(view, -argument[0].length);
}

function typeOver(view: EditorView, typed: string): boolean {
  const { before, after } = around(view.state);
  if (typed === "(")
    return view.state.field(isJustCompleted) && before.endsWith("(") && move(view, 0);
  if (typed === ",") return toEmptyArgument(view);
  if (typed === " ") return before.endsWith(", ") && /^[,)]/.test(after) && move(view, 0);
  const opener = OPENERS[typed];
  const unused = /^(, )*/.exec(after)?.[0].length ?? 0;
  if (!opener || after[unused] !== typed) return false;
  const count = (sign: string) => (before + after).split(sign).length;
  if (count(opener) > count(typed)) return false;
  const { head } = view.state.selection.main;
  view.dispatch({
    changes: { from: head, to: head + unused },
    selection: { anchor: head + 1 },
    userEvent: "input.type",
  });
  return true;
}

/** The line's code on each side of the cursor. A selection has none. */
function around({ doc, selection: { main } }: EditorState): { before: string; after: string } {
  const line = doc.lineAt(main.head);
  const code = main.empty ? codeOf(line.text) : "";
  const column = main.head - line.from;
  return { before: code.slice(0, column), after: code.slice(column) };
}

function stepOver(view: EditorView, pattern: RegExp): boolean {
  const found = pattern.exec(around(view.state).after);
  return !!found && move(view, found[0].length);
}

function move(view: EditorView, distance: number): true {
  const anchor = view.state.selection.main.head + distance;
  view.dispatch({ selection: { anchor }, userEvent: "select.argument", scrollIntoView: true });
  return true;
}
