/** The box that renames a name. It closes when the text changes or the cursor moves. */

import { type Extension, StateEffect } from "@codemirror/state";
import { type EditorView, type PanelConstructor, showPanel } from "@codemirror/view";
import type { WorkspaceEdit } from "vscode-languageserver-protocol";
import { button, element } from "../../../shared/panel/elements";
import { applyEdits, editsIn } from "./edits";
import { fromMessage } from "./markdown";
import { dismiss, notify } from "../page";
import { positionOf, type Span } from "./places";
import type { Session } from "../session";
import { transient } from "./transient";

const setBox = StateEffect.define<PanelConstructor | null>();
const box = transient(setBox, (field) => showPanel.from(field));

export const renaming: Extension = box;

export function rename(session: Session, view: EditorView): void {
  dismiss("command");
  const word = view.state.wordAt(view.state.selection.main.head);
  if (word) ask(session, view, word, view.state.sliceDoc(word.from, word.to), "");
  else notify("command", "To rename a name, put the cursor on it.");
}

function ask(session: Session, view: EditorView, word: Span, value: string, refusal: string): void {
  const old = element("code", {}, view.state.sliceDoc(word.from, word.to));
  const field = element("input", {
    class: "cm-textfield",
    value,
    spellcheck: "false",
    autocapitalize: "off",
  });
  const close = () => {
    view.dispatch({ effects: setBox.of(null) });
    view.focus();
  };
  const confirm = () => {
    close();
    void carryOut(session, view, word, field.value.trim());
  };
  const submit = element("button", { class: "cm-button" }, "Rename");
  submit.addEventListener("click", confirm);
  const dom = element(
    "div",
    { class: "rename" },
    element("label", {}, "Rename ", old, " to ", field),
    submit,
    button("×", "Cancel", close),
    element("p", { role: "alert" }, ...fromMessage(refusal)),
  );
  dom.addEventListener("keydown", (event) => {
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && event.target === field && !event.isComposing) confirm();
    else return;
    event.preventDefault();
  });
  view.dispatch({ effects: setBox.of(() => ({ dom })) });
  field.focus();
  field.select();
}

async function carryOut(
  session: Session,
  view: EditorView,
  word: Span,
  newName: string,
): Promise<void> {
  const { doc, selection } = view.state;
  try {
    const position = positionOf(doc, word.from);
    const edit = await session.ask<WorkspaceEdit>("textDocument/rename", { position, newName });
    if (edit) applyEdits(view, editsIn(edit));
    else notify("command", "Not renamed: the text changed meanwhile.");
  } catch (error) {
    const refusal = `Not renamed: ${(error as Error).message}`;
    const isStillHere = view.hasFocus && view.state.selection.eq(selection);
    if (isStillHere) ask(session, view, word, newName, refusal);
    else notify("command", ...fromMessage(refusal));
  }
}
