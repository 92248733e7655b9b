/**
 * Suggestions for the word being typed, when those of an earlier word come late.
 *
 * VS Code asks for none while it waits. If the cursor is in another word when a list arrives, it
 * keeps that list, which matches nothing, and asks again only the providers that gave no items.
 */

import * as vscode from "vscode";
import type { ProvideCompletionItemsSignature } from "vscode-languageclient";

export class Suggestions {
  private lastAsked = "";

  /** Middleware for the server's provider. A list that is known to be late is given as empty. */
  async provide(
    next: ProvideCompletionItemsSignature,
    ...request: Parameters<ProvideCompletionItemsSignature>
  ): Promise<Awaited<ReturnType<ProvideCompletionItemsSignature>>> {
    const [document, position] = request;
    this.lastAsked = placeOf(document, position);
    const list = await next(...request);
    return hasLeftWord(document, position) ? [] : list;
  }

  /**
   * Adds a second provider, for a list that became late on its way to the window. It must be added
   * before the server's, so that it is asked after that one, and answers only if that was not asked.
   */
  standIn(
    selector: vscode.DocumentSelector,
    server: (document: vscode.TextDocument) => vscode.CompletionItemProvider | undefined,
  ): vscode.Disposable {
    return vscode.languages.registerCompletionItemProvider(selector, {
      provideCompletionItems: (document, position, token, context) =>
        placeOf(document, position) === this.lastAsked
          ? []
          : server(document)?.provideCompletionItems(document, position, token, context),
    });
  }
}

function placeOf(document: vscode.TextDocument, position: vscode.Position): string {
  return `${document.uri.toString()} ${document.version} ${document.offsetAt(position)}`;
}

function hasLeftWord(document: vscode.TextDocument, position: vscode.Position): boolean {
  const editor = vscode.window.activeTextEditor;
  const word = document.getWordRangeAtPosition(position);
  return editor?.document === document && !!word && editor.selection.active.isAfter(word.end);
}
