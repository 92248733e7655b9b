/**
 * Fills dist/ with the server, as the extension and the playground carry it:
 *
 * - python/: Pyodide, and the server with its dependencies
 * - nodeWorker.cjs and browserWorker.js, either of which runs it from a python/ beside it
 * - the licence notices of both
 */

import { build } from "esbuild";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { loadPyodide, type Lockfile } from "pyodide";
import { BUNDLE, joined, NOTICES, noticesOfBundles, noticesOfSite } from "./notices.mjs";
import { BuildError, makeEnvironment, runModule } from "./python.mjs";

const PYODIDE = "node_modules/pyodide";
const QUIET = ["--quiet", "--disable-pip-version-check"];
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
  ]);
  return noticesOfBundles(bundles.map((bundle) => bundle.metafile));
}

// A new folder each time, so that nothing is left of a run that failed.
const scratch = fs.mkdtempSync(path.join(tmpdir(), "cclsp-packager-"));
try {
  console.log("Packaging the server, which takes about a minute.");
  const python = makeEnvironment(path.join(scratch, "environment"));
  const site = path.join(scratch, "site");
  fs.rmSync("dist", { recursive: true, force: true });
  installForPyodide(python, scratch, site);
  await packForPyodide(site);
  const notices = [...(await bundleWorkers()), ...noticesOfSite(site, ["cclsp"])];
  fs.writeFileSync(`dist/${NOTICES}`, joined(notices));
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
