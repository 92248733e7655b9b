/** The entry point in a browser, where only the built-in server can run. */

import * as vscode from "vscode";
import { EmbeddedServer, type Files } from "../../shared/embedded/browser";
import { BuiltIn } from "./builtIn";
import { activateOn } from "./extension";

export { deactivate } from "./extension";

/** The names in dist/python. A folder on the web cannot be listed. */
declare const SERVER_FILES: string[];

export function activate(context: vscode.ExtensionContext): void {
  const read = async (name: string) => {
    const file = vscode.Uri.joinPath(context.extensionUri, "dist", name);
    return new Uint8Array(await vscode.workspace.fs.readFile(file));
  };
  const files: Files = {};
  let program: string | undefined;
  activateOn(context, (log) => ({
    async locate() {
      await Promise.all(
        SERVER_FILES.map(async (name) => (files[name] ??= await read(`python/${name}`))),
      );
      program ??= URL.createObjectURL(
        new Blob([await read("extensionWorker.js")], { type: "text/javascript" }),
      );
      return { kind: "built-in", program };
    },
    launch: (choice) =>
      new BuiltIn((onMessage, onExit) => {
        const worker = new Worker(choice.program);
        worker.postMessage(files);
        return new EmbeddedServer(worker, onMessage, (reason) => {
          log.info(`The built-in server has ended. ${reason}`);
          onExit();
        });
      }),
  }));
}
