/** Makes the parts and connects them to VS Code. */

import * as vscode from "vscode";
import { showFailure, showWarning } from "./views/alerts";
import { schemes } from "./client";
import { openExample } from "./examples";
import type { Host } from "./host";
import { Indicators } from "./views/indicators";
import { Manual } from "./views/manual";
import { Panel, VIEW_TYPE } from "./views/panel";
import { QuickFix } from "./quickFix";
import { Server } from "./server";

let running: Server | undefined;

export function activateOn(
  context: vscode.ExtensionContext,
  host: (log: vscode.LogOutputChannel) => Host,
): void {
  const log = vscode.window.createOutputChannel("cclsp", { log: true });
  const restart = () => server.restart();
  const server = (running = new Server(host(log), log));
  const panel = new Panel(server, context.extensionUri);
  const manual = new Manual(context.extensionUri);
  const quickFix = new QuickFix(server);
  const commands = {
    "quickFix.start": () => quickFix.start(),
    "quickFix.enter": () => quickFix.enter(),
    "quickFix.arrow": () => quickFix.arrow(),
    "quickFix.cancel": () => quickFix.cancel(),
    showExplanation: panel.show.bind(panel, "explanation"),
    showGraph: () => panel.show("graph"),
    showTrace: () => panel.show("trace"),
    openExample,
    openManual: (place?: unknown) => manual.open(place),
    restartServer: restart,
    showLog: () => log.show(true),
  };
  let checked = schemes().join();
  context.subscriptions.push(
    log,
    server,
    panel,
    quickFix,
    manual.handleEntryLinks(),
    new Indicators(server, panel, vscode.Uri.joinPath(context.extensionUri, "media")),
    server.onDidFail(showFailure),
    server.onDidPassOver(showWarning),
    ...Object.entries(commands).map(([name, command]) =>
      vscode.commands.registerCommand(`cclsp.${name}`, command),
    ),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (view) => Promise.resolve(view).then(panel.adopt.bind(panel)),
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(() => {
      if (checked !== schemes().join()) void restart();
      checked = schemes().join();
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("cclsp.path")) void restart();
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
