/** The diagnostics: as squiggles with a hover, and as a list under the editor. */

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";
import { element } from "../../../shared/panel/elements";
import { fromMessage } from "./markdown";
import { action, part } from "../page";
import { select, spanOf } from "./places";
import type { Session } from "../session";

const SEVERITIES = { 1: "error", 2: "warning", 3: "info", 4: "hint" } as const;
const MOST_LISTED = 100;

export class Problems {
  private readonly list = part("problems");
  private shown: lsp.Diagnostic[] | undefined;

  constructor(
    private readonly session: Session,
    private readonly view: EditorView,
    private readonly showFixes: () => void,
  ) {
    session.onChange(() => this.refresh());
  }

  /** For another document, the old list is not even worth dimming. */
  clear(): void {
    this.shown = undefined;
    this.list.replaceChildren();
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  private refresh(): void {
    const { view, list } = this;
    const { diagnostics } = this.session;
    list.inert = !diagnostics;
    if (!diagnostics || diagnostics === this.shown) return;
    this.shown = diagnostics;
    const squiggles = diagnostics.map((each) => this.squiggle(each));
    view.dispatch(setDiagnostics(view.state, squiggles));
    const listed = diagnostics.filter((each) => severityOf(each) !== "hint");
    list.replaceChildren(...listed.slice(0, MOST_LISTED).map((each) => this.entry(each)));
    const more = listed.length - MOST_LISTED;
    if (more > 0) list.append(element("li", {}, `and ${more} more`));
  }

  private squiggle(diagnostic: lsp.Diagnostic): Diagnostic {
    return {
      ...spanOf(this.view.state.doc, diagnostic.range),
      severity: severityOf(diagnostic),
      message: diagnostic.message as string,
      markClass: diagnostic.tags?.length ? "unused" : undefined,
      renderMessage: () => this.describe(diagnostic),
    };
  }

  private entry(diagnostic: lsp.Diagnostic): HTMLElement {
    const place = this.lineLink(diagnostic.range);
    return element("li", { class: severityOf(diagnostic) }, place, this.describe(diagnostic));
  }

  private describe(diagnostic: lsp.Diagnostic): HTMLElement {
    const { message, code = "", relatedInformation = [], range } = diagnostic;
    const related = relatedInformation.map(({ location, message }) =>
      element(
        "p",
        { class: "related" },
        this.lineLink(location.range),
        " ",
        ...fromMessage(message),
      ),
    );
    const fix = action("Quick fix…", () => {
      if (this.reveal(range)) this.showFixes();
    });
    const entry = { href: `manual/diagnostics.html#${code}`, target: "_blank" };
    return element(
      "div",
      { class: "problem" },
      element("p", {}, ...withTables(message as string)),
      ...related,
      element("p", { class: "ways" }, fix, element("a", entry, String(code))),
    );
  }

  private lineLink(range: lsp.Range): HTMLElement {
    return action(`Line ${range.start.line + 1}`, () => this.reveal(range));
  }

  /**
   * Puts the cursor there, and selects nothing that the next key would replace. After an edit, the
   * ranges on show are those of another text.
   */
  private reveal({ start }: lsp.Range): boolean {
    const current = this.shown === this.session.diagnostics;
    if (current) select(this.view, { start, end: start });
    return current;
  }
}

/** Indented lines are a table, whose columns must stay aligned. */
function withTables(message: string): (Node | string)[] {
  return message
    .split(/(^ {2}.*(?:\n {2}.*)*)/m)
    .flatMap((part, index) =>
      index % 2 === 1
        ? [element("span", { class: "table" }, ...fromMessage(part))]
        : fromMessage(part),
    );
}

function severityOf({ severity = 1 }: lsp.Diagnostic): Diagnostic["severity"] {
  return SEVERITIES[severity];
}
