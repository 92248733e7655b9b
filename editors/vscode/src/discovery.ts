/** Which server to run. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { NAMED, Trouble, type Choice } from "./host";
import { ask, inEnvironment, mayRun, onSearchPath } from "./programs";
import type { Surroundings } from "./programs";

/** An unrelated npm program is also called cclsp; only ours answers like this. */
const OUR_VERSION = /^cclsp \S+ \((compiled|interpreted)\)$/m;

/** The setting; else the first of ours in the workspace or on PATH, but for those that have failed. */
export async function findNative(
  setting: string,
  surroundings: Surroundings,
  failed: string[] = [],
): Promise<Choice | undefined> {
  const named = setting ? namedBy(setting, surroundings) : undefined;
  if (named && mayRun(named, surroundings)) {
    const found = await identify(named, NAMED, surroundings);
    if (typeof found !== "string") return found;
    // Running some other server instead would hide the user's mistake.
    throw new Trouble(`The setting cclsp.path names ${named}, which ${found}.`);
  }
  const inWorkspace = surroundings.folders
    .flatMap((folder) => [".venv", "venv", "env"].map((name) => path.join(folder, name)))
    .map((environment) => inEnvironment(environment, "cclsp"))
    .filter((program) => existsSync(program) && mayRun(program, surroundings));
  const places = { workspace: inWorkspace, PATH: onSearchPath("cclsp", surroundings) };
  for (const [place, programs] of Object.entries(places)) {
    for (const program of programs.filter((each) => !failed.includes(each))) {
      const found = await identify(program, place, surroundings);
      if (typeof found !== "string") return found;
    }
  }
  return undefined;
}

function namedBy(setting: string, surroundings: Surroundings): string {
  const workspace = surroundings.folders[0] ?? homedir();
  const expanded = setting
    .replace(/^~(?=[/\\])/, homedir)
    .replace("${workspaceFolder}", () => workspace);
  const found = path.basename(expanded) === expanded ? onSearchPath(expanded, surroundings) : [];
  return found[0] ?? path.resolve(workspace, expanded);
}

/** One of ours, or else the objection to it. */
async function identify(
  program: string,
  place: string,
  surroundings: Surroundings,
): Promise<Choice | string> {
  if (!existsSync(program)) return "does not exist";
  const { succeeded, output } = await ask(program, ["--version"]);
  surroundings.log(`${program} --version: ${output}`);
  if (!succeeded) return "does not run";
  const kind = OUR_VERSION.exec(output)?.[1] as Choice["kind"] | undefined;
  return kind ? { kind, program, place } : "is another program";
}
