/** Finding and running other programs. */

import { execFile } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const WINDOWS = process.platform === "win32";

/** Where we look, and what may be run. */
export interface Surroundings {
  folders: string[];
  trusted: boolean;
  searchPath: string;
  log(line: string): void;
}

export interface Outcome {
  succeeded: boolean;
  output: string;
}

/** Programs start outside the workspace, since Python and pyenv read the working folder. */
export const WORKING_FOLDER = path.parse(homedir()).root;

/** Runs a program that should answer at once; the limit allows for a very busy machine. */
export async function ask(program: string, args: string[]): Promise<Outcome> {
  try {
    const options = { cwd: WORKING_FOLDER, timeout: 30_000, windowsHide: true };
    const run = promisify(execFile)(program, args, options);
    run.child.stdin?.end();
    return { succeeded: true, output: (await run).stdout.trim() };
  } catch (error) {
    return { succeeded: false, output: String(error) };
  }
}

export function inEnvironment(environment: string, name: string): string {
  return path.join(environment, WINDOWS ? "Scripts" : "bin", executable(name));
}

/** Every program of this name on the search path that may be run, in order. */
export function onSearchPath(name: string, surroundings: Surroundings): string[] {
  const programs = surroundings.searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, executable(name)));
  return [...new Set(programs)].filter((each) => existsSync(each) && mayRun(each, surroundings));
}

/** An untrusted workspace's own files may not, whichever links lead to them or from them. */
export function mayRun(program: string, surroundings: Surroundings): boolean {
  if (surroundings.trusted) return true;
  const folders = surroundings.folders.flatMap((folder) => [folder, resolveLinks(folder)]);
  const places = [program, resolveLinks(path.dirname(program)), resolveLinks(program)];
  const contained = folders.some((folder) => places.some((place) => contains(folder, place)));
  if (contained) surroundings.log(`Not running ${program}: the workspace is not trusted.`);
  return !contained;
}

function executable(name: string): string {
  return WINDOWS && !name.endsWith(".exe") ? `${name}.exe` : name;
}

function resolveLinks(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}

function contains(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}
