/**
 * Fills dist/ with the server, as the extension and the playground carry it:
 *
 * - python/: Pyodide, and the server with its dependencies
 * - nodeWorker.cjs, browserWorker.js and extensionWorker.js, any of which runs it
 * - core.txt, which says whether the core is compiled or interpreted
 * - the licence notices of it all
 */

import { build } from "esbuild";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { loadPyodide, type Lockfile } from "pyodide";
import { compiledCore } from "./core.mjs";
import { BUNDLE, joined, NOTICES, noticesOfBundles, noticesOfSite } from "./notices.mjs";
import { BuildError, makeEnvironment, runModule } from "./python.mjs";

const PYODIDE = "node_modules/pyodide";
const QUIET = ["--quiet", "--disable-pip-version-check"];
/** What only `cclsp` the command needs. */
const LEFT_OUT = [
  "bin",
  "cclsp/cli",
  "cclsp/smtlib",
  "bracex",
  "colorama",
  "pathspec",
  "tqdm",
  "wcmatch",
];
const { info } = JSON.parse(fs.readFileSync(`${PYODIDE}/pyodide-lock.json`, "utf8")) as Lockfile;

function installForPyodide(python: string, scratch: string, site: string): void {
  const packages = path.join(scratch, "packages");
  runModule(python, ["pip", "install", ...QUIET, "build>=1.4"]);
  runModule(python, ["build", "--quiet", "--quiet", "--outdir", packages, ".."]);
  const wheels = fs.readdirSync(packages).filter((name) => name.endsWith(".whl"));
  runModule(python, [
    ...["pip", "install", ...QUIET, "--no-compile", "--only-binary=:all:", `--target=${site}`],
    `--platform=pyemscripten_${info.abi_version}_wasm32`,
    `--python-version=${info.python}`,
    ...wheels.map((name) => path.join(packages, name)),
  ]);
}

/** Deletes what is not to be packed, so that it is not compiled and gets no licence notice. */
function prune(site: string): void {
  for (const name of filesIn(site)) {
    const isLeftOut = LEFT_OUT.includes(name.replace(/-.*\.dist-info$/, ""));
    // These compiled modules are optional, and their source is beside them.
    if (isLeftOut || /^charset_normalizer\/.*\.so$/.test(name)) {
      fs.rmSync(path.join(site, name), { recursive: true, force: true });
    }
  }
}

function filesIn(folder: string): string[] {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.map((name) => name.replaceAll(path.sep, "/"));
}

/** Gives the core's licence notices, of which there are none if it stays interpreted. */
async function addCompiledCore(site: string, scratch: string): Promise<string[]> {
  const pyodide = await loadPyodide();
  const variables = "import json, sysconfig; json.dumps(sysconfig.get_config_vars())";
  const version = "import platform; platform.python_version()";
  const target = {
    version: pyodide.runPython(version) as string,
    sysconfig: pyodide.runPython(variables) as string,
  };
  try {
    if (process.env.CCLSP_INTERPRETED === "1") throw new BuildError("CCLSP_INTERPRETED is set.");
    const core = compiledCore(site, target, scratch);
    fs.cpSync(core, site, { recursive: true });
    for (const name of filesIn(core).filter((each) => each.endsWith(".so"))) {
      fs.rmSync(path.join(site, name.replace(/\..*/, ".py")), { force: true });
    }
    return [`mypyc\n\n${fs.readFileSync(`${site}/cclsp/THIRD-PARTY-NOTICES.txt`, "utf8")}`];
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    console.error(`${error.message} So the bundled core is interpreted, and much slower.`);
    return [];
  }
}

async function packForPyodide(site: string): Promise<void> {
  fs.mkdirSync("dist/python", { recursive: true });
  for (const name of ["pyodide.asm.mjs", "pyodide.asm.wasm"]) {
    fs.copyFileSync(`${PYODIDE}/${name}`, `dist/python/${name}`);
  }
  // With no packages listed, Pyodide has nothing that it could fetch.
  fs.writeFileSync("dist/python/pyodide-lock.json", JSON.stringify({ info, packages: {} }));
  const python = await loadPyodide();
  python.mountNodeFS("/site", site);
  python.mountNodeFS("/out", path.resolve("dist/python"));
  python.runPython(fs.readFileSync("bundling/pack.py", "utf8"));
}

async function bundleWorkers(): Promise<string[]> {
  const bundles = await Promise.all([
    build({
      ...BUNDLE,
      entryPoints: ["shared/embedded/nodeWorker.ts"],
      outfile: "dist/nodeWorker.cjs",
      platform: "node",
      external: ["ws"],
    }),
    build({
      ...BUNDLE,
      entryPoints: ["shared/embedded/browserWorker.ts"],
      outfile: "dist/browserWorker.js",
      format: "esm",
      external: ["node:*", "ws"],
    }),
    build({
      ...BUNDLE,
      entryPoints: ["shared/embedded/extensionWorker.ts"],
      outfile: "dist/extensionWorker.js",
      external: ["node:*", "ws"],
    }),
  ]);
  return noticesOfBundles(bundles.map((bundle) => bundle.metafile));
}

// A new folder each time, so that nothing is left of a run that failed.
const scratch = fs.mkdtempSync(path.join(tmpdir(), "cclsp-packager-"));
try {
  console.log("Packaging the server.");
  const python = makeEnvironment(path.join(scratch, "environment"));
  const site = path.join(scratch, "site");
  fs.rmSync("dist", { recursive: true, force: true });
  installForPyodide(python, scratch, site);
  prune(site);
  const ofCore = await addCompiledCore(site, scratch);
  await packForPyodide(site);
  const notices = [...(await bundleWorkers()), ...noticesOfSite(site, ["cclsp"]), ...ofCore];
  fs.writeFileSync("dist/core.txt", ofCore.length > 0 ? "compiled" : "interpreted");
  fs.writeFileSync(`dist/${NOTICES}`, joined(notices));
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
