/** One run of the server, as a language client. */

import * as vscode from "vscode";
import {
  CloseAction,
  CodeActionRequest,
  CodeActionTriggerKind,
  ErrorAction,
  LanguageClient,
} from "vscode-languageclient/node";
import type { Executable, InitializeParams } from "vscode-languageclient/node";
import { FIND_CONFIGURATION, FOUND_CONFIGURATION } from "../../shared/embedded/configurations";
import { BuiltIn } from "./builtIn";
import { nearestConfiguration } from "./configurations";
import { entryLink } from "./views/manual";
import { removeLinks } from "./plainText";
import { Suggestions } from "./suggestions";

/**
 * The schemes of the documents to check, with those of a virtual workspace. Not the old side of a
 * diff, whose mistakes would fill the list of problems.
 */
export function schemes(): string[] {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return [...new Set(["file", "untitled", ...folders.map(({ uri }) => uri.scheme)])];
}

function documents(): { language: string; scheme: string }[] {
  return schemes().map((scheme) => ({ language: "eq", scheme }));
}

export function isChecked(document: vscode.TextDocument): boolean {
  return vscode.languages.match(documents(), document) > 0;
}

/** A setting that the user has not set is null, which leaves the choice to cclsp.toml. */
function settings(): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration("cclsp");
  return { timeout: section.get("timeout"), frontend: section.get("frontend") };
}

/** The server can link only to Markdown, which would open as raw text. */
function linkToManual(diagnostic: vscode.Diagnostic, file: vscode.Uri): void {
  const value = typeof diagnostic.code === "object" ? diagnostic.code.value : diagnostic.code;
  if (value === undefined) return;
  diagnostic.code = { value, target: entryLink(String(value), file) };
}

/** The code actions at one place in one version of a document. */
export interface Fixes {
  document: vscode.TextDocument;
  version: number;
  range: vscode.Range;
  actions: vscode.CodeAction[];
}

export class Client extends LanguageClient {
  /** While this is set, VS Code's request for the same fixes is answered without the server. */
  knownFixes: Fixes | undefined;
  private readonly worker: BuiltIn | undefined;
  private readonly standIn: vscode.Disposable;

  constructor(server: Executable | BuiltIn, log: vscode.LogOutputChannel, onExit: () => void) {
    const suggestions = new Suggestions();
    super("cclsp", "cclsp", server instanceof BuiltIn ? () => Promise.resolve(server) : server, {
      documentSelector: documents(),
      outputChannel: log,
      initializationOptions: settings,
      markdown: { isTrusted: false, supportHtml: false },
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          for (const diagnostic of diagnostics) linkToManual(diagnostic, uri);
          next(uri, diagnostics);
        },
        provideCompletionItem: (document, position, context, token, next) =>
          suggestions.provide(next, document, position, context, token),
        provideCodeActions: (document, range, context, token, next) => {
          const known = context.only ? undefined : this.knownFixes;
          const isSameText = known?.document === document && known.version === document.version;
          if (isSameText && known.range.isEqual(range)) return known.actions;
          return next(document, range, context, token);
        },
      },
      connectionOptions: {
        messageStrategy: {
          handleMessage: (message, next) => {
            removeLinks(message);
            return next(message);
          },
        },
      },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          this.standIn.dispose();
          onExit();
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    this.worker = server instanceof BuiltIn ? server : undefined;
    this.onNotification(FIND_CONFIGURATION, async ({ uri }: { uri: string }) => {
      const answer = await nearestConfiguration(uri);
      if (this.isRunning()) await this.sendNotification(FOUND_CONFIGURATION, answer);
    });
    this.standIn = suggestions.standIn(documents(), (document) =>
      this.getFeature("textDocument/completion").getProvider(document),
    );
  }

  async codeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    token: vscode.CancellationToken,
  ): Promise<Fixes> {
    const { version } = document;
    const params = {
      textDocument: this.code2ProtocolConverter.asTextDocumentIdentifier(document),
      range: this.code2ProtocolConverter.asRange(range),
      context: { diagnostics: [], triggerKind: CodeActionTriggerKind.Invoked },
    };
    const found = await this.sendRequest(CodeActionRequest.type, params, token);
    const all = await this.protocol2CodeConverter.asCodeActionResult(found ?? [], token);
    const actions = all.filter((action) => action instanceof vscode.CodeAction);
    return { document, version, range, actions };
  }

  /** The library kills a process that does not stop when asked, but knows nothing of workers. */
  override async dispose(): Promise<void> {
    this.standIn.dispose();
    await super.dispose().finally(() => this.worker?.end());
  }

  /** To the log only: the library would show three or four messages for one failed start. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { cclsp: true };
  }
}
