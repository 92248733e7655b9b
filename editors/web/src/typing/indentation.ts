/** Indentation. What a new line gets is only an offer: the user's own takes its place. */

import { indentMore } from "@codemirror/commands";
import * as language from "@codemirror/language";
import {
  countColumn,
  EditorState,
  type Extension,
  StateEffect,
  StateField,
} from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import configuration from "../../../vscode/language-configuration.json";
import { codeOf } from "./language";

const OPENS = new RegExp(configuration.indentationRules.increaseIndentPattern);
const CLOSES = new RegExp(configuration.indentationRules.decreaseIndentPattern);
const HEAD = /^\s*(\}\s*)?(procedure|problem|while|repeat|if|else)\b(?!.*\bthen\b)/;
/** Code that ends in an operator, a comma or an opening bracket, and code that starts mid-formula. */
const UNFINISHED = /([^\p{L}\p{N}\s_'′)\]⟩{};]|\b(and|or|then|else))\s*$/u;
const CONTINUES = /^\s*([&|=∧∨→)\]]|->|(and|or|then)\b)/;

interface Line {
  from: number;
  text: string;
}

const depth = language.indentService.of((context, place) => {
  const line = context.lineAt(place, 1);
  const above = linesAbove(context, line.from);
  const start = line.text.trimStart().startsWith("{") ? head : opener;
  const [last, isInside] = CLOSES.test(line.text) ? [start(above), false] : statement(above);
  // A brace that ends a clause's line belongs to the head above.
  const isBraced = isInside && codeOf(last?.text ?? "").includes("{");
  const model = isBraced ? opener(linesAbove(context, line.from)) : last;
  return model ? context.lineIndent(model.from, -1) + (isInside ? context.unit : 0) : 0;
});

/** The line whose brace is still to come, above its clauses. Failing that, the last line. */
function head(above: Iterable<Line>): Line | undefined {
  let last: Line | undefined;
  for (const line of above) {
    if (line.text.trim()) last ??= line;
    if (HEAD.test(line.text)) return codeOf(line.text).includes("{") ? last : line;
    if (/[{}]/.test(codeOf(line.text))) break;
  }
  return last;
}

/** The line of the innermost `{` that is still open, or of its head if that is above. */
function opener(above: Iterable<Line>): Line | undefined {
  let closed = 0;
  let found: Line | undefined;
  for (const line of above) {
    const braces = codeOf(line.text).match(/[{}]/g)?.reverse() ?? [];
    if (found && braces.length) break;
    if (braces.some((brace) => (closed += brace === "}" ? 1 : -1) < 0)) found = line;
    if (found && HEAD.test(line.text)) return line;
  }
  return found;
}

/** The last statement's first line, or its last if it is unfinished, and whether it opens a block. */
function statement(above: Iterable<Line>): [Line | undefined, boolean] {
  let last: Line | undefined;
  let first: Line | undefined;
  for (const line of above) {
    if (!line.text.trim()) continue;
    const isUnfinished = UNFINISHED.test(codeOf(line.text).trimEnd());
    if (first && !isUnfinished && !CONTINUES.test(first.text)) break;
    first = line;
    last ??= line;
    if (last === line && isUnfinished) break;
  }
  return [first, OPENS.test(last?.text ?? "")];
}

function* linesAbove(context: language.IndentContext, start: number): Generator<Line> {
  let from = start;
  if (context.simulatedBreak === start) {
    const broken = context.lineAt(start, -1);
    from = broken.from;
    yield broken;
  }
  while (from > 0) {
    const line = context.lineAt(from - 1, -1);
    from = line.from;
    yield line;
  }
}

const tabbedOver = StateEffect.define<number>();
/** While the cursor stands after an offered indentation: how many columns Tab has gone over. */
const offer = StateField.define<number | undefined>({
  create: () => undefined,
  update(columns, change) {
    const effect = change.effects.find((each) => each.is(tabbedOver));
    if (effect) return effect.value;
    const { startState, newDoc, newSelection } = change;
    if (!change.docChanged) return newSelection.eq(startState.selection) ? columns : undefined;
    const isOurs = change.isUserEvent("input") && !change.isUserEvent("input.paste");
    const { head } = newSelection.main;
    const margin = newDoc.sliceString(newDoc.lineAt(head).from, head);
    return isOurs && newDoc.lines > startState.doc.lines && isMargin(margin) ? 0 : undefined;
  },
});

const ownIndentation = EditorState.transactionFilter.of((change) => {
  const { startState, newDoc } = change;
  const isTyped = change.isUserEvent("input.type") || change.isUserEvent("input.paste");
  if (!isTyped || startState.field(offer) === undefined) return change;
  const { head } = startState.selection.main;
  const { from } = startState.doc.lineAt(head);
  const margin = newDoc.sliceString(from, head + 1);
  if (margin.length <= head - from || !isMargin(margin)) return change;
  // What Tab has gone over is the user's own.
  const kept = Math.min(head, from + (startState.field(offer) ?? 0));
  return [change, { changes: { from: kept, to: head }, sequential: true }];
});

export const indentation: Extension = [depth, offer, ownIndentation, language.indentOnInput()];

/** Indents the selected lines, or else goes to the next tab stop. */
export function indent(view: EditorView): boolean {
  const { state } = view;
  const { head, empty } = state.selection.main;
  if (!empty) return indentMore(view);
  const unit = language.getIndentUnit(state);
  const column = countColumn(state.sliceDoc(state.doc.lineAt(head).from, head), state.tabSize);
  const over = state.field(offer);
  if (over !== undefined && over + unit <= column) {
    view.dispatch({ effects: tabbedOver.of(over + unit) });
  } else {
    const spaces = state.replaceSelection(" ".repeat(unit - (column % unit)));
    view.dispatch(spaces, { userEvent: "input.indent", scrollIntoView: true });
  }
  return true;
}

function isMargin(text: string): boolean {
  return /^[ \t]+$/.test(text);
}
