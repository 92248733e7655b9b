/** The side panel, which explains the claim under the cursor. webview/ draws it. */

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { isChecked } from "../client";
import { Driver, HINT, type Question } from "../../../shared/panel/driver";
import type { Explanation, FromPanel, Tab, ToPanel } from "../../../shared/protocol";
import type { Server } from "../server";

export const VIEW_TYPE = "cclsp.explanation";

export class Panel implements vscode.Disposable {
  private view: vscode.WebviewPanel | undefined;
  /** What the panel is about, or would be if it were open: the file that last had the cursor. */
  document: vscode.TextDocument | undefined;
  private readonly driver = new Driver({
    post: (message) => void this.view?.webview.postMessage(message),
    isVisible: () => this.isVisible,
    version: () => this.document?.version,
    obstacle: () => this.obstacle(),
    explain: (question, signal) => this.explain(question, signal),
    select: (range) => this.document && select(this.document, range),
  });
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly root: vscode.Uri,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      // An edit moves the cursors of the other editors that show its file, too.
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) this.follow(textEditor);
      }),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument((document) => {
        const editor = vscode.window.activeTextEditor;
        if (document === editor?.document) this.follow(editor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length > 0) this.driver.outdate();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.document) this.turnTo(undefined);
      }),
      server.onDidChange((uri) => {
        if (!uri || uri.toString() === this.document?.uri.toString()) this.driver.refresh();
      }),
    );
    this.follow(vscode.window.activeTextEditor);
  }

  get isVisible(): boolean {
    return this.view?.visible ?? false;
  }

  /** Opens the panel at the cursor, or at the place that a code lens or a fix gives. */
  async show(tab: Tab, uri?: unknown, place?: Range["start"]): Promise<void> {
    this.driver.open(tab);
    if (typeof uri === "string" && place) {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      await select(document, { start: place, end: place });
    }
    this.follow(vscode.window.activeTextEditor);
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.view) this.view.reveal(undefined, true);
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Explanation", beside));
    this.driver.refresh(0);
  }

  /** Takes over a new view, or one that VS Code has restored. */
  adopt(view: vscode.WebviewPanel): void {
    this.view?.dispose();
    this.view = view;
    const dist = vscode.Uri.joinPath(this.root, "dist");
    view.iconPath = vscode.Uri.joinPath(this.root, "media", "eq.svg");
    view.webview.options = { enableScripts: true, localResourceRoots: [dist] };
    view.webview.html = page(view.webview, dist);
    view.webview.onDidReceiveMessage((message: FromPanel) => this.driver.receive(message));
    view.onDidDispose(() => {
      this.view = undefined;
      this.driver.cancel();
    });
    this.follow(vscode.window.activeTextEditor);
  }

  dispose(): void {
    this.listeners.dispose();
    this.driver.cancel();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isChecked(editor.document)) return;
    if (editor.document !== this.document) this.turnTo(editor.document);
    this.driver.follow(editor.selection.active, editor.selection);
  }

  private turnTo(document: vscode.TextDocument | undefined): void {
    this.document = document;
    this.driver.outdate();
  }

  private obstacle(): ToPanel | undefined {
    if (this.server.state === "stopped") return { kind: "message", text: "cclsp is not running." };
    if (!this.document) return HINT;
    return this.server.statusOf(this.document) ? undefined : { kind: "stale" };
  }

  private async explain(question: Question, signal: AbortSignal): Promise<Explanation | null> {
    if (!this.document) return null;
    const wanted = new vscode.Position(question.position.line, question.position.character);
    const { line, character } = this.document.validatePosition(wanted);
    const textDocument = { uri: this.document.uri.toString() };
    const request = new vscode.CancellationTokenSource();
    signal.addEventListener("abort", () => request.cancel());
    return this.server.explain(
      { ...question, textDocument, position: { line, character } },
      request.token,
    );
  }
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Selects in the editor that already shows the document, never in the panel's column. */
async function select(document: vscode.TextDocument, range: Range): Promise<void> {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find((e) => e?.document === document);
  const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(document, { viewColumn, selection: toRange(range) });
}

/** No text of the user's goes into this page; the script adds it, as text nodes. */
function page(webview: vscode.Webview, dist: vscode.Uri): string {
  const address = (name: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = crypto.randomUUID();
  const policy = [
    "default-src 'none'",
    `style-src 'nonce-${nonce}'`,
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
  ].join("; ");
  return `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" nonce="${nonce}" href="${address("vscode.css")}">
  <title>Explanation</title>
</head>
<body>
  <script nonce="${nonce}" src="${address("vscode.js")}"></script>
</body>
</html>`;
}
