/** Fills dist/ with what the extension loads: its bundles, the server, the examples and more. */

import { build } from "esbuild";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { extname } from "node:path";
import { writeManual } from "../bundling/manual.mjs";
import { BUNDLE, joined, NOTICES, noticesOfBundles } from "../bundling/notices.mjs";

rmSync("dist", { recursive: true, force: true });
const bundles = await Promise.all([
  build({
    ...BUNDLE,
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    platform: "node",
    external: ["vscode"],
  }),
  build({ ...BUNDLE, entryPoints: ["webview/vscode.ts", "webview/vscode.css"], outdir: "dist" }),
]);
for (const name of ["python", "nodeWorker.cjs"]) {
  cpSync(`../dist/${name}`, `dist/${name}`, { recursive: true });
}
cpSync("../../grammar/eq.tmLanguage.json", "dist/eq.tmLanguage.json");
cpSync("../../examples", "dist/examples", {
  recursive: true,
  filter: (source) => ["", ".eq"].includes(extname(source)),
});
writeManual("dist/manual");

const notices = noticesOfBundles(bundles.map((bundle) => bundle.metafile));
writeFileSync(`dist/${NOTICES}`, joined([...notices, readFileSync(`../dist/${NOTICES}`, "utf8")]));
mkdirSync("../../dist", { recursive: true });
