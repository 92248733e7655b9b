/** The Python with which the server is packaged. */

import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";

const NAMES = ["python3", "python", "py", ...[15, 14, 13, 12, 11].map((n) => `python3.${n}`)];
const IS_NEW_ENOUGH = "import sys; sys.exit(sys.version_info < (3, 11))";

/** A failure of the build whose message says what to do. */
export class BuildError extends Error {}

/** Makes a virtual environment, and gives the path of its Python. */
export function makeEnvironment(folder: string, python = findPython()): string {
  runModule(python, ["venv", folder]);
  return path.join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

export function runModule(python: string, module: string[]): void {
  const env = { ...process.env, CCLSP_INTERPRETED: "1" };
  const { status } = spawnSync(python, ["-I", "-m", ...module], { env, stdio: "inherit" });
  if (status !== 0) throw new BuildError(`The server could not be packaged: ${module.join(" ")}`);
}

function findPython(): string {
  // As make passes it on: `~` may be unexpanded, and a path starts at the checkout's root.
  const given = process.env.PYTHON?.replace(/^~(?=[/\\])/, homedir);
  const names = given ? [/[/\\]/.test(given) ? path.resolve("..", given) : given] : NAMES;
  const found = names.find((name) => spawnSync(name, ["-E", "-c", IS_NEW_ENOUGH]).status === 0);
  if (found) return found;
  const cause = given ? `${given} is not one` : "there is none on PATH";
  throw new BuildError(`The build needs Python 3.11 or newer, but ${cause}. Set PYTHON to one.`);
}
