/** Getting the user a working server: finding one, installing ours, or saying what to do. */

import * as vscode from "vscode";
import { findPython, findServer, Trouble } from "./discovery";
import { type Form, PrivateCopies } from "./privateCopies";
import type { Surroundings } from "./programs";

class NoServer extends Error {}

const REMEDIES = {
  Install: ["cclsp.installServer"],
  "Try Again": ["cclsp.restartServer"],
  "Open Settings": ["workbench.action.openSettings", "cclsp.path"],
  "Show Log": ["cclsp.showLog"],
} as const;

type Remedy = keyof typeof REMEDIES;

export class Setup {
  private readonly copies: PrivateCopies;
  private installing = false;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    const storage = context.globalStorageUri.fsPath;
    this.copies = new PrivateCopies(context.asAbsolutePath("server"), storage);
  }

  /** The program to run. What this throws is for `report`. */
  async locate(): Promise<string> {
    // In an untrusted workspace VS Code leaves out the workspace's own value.
    const setting = vscode.workspace.getConfiguration("cclsp").get<string | null>("path") ?? "";
    const program = await findServer(setting.trim(), this.copies.programs(), this.surroundings());
    if (program) return program;
    // An install that cannot work is not offered.
    await findPython(this.surroundings());
    throw new NoServer(
      "To check .eq files, cclsp needs its server. Install the bundled copy? " +
        "It goes into a private environment, with its Python dependencies from PyPI.",
    );
  }

  /** One message, with what can be done about it. */
  async report(error: unknown): Promise<void> {
    const message = error instanceof Trouble ? error.message : `cclsp: ${describe(error)}`;
    const { showErrorMessage, showInformationMessage } = vscode.window;
    const remedy = await (error instanceof NoServer
      ? showInformationMessage<Remedy>(error.message, "Install", "Open Settings")
      : showErrorMessage<Remedy>(message, "Try Again", "Open Settings", "Show Log"));
    if (!remedy) return;
    const [command, ...args] = REMEDIES[remedy];
    await vscode.commands.executeCommand(command, ...args);
  }

  /** The user can work on the interpreted server while the compiled one is being built. */
  async install(restart: () => Promise<void>): Promise<void> {
    if (this.installing) return;
    this.installing = true;
    try {
      const python = await findPython(this.surroundings());
      for (const form of ["wheel", "source"] as const) {
        if (!(await this.installForm(form, python))) break;
        await restart();
      }
    } catch (error) {
      void this.report(error);
    } finally {
      this.installing = false;
    }
  }

  /** False if the user cancels. */
  private async installForm(form: Form, python: string): Promise<boolean> {
    const { Notification, Window } = vscode.ProgressLocation;
    const options =
      form === "wheel"
        ? { title: "Installing cclsp", location: Notification, cancellable: true }
        : { title: "Compiling cclsp for speed", location: Window };
    return vscode.window.withProgress(options, async (progress, token) => {
      const stopping = new AbortController();
      token.onCancellationRequested(() => stopping.abort());
      const onLine = (line: string) => {
        this.log.info(line);
        const message = /^(Collecting [\w-]+|Installing collected packages)/.exec(line)?.[0];
        if (message && form === "wheel") progress.report({ message });
      };
      try {
        await this.copies.install(form, python, { signal: stopping.signal, onLine });
        return true;
      } catch (error) {
        if (token.isCancellationRequested) return false;
        throw new Trouble(
          form === "wheel"
            ? `cclsp could not be installed. Can pip reach its package index? ${describe(error)}`
            : `cclsp could not be compiled. It works all the same, more slowly. ${describe(error)}`,
        );
      }
    });
  }

  private surroundings(): Surroundings {
    return {
      folders: (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
      trusted: vscode.workspace.isTrusted,
      searchPath: process.env.PATH ?? "",
      log: (line) => this.log.info(line),
    };
  }
}

function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
