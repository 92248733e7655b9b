/** The examples that the extension bundles. */

import { readdir, readFile } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";

/** Opens the user's choice as an untitled buffer, so that the original stays as it is. */
export async function openExample(folder: string): Promise<void> {
  const names = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith(".eq"));
  const examples = await Promise.all(
    names.sort().map(async (label) => {
      const content = await readFile(path.join(folder, label), "utf8");
      return { label, content, detail: /^#\s*(.*)/.exec(content)?.[1] };
    }),
  );
  const chosen = await vscode.window.showQuickPick(examples, { placeHolder: "Choose an example" });
  if (!chosen) return;
  const buffer = { language: "eq", content: chosen.content };
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(buffer));
}
