/** Fills dist/ with what the extension loads: its bundles, the server, the examples and more. */

import { build } from "esbuild";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { sep } from "node:path";
import { writeManual } from "../bundling/manual.mjs";
import { BUNDLE, joined, NOTICES, noticesOfBundles } from "../bundling/notices.mjs";

const EXAMPLES = "../../examples";
const examples = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".eq"))
  .sort()
  .map((name) => ({
    label: name.replaceAll(sep, "/"),
    content: readFileSync(`${EXAMPLES}/${name}`, "utf8"),
  }));
const define = {
  CORE: JSON.stringify(readFileSync("../dist/core.txt", "utf8")),
  EXAMPLE_FILES: JSON.stringify(examples),
  SERVER_FILES: JSON.stringify(readdirSync("../dist/python")),
};
const entry = { ...BUNDLE, define, outdir: "dist", format: "cjs" as const, external: ["vscode"] };

rmSync("dist", { recursive: true, force: true });
const bundles = await Promise.all([
  build({ ...entry, entryPoints: ["src/desktop.ts"], platform: "node" }),
  build({
    ...entry,
    entryPoints: ["src/web.ts"],
    alias: { "vscode-languageclient/node": "vscode-languageclient/browser" },
  }),
  build({ ...BUNDLE, entryPoints: ["webview/vscode.ts", "webview/vscode.css"], outdir: "dist" }),
]);
for (const name of ["python", "nodeWorker.cjs", "extensionWorker.js"]) {
  cpSync(`../dist/${name}`, `dist/${name}`, { recursive: true });
}
cpSync("../../grammar/eq.tmLanguage.json", "dist/eq.tmLanguage.json");
writeManual("dist/manual");

const notices = noticesOfBundles(bundles.map((bundle) => bundle.metafile));
writeFileSync(`dist/${NOTICES}`, joined([...notices, readFileSync(`../dist/${NOTICES}`, "utf8")]));
mkdirSync("../../dist", { recursive: true });
