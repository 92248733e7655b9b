/** Finds a document's cclsp.toml through VS Code, for a built-in server that has no disk to read. */

import * as vscode from "vscode";
import type { Answer } from "../../shared/embedded/configurations";

export async function nearestConfiguration(uri: string): Promise<Answer> {
  const document = vscode.Uri.parse(uri);
  // Above its folder, a virtual file system may have no answer but an error.
  const top = vscode.workspace.getWorkspaceFolder(document)?.uri.path.length ?? Infinity;
  for (let folder = document; folder.path.length > Math.max(top, 1);) {
    folder = vscode.Uri.joinPath(folder, "..");
    const file = vscode.Uri.joinPath(folder, "cclsp.toml");
    try {
      return { uri, found: [file.path, Array.from(await vscode.workspace.fs.readFile(file))] };
    } catch (error) {
      if (error instanceof vscode.FileSystemError && error.code === "FileNotFound") continue;
      return { uri, found: [file.path, `This file cannot be read: ${(error as Error).message}.`] };
    }
  }
  return { uri };
}
