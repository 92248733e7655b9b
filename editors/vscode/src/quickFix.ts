/**
 * The quick-fix key, made to wait for the server. VS Code's own does nothing until the server has
 * started, drops a slow request, and meanwhile lets the Enter that was meant for its list split the
 * line.
 *
 * The key's binding in package.json sets `AWAITING` itself, since a message from here could come
 * after that Enter. While it is set, Enter, Escape, Up and Down are bound to the methods below.
 *
 * package.json also turns the light bulb on for blank lines. Where it is off, VS Code's search for
 * it cancels the list at once.
 */

import * as vscode from "vscode";
import { showWarning } from "./views/alerts";
import { isChecked, type Fixes } from "./client";
import type { Server } from "./server";

const AWAITING = "cclsp.awaitingFixes";
const PROGRESS = { location: vscode.ProgressLocation.Window, title: "Waiting for quick fixes" };

const { executeCommand } = vscode.commands;

/** One press of the key. It lasts until the text or the cursor changes. */
interface Request {
  editor: vscode.TextEditor;
  selection: vscode.Selection;
  source: vscode.CancellationTokenSource;
  /** The key that was pressed next. */
  key?: "enter" | "arrow";
  fixes?: Fixes;
}

export class QuickFix implements vscode.Disposable {
  private request: Request | undefined;
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => this.cancel()),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      const { editor, selection } = this.request ?? {};
      if (textEditor === editor && !selection?.isEqual(editor.selection)) this.cancel();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document === this.request?.editor.document && contentChanges.length > 0) this.cancel();
    }),
  );

  constructor(private readonly server: Server) {}

  async start(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    this.request?.source.cancel();
    this.request = undefined;
    if (!editor || !isChecked(editor.document)) {
      holdKeys(false);
      await executeCommand("editor.action.quickFix");
      return;
    }
    const source = new vscode.CancellationTokenSource();
    const request = (this.request = { editor, selection: editor.selection, source });
    holdKeys(true);
    try {
      await this.answer(request);
    } catch (error) {
      if (!source.token.isCancellationRequested) throw error;
    } finally {
      if (this.request === request) holdKeys(false);
    }
  }

  /** Takes the first fix, now or when it comes, as Enter does in the list. */
  async enter(): Promise<void> {
    const request = this.request;
    if (!request) {
      // Something was typed first, and the news of that has not yet released the key.
      holdKeys(false);
      await executeCommand("type", { text: "\n" });
    } else if (!request.key) {
      request.key = "enter";
      if (!request.fixes) return;
      await executeCommand("hideCodeActionWidget");
      await takeFirst(request.fixes);
    }
  }

  /** The user wants another fix than the first, and must see the list to choose it. */
  arrow(): void {
    if (this.request) this.request.key ??= "arrow";
    else holdKeys(false);
  }

  cancel(): void {
    if (!this.request) return;
    this.request.source.cancel();
    this.request = undefined;
    holdKeys(false);
  }

  dispose(): void {
    this.listeners.dispose();
    this.cancel();
  }

  private async answer(request: Request): Promise<void> {
    const { editor, selection, source } = request;
    const fixes = await vscode.window.withProgress(PROGRESS, () =>
      this.server.codeActions(editor.document, selection, source.token),
    );
    if (source.token.isCancellationRequested) return;
    request.fixes = fixes;
    if (!fixes) void showWarning("cclsp is not running, so it has no fixes.");
    else if (request.key === "enter" && fixes.actions.length > 0) await takeFirst(fixes);
    else {
      await this.server.answering(fixes, async () => {
        await executeCommand("editor.action.quickFix");
        // That does not wait for the list, which opens when every extension has answered.
        await executeCommand("vscode.executeCodeActionProvider", editor.document.uri, selection);
      });
    }
  }
}

function holdKeys(held: boolean): void {
  void executeCommand("setContext", AWAITING, held);
}

/** VS Code lists a preferred fix first. */
async function takeFirst({ actions }: Fixes): Promise<void> {
  const { edit, command } = actions.find((action) => action.isPreferred) ?? actions[0] ?? {};
  if (edit && !(await vscode.workspace.applyEdit(edit))) return;
  if (command) await executeCommand(command.command, ...((command.arguments ?? []) as unknown[]));
}
