/** The gutter mark of each claim, and the status bar: the verdicts, and which server gave them. */

import * as vscode from "vscode";
import { isChecked } from "../client";
import type { Choice } from "../host";
import type { Panel } from "./panel";
import type { ClaimStatus } from "../../../shared/protocol";
import type { Server } from "../server";
import { summarise, worstOfEachLine, type Summary } from "../../../shared/summary";

/** The built-in server's core, which the build puts here. */
declare const CORE: "compiled" | "interpreted";

/** How long the last verdicts stay after an edit. Most checks end sooner, so nothing flickers. */
const GRACE_MS = 200;

const STATUSES: ClaimStatus[] = ["holds", "fails", "vacuous", "unknown", "unchecked", "pending"];
const ICONS: Record<Summary["tone"], string> = {
  success: "pass",
  error: "error",
  warning: "warning",
  busy: "sync~spin",
  neutral: "circle-large-outline",
};

export class Indicators implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );
  private readonly serverItem = vscode.window.createStatusBarItem(
    "server",
    vscode.StatusBarAlignment.Right,
  );
  private readonly marks = new Map<ClaimStatus, vscode.TextEditorDecorationType>();
  private readonly listeners: vscode.Disposable;
  private expiry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly server: Server,
    private readonly panel: Panel,
    media: vscode.Uri,
  ) {
    this.item.name = "cclsp";
    this.serverItem.name = "cclsp Server";
    this.serverItem.command = "cclsp.showLog";
    for (const status of STATUSES) {
      const gutterIconPath = vscode.Uri.joinPath(media, `${status}.svg`);
      this.marks.set(status, vscode.window.createTextEditorDecorationType({ gutterIconPath }));
    }
    this.listeners = vscode.Disposable.from(
      server.onDidChange(() => this.show()),
      vscode.window.onDidChangeActiveTextEditor(() => this.show()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.show()),
      vscode.window.tabGroups.onDidChangeTabs(() => this.show()),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(() => this.show()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isChecked(document)) this.expiry ??= setTimeout(() => this.show(), GRACE_MS);
      }),
    );
    this.show();
  }

  dispose(): void {
    clearTimeout(this.expiry);
    vscode.Disposable.from(
      this.listeners,
      this.item,
      this.serverItem,
      ...this.marks.values(),
    ).dispose();
  }

  private show(): void {
    clearTimeout(this.expiry);
    this.expiry = undefined;
    for (const editor of vscode.window.visibleTextEditors) this.mark(editor);
    const document = this.subject();
    if (document) this.summarise(document);
    else this.item.hide();
    if (document && this.server.running) this.name(this.server.running);
    else this.serverItem.hide();
  }

  /** The file that the status bar is about. No text editor is active while a panel has the focus. */
  private subject(): vscode.TextDocument | undefined {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const document = activeTextEditor?.document ?? this.panel.document;
    const isOnShow =
      this.panel.isVisible || visibleTextEditors.some((e) => e.document === document);
    return document && isOnShow && isChecked(document) ? document : undefined;
  }

  private name({ kind, program, place }: Choice): void {
    const tooltip = new vscode.MarkdownString();
    const links = ["[Restart](command:cclsp.restartServer)", "[Show Log](command:cclsp.showLog)"];
    if (kind === "built-in") {
      tooltip.appendText(`The built-in server is running, ${CORE}.`);
    } else {
      tooltip.appendText(`A native server is running, ${kind}:`).appendCodeblock(program, "text");
    }
    tooltip.appendMarkdown(`\n\n${links.join(" · ")}`);
    tooltip.isTrusted = { enabledCommands: ["cclsp.restartServer", "cclsp.showLog"] };
    this.serverItem.text = `cclsp: ${place ? `native, ${kind} (${place})` : `built-in, ${CORE}`}`;
    this.serverItem.tooltip = tooltip;
    this.serverItem.show();
  }

  private mark(editor: vscode.TextEditor): void {
    const claims = worstOfEachLine(this.server.statusOf(editor.document)?.claims ?? []);
    for (const [status, mark] of this.marks) {
      const starts = claims.filter((claim) => claim.status === status).map((c) => c.range.start);
      editor.setDecorations(
        mark,
        starts.map(({ line, character }) => new vscode.Range(line, character, line, character)),
      );
    }
  }

  private summarise(document: vscode.TextDocument): void {
    const status = this.server.statusOf(document);
    const stopped = this.server.state === "stopped";
    const { text, tone }: Summary = stopped
      ? { text: "cclsp is not running", tone: "warning" }
      : status
        ? summarise(status)
        : { text: this.server.running ? "Checking" : "Starting cclsp", tone: "busy" };
    this.item.text = `$(${ICONS[tone]}) ${text}`;
    this.item.accessibilityInformation = { label: `cclsp: ${text}` };
    this.item.backgroundColor =
      tone === "error" || tone === "warning"
        ? new vscode.ThemeColor(`statusBarItem.${tone}Background`)
        : undefined;
    this.item.tooltip = stopped ? "Start the cclsp server" : "cclsp: show the problems";
    this.item.command = stopped ? "cclsp.restartServer" : "workbench.actions.view.problems";
    this.item.show();
  }
}
