/** The compiled core for Pyodide: its toolchain, which all checkouts share, and its latest build. */

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { BuildError, makeEnvironment, runModule } from "./python.mjs";

const EMSCRIPTEN = "4.0.9";
const CONDAS = ["micromamba", "mamba", "conda"];
const CACHE =
  process.env.CCLSP_EDITORS ||
  path.join(process.env.XDG_CACHE_HOME || path.join(homedir(), ".cache"), "cclsp-editors");
const BUILDS = path.resolve("../.cache/compiled-core");
const RECIPE = [
  "bundling/core.mts",
  "bundling/core.py",
  "bundling/trashcan.c",
  "../setup.py",
  "../pyproject.toml",
];
const BUILD_REQUIREMENTS = `import sys, tomllib
print(*tomllib.load(sys.stdin.buffer)["build-system"]["requires"], sep="\\n")`;

/** The Pyodide to compile for. `sysconfig` is its variables, as JSON. */
export interface Target {
  version: string;
  sysconfig: string;
}

/** Compiles the package in `site`, unless it is as last time. Gives a folder to lay over `site`. */
export function compiledCore(site: string, target: Target, scratch: string): string {
  const source = path.join(site, "cclsp");
  const built = path.join(BUILDS, fingerprint(source, target));
  if (fs.existsSync(built)) return built;
  const python = makeEnvironment(path.join(scratch, "compiler"), toolchain(target.version));
  console.log("Compiling the core to WebAssembly, which takes a few minutes.");
  const input = fs.readFileSync("../pyproject.toml");
  const { stdout } = spawnSync(python, ["-I", "-c", BUILD_REQUIREMENTS], { input });
  const requirements = stdout.toString().trim().split("\n");
  runModule(python, ["pip", "install", "--quiet", "--disable-pip-version-check", ...requirements]);

  const cwd = path.join(scratch, "core");
  fs.cpSync(source, path.join(cwd, "cclsp"), { recursive: true });
  fs.writeFileSync(path.join(cwd, "sysconfig.json"), target.sysconfig);
  fs.rmSync(BUILDS, { recursive: true, force: true });
  const command = ["-I", path.resolve("bundling/core.py"), `${built}.partial`];
  const { status } = spawnSync(python, command, { cwd, stdio: "inherit" });
  if (status !== 0) throw new BuildError("Compiling failed.");
  fs.renameSync(`${built}.partial`, built);
  return built;
}

/** A hash of all that the build reads. mypyc takes types from the interpreted modules too. */
function fingerprint(source: string, target: Target): string {
  const modules = fs
    .readdirSync(source, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".py"))
    .sort()
    .map((name) => [name, fs.readFileSync(path.join(source, name), "utf8")]);
  const recipe = RECIPE.map((file) => fs.readFileSync(file, "utf8"));
  const all = JSON.stringify([target, recipe, modules]);
  return createHash("sha256").update(all).digest("hex").slice(0, 16);
}

/** Installs Emscripten and a Python of this version, if they are not there. Gives that Python. */
function toolchain(version: string): string {
  const folder = path.join(CACHE, `emscripten-${EMSCRIPTEN}-python-${version}`);
  // Written last, so that an interrupted install is done again from the start.
  const mark = path.join(folder, "installed");
  const python = path.join(folder, "bin", "python");
  if (fs.existsSync(mark)) return python;
  if (process.platform === "win32") throw new BuildError("The toolchain does not run on Windows.");
  const conda = CONDAS.find((name) => spawnSync(name, ["--version"]).status === 0);
  if (!conda) throw new BuildError("Fetching the toolchain takes micromamba, mamba or conda.");
  console.log(`Installing the toolchain, 2 GB, into ${folder}`);
  const create = [
    ...["create", "--yes", "--quiet", "--prefix", folder],
    ...["--override-channels", "--channel", "conda-forge"],
    ...[`emscripten=${EMSCRIPTEN}`, `python=${version}`],
  ];
  const install = () => {
    fs.rmSync(folder, { recursive: true, force: true });
    return spawnSync(conda, create, { stdio: "inherit" }).status === 0;
  };
  // A download can fail once and work the next time.
  if (!install() && !install()) throw new BuildError("The toolchain could not be fetched.");
  fs.writeFileSync(mark, "");
  return python;
}
