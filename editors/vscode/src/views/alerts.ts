/** Notifications that a server has failed, each with buttons for what can be done about it. */

import * as vscode from "vscode";
import { Trouble } from "../host";
import { plain } from "../plainText";

const REMEDIES = {
  "Try Again": ["cclsp.restartServer"],
  "Open Settings": ["workbench.action.openSettings", "cclsp.path"],
  "Show Log": ["cclsp.showLog"],
} as const;

export async function showFailure(error: unknown): Promise<void> {
  const cause = error instanceof Error ? error.message : String(error);
  const message = plain(error instanceof Trouble ? cause : `cclsp: ${cause}`);
  await apply(vscode.window.showErrorMessage(message, "Try Again", "Open Settings", "Show Log"));
}

export async function showWarning(message: string): Promise<void> {
  await apply(vscode.window.showWarningMessage(plain(message), "Try Again", "Show Log"));
}

async function apply(answer: Thenable<keyof typeof REMEDIES | undefined>): Promise<void> {
  const remedy = await answer;
  if (!remedy) return;
  const [command, ...args] = REMEDIES[remedy];
  await vscode.commands.executeCommand(command, ...args);
}
