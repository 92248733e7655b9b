/** The entry point: makes the parts and connects them to VS Code. */

import * as vscode from "vscode";
import { showFailure, showWarning } from "./alerts";
import { findNative, type Choice } from "./discovery";
import { openExample } from "./examples";
import { Indicators } from "./indicators";
import { Manual } from "./manual";
import { Panel, VIEW_TYPE } from "./panel";
import { QuickFix } from "./quickFix";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("cclsp", { log: true });
  const restart = () => server.restart();
  const server = (running = new Server((givenUp) => locate(context, log, givenUp), log));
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
    openExample: (name?: unknown) => openExample(context.asAbsolutePath("dist/examples"), name),
    openManual: (place?: unknown) => manual.open(place),
    restartServer: restart,
    showLog: () => log.show(true),
  };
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
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("cclsp.path")) void restart();
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** The server to run: a native one that has not been given up, or else the built-in one. */
async function locate(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
  givenUp: string[],
): Promise<Choice> {
  // In an untrusted workspace VS Code leaves out the workspace's own value.
  const setting = vscode.workspace.getConfiguration("cclsp").get<string | null>("path") ?? "";
  const surroundings = {
    folders: (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
    trusted: vscode.workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
    log: (line: string) => log.info(line),
  };
  const native = await findNative(setting.trim(), surroundings, givenUp);
  if (native) return native;
  log.info("There is no native server to run, so the built-in one runs.");
  return { kind: "built-in", program: context.asAbsolutePath("dist/nodeWorker.cjs") };
}
