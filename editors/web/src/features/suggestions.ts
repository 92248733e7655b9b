/** The list of suggestions, from the server's completions. */

import * as completion from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import type { CompletionItem, CompletionList, TextEdit } from "vscode-languageserver-protocol";
import { offsetOf, positionOf } from "./places";
import { type Session, textDocument } from "../session";

const [KEYWORD, SNIPPET] = [14, 15];
const TEMPLATE = 2;
const WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_'′]*$/u;
const CALL = /^([^$]+\()\$1((?:, \$\d+)*\))$/;

/** Enter is left to start a new line, and tab.ts has Tab. */
export function suggestions(session: Session): Extension {
  const keys = completion.completionKeymap.filter(({ key }) => key !== "Enter" && key !== "Escape");
  return [
    completion.autocompletion({
      override: [(context) => suggest(session, context)],
      defaultKeymap: false,
      icons: false,
      activateOnTypingDelay: 0,
      interactionDelay: 0,
    }),
    completion.snippetKeymap.of([]),
    Prec.highest(keymap.of([...keys, { key: "Escape", run: closeList }])),
  ];
}

/** Takes the marked suggestion, unless that is what has been typed already. */
export function takeSuggestion(view: EditorView): boolean {
  const { doc } = view.state;
  return completion.acceptCompletion(view) && !view.state.doc.eq(doc);
}

/** With no list in sight, the key goes on to its other uses. */
function closeList(view: EditorView): boolean {
  const wasShown = view.dom.querySelector(".cm-tooltip-autocomplete") !== null;
  return completion.closeCompletion(view) && wasShown;
}

async function suggest(
  session: Session,
  context: completion.CompletionContext,
): Promise<completion.CompletionResult | null> {
  const { state, pos, explicit } = context;
  const word = state.wordAt(pos);
  const isInWord = word !== null && WORD.test(state.sliceDoc(word.from, pos));
  if (!explicit && (!isInWord || session.phase.kind !== "running")) return null;
  const request = new AbortController();
  context.addEventListener("abort", () => request.abort());
  // The editor carries this answer over whatever is typed meanwhile, so it need not be current.
  const position = positionOf(state.doc, pos);
  const list = await session
    .request<CompletionList | null>(
      "textDocument/completion",
      { textDocument, position },
      request.signal,
    )
    .catch(() => null);
  const edit = list?.items[0]?.textEdit as TextEdit | undefined;
  if (!list || !edit) return null;

  const narrowed = (now: EditorState, from: number, to: number): completion.CompletionResult => ({
    from,
    to,
    options: matching(list.items, now, from, to, explicit).map(optionOf),
    filter: false,
    getMatch: () => [0, to - from],
    update: (_, start, end, { state: later }) =>
      !list.isIncomplete && WORD.test(later.sliceDoc(start, end))
        ? narrowed(later, start, end)
        : null,
  });
  return narrowed(state, offsetOf(state.doc, edit.range.start), pos);
}

/** The items that start with what is typed. One that is just that comes first. */
function matching(
  items: CompletionItem[],
  state: EditorState,
  from: number,
  to: number,
  isAsked: boolean,
): CompletionItem[] {
  const typed = state.sliceDoc(from, to);
  const offered = isAsked || Array.from(typed).length > 1 ? items : forOneLetter(items, state, to);
  const whole = offered.filter(({ label }) => label === typed);
  const longer = offered.filter(({ label }) => label !== typed && label.startsWith(typed));
  const adds = longer.length > 0 || whole.some((item) => item.insertTextFormat === TEMPLATE);
  return adds || isAsked ? [...whole, ...longer] : [];
}

/** A single letter is most often a whole name: Tab must not make `and` of `a`, or `car` of `c`. */
function forOneLetter(items: CompletionItem[], state: EditorState, to: number): CompletionItem[] {
  if (/[,)\]]/.test(state.sliceDoc(to, to + 1)) || completion.hasNextSnippetField(state)) return [];
  const own = items.filter(
    ({ kind, detail }) => kind !== KEYWORD && kind !== SNIPPET && !detail?.startsWith("built-in"),
  );
  const before = state.sliceDoc(state.doc.lineAt(to).from, to);
  return /^\s*(expect\s+)?\S$/u.test(before) ? items : own;
}

function optionOf(item: CompletionItem): completion.Completion {
  const { label, detail } = item;
  const text = item.textEdit?.newText ?? label;
  if (item.insertTextFormat !== TEMPLATE) return { label, detail, apply: text };
  const [, opening, rest = ""] = CALL.exec(text) ?? [];
  if (!opening)
    return { label, detail, apply: completion.snippet(text.replace(/\$(\d+)/g, "${$1}")) };
  // A call is plain text, through which brackets.ts moves. Unlike snippets, calls can nest.
  const apply = (view: EditorView, _: unknown, from: number, to: number) =>
    view.dispatch({
      changes: { from, to, insert: opening + rest.replace(/\$\d+/g, "") },
      selection: { anchor: from + opening.length },
      userEvent: "input.complete",
      scrollIntoView: true,
    });
  return { label, detail, apply };
}
