/** The examples that the extension bundles. */

import * as vscode from "vscode";

/** The build puts them here. A folder on the web cannot be listed. */
declare const EXAMPLE_FILES: { label: string; content: string }[];

/** Opens the one named, or else the user's choice, as an untitled buffer, so that the original stays as it is. */
export async function openExample(name?: unknown): Promise<void> {
  const examples = EXAMPLE_FILES.map((example) => ({
    ...example,
    detail: /^#\s*(.*)/.exec(example.content)?.[1],
  }));
  const chosen =
    examples.find(({ label }) => label === name) ??
    (await vscode.window.showQuickPick(examples, { placeHolder: "Choose an example" }));
  if (!chosen) return;
  const buffer = { language: "eq", content: chosen.content };
  // Only the walkthrough names one, and must stay in view. Its own `toSide` can lose a race for the focus.
  const column = name === chosen.label ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(buffer), column);
}
