/** The editor, with everything that it has from the server. */

import { startCompletion } from "@codemirror/autocomplete";
import * as commands from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { linter, nextDiagnostic } from "@codemirror/lint";
import { openSearchPanel, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, Transaction } from "@codemirror/state";
import * as cm from "@codemirror/view";
import { brackets } from "./typing/brackets";
import { changesTo, format, goToDefinition } from "./features/edits";
import { Explainer } from "./features/explanation";
import { closeFixes, fixes, showFixes } from "./features/fixes";
import { highlights } from "./features/highlights";
import { Hovers } from "./features/hover";
import { indentation } from "./typing/indentation";
import { invariants, showInvariants } from "./features/invariants";
import { language } from "./typing/language";
import { marks, showMarks } from "./features/marks";
import { part } from "./page";
import { Problems } from "./features/problems";
import { rename, renaming } from "./features/rename";
import { type Session, textDocument } from "./session";
import { closeSignature, signatures } from "./features/signatures";
import { suggestions } from "./features/suggestions";
import { tab } from "./typing/tab";

export interface Command {
  title: string;
  key: string;
  run: (view: cm.EditorView) => unknown;
}

const BASICS: Extension = [
  cm.lineNumbers(),
  cm.drawSelection(),
  cm.highlightSpecialChars({ addSpecialChars: /[\u202a-\u202c\u2068]/ }),
  cm.highlightActiveLineGutter(),
  cm.placeholder(
    "State facts with assume, and ask what follows with goal:\n\n" +
      "assume a = b\ngoal f(a) = f(b)\n\nOr paste a formula such as  f(a,b) = a ∧ f(f(a,b),b) ≠ a",
  ),
  cm.tooltips({ tooltipSpace: () => document.body.getBoundingClientRect() }),
  cm.EditorView.lineWrapping,
  cm.EditorView.contentAttributes.of({ "aria-label": "The text to check" }),
  bracketMatching(),
  cm.keymap.of([
    // Esc and Tab is the one way out. Ctrl+M would turn Tab's indenting off, with no sign of it.
    ...commands.defaultKeymap.filter(({ key }) => key !== "Escape" && key !== "Ctrl-m"),
    ...commands.historyKeymap,
    ...searchKeymap,
  ]),
];

export class Editor {
  readonly view = new cm.EditorView({ parent: part("editor") });
  readonly commands: Command[];
  private readonly history = new Compartment();
  private readonly explainer: Explainer;
  private readonly problems: Problems;

  constructor(
    private readonly session: Session,
    onEdit: (text: string) => void,
  ) {
    const { view } = this;
    const hovers = new Hovers(session);
    const fix = () => void showFixes(session, view, () => this.explainer.showExplanation());
    const define = () => void goToDefinition(session, view);
    this.explainer = new Explainer(session, view);
    this.problems = new Problems(session, view, fix);
    session.onChange(() => {
      if (!session.status) return;
      showMarks(view, session.status.claims);
      showInvariants(view, session.status.inferred ?? []);
    });

    this.commands = [
      { title: "Quick fix", key: "Mod-.", run: fix },
      { title: "Show the hover", key: "Mod-i", run: () => hovers.show(view) },
      { title: "Next problem", key: "F8", run: nextDiagnostic },
      { title: "Go to the definition", key: "F12", run: define },
      { title: "Rename", key: "F2", run: () => rename(session, view) },
      { title: "Format", key: "Shift-Alt-f", run: () => format(session, view) },
      { title: "Suggest", key: "Ctrl-Space", run: startCompletion },
      { title: "Comment out, or in", key: "Mod-/", run: commands.toggleComment },
      { title: "Undo", key: "Mod-z", run: commands.undo },
      { title: "Redo", key: "Mod-Shift-z", run: commands.redo },
      { title: "Find and replace", key: "Mod-f", run: openSearchPanel },
    ];
    const extensions = [
      cm.keymap.of(this.commands.map(({ key, run }) => ({ key, run: () => (run(view), true) }))),
      session.client.plugin(textDocument.uri, "eq"),
      [fixes, renaming, linter(null), hovers.extension, highlights(session), signatures(session)],
      [suggestions(session), tab, brackets, indentation],
      [BASICS, marks, invariants, language, this.history.of([])],
      cm.EditorView.domEventObservers({
        click: ({ ctrlKey, metaKey }) => (ctrlKey || metaKey) && define(),
      }),
      cm.EditorView.updateListener.of((update) => {
        if (update.transactions.some((change) => change.isUserEvent("open"))) return;
        if (update.docChanged) {
          const isRemote = update.transactions.every((change) =>
            change.annotation(Transaction.remote),
          );
          if (!isRemote) onEdit(update.state.doc.toString());
          session.edited();
        }
        this.explainer.follow(update);
      }),
    ];
    view.setState(EditorState.create({ extensions }));
    addEventListener("pointerdown", ({ target }) => {
      if ((target as Element).closest(".cm-editor")) return;
      view.dispatch({ effects: [closeFixes, closeSignature, cm.closeHoverTooltips] });
    });
  }

  /** Takes in another tab's edit, which Undo here passes over. */
  follow(text: string): void {
    const { state } = this.view;
    this.view.dispatch({
      changes: changesTo(state, { from: 0, to: state.doc.length }, text),
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    });
  }

  /** With a history of its own, so that undoing cannot bring in another document's text. */
  open(text: string): void {
    const { view } = this;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: this.history.reconfigure([]),
      userEvent: "open",
    });
    view.dispatch({
      effects: [
        this.history.reconfigure(commands.history()),
        cm.EditorView.scrollIntoView(0, { yMargin: 40 }),
      ],
    });
    showMarks(view, []);
    showInvariants(view, []);
    this.problems.clear();
    this.explainer.reset();
    this.session.edited();
  }
}
