/** What the extension needs of the place where it runs, which desktop.ts and web.ts each provide. */

import type { Executable } from "vscode-languageclient/node";
import type { BuiltIn } from "./builtIn";

export interface Host {
  /** The server to run, which is not one of the programs given up. */
  locate(givenUp: string[]): Promise<Choice>;
  launch(choice: Choice): Executable | BuiltIn;
}

export interface Choice {
  kind: "built-in" | "compiled" | "interpreted";
  /** A native server's, or the script of the built-in one. */
  program: string;
  /** Where a native one was found, in a word or two. */
  place?: string;
}

export const NAMED = "cclsp.path";

/** A failure whose message tells the user what to do. */
export class Trouble extends Error {}
