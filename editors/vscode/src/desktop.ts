/** The entry point where there is Node: a native server if there is one, or else a worker thread. */

import { createInterface } from "node:readline";
import { Worker } from "node:worker_threads";
import * as vscode from "vscode";
import { BuiltIn } from "./builtIn";
import { findNative } from "./discovery";
import { activateOn } from "./extension";
import type { Choice } from "./host";
import { WORKING_FOLDER } from "./programs";

export { deactivate } from "./extension";

export function activate(context: vscode.ExtensionContext): void {
  activateOn(context, (log) => ({
    locate: (givenUp) => locate(context, log, givenUp),
    launch: ({ kind, program }) =>
      kind === "built-in"
        ? inThread(program, log)
        : { command: program, args: ["serve"], options: { cwd: WORKING_FOLDER } },
  }));
}

async function locate(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
  givenUp: string[],
): Promise<Choice> {
  // In an untrusted workspace VS Code leaves out the workspace's own value.
  const setting = vscode.workspace.getConfiguration("cclsp").get<string | null>("path") ?? "";
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
  const surroundings = {
    // A virtual folder's path means something else on the disk.
    folders: folders.filter(({ scheme }) => scheme === "file").map(({ fsPath }) => fsPath),
    trusted: vscode.workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
    log: (line: string) => log.info(line),
  };
  const native = await findNative(setting.trim(), surroundings, givenUp);
  if (native) return native;
  log.info("There is no native server to run, so the built-in one runs.");
  return { kind: "built-in", program: context.asAbsolutePath("dist/nodeWorker.cjs") };
}

function inThread(script: string, log: vscode.LogOutputChannel): BuiltIn {
  return new BuiltIn((onMessage, onExit) => {
    const worker = new Worker(script, { stderr: true });
    createInterface(worker.stderr).on("line", (line) => log.info(line));
    worker.on("message", onMessage);
    worker.on("error", (error) => log.info(error.stack ?? String(error)));
    worker.on("exit", (code) => {
      log.info(`The built-in server has ended, with code ${code}.`);
      onExit();
    });
    return { send: (message) => worker.postMessage(message), stop: () => worker.terminate() };
  });
}
