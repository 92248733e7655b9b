/** Fills the checkout's dist/web with the playground. bundling/server.mts must have run. */

import { build } from "esbuild";
import * as fs from "node:fs";
import * as path from "node:path";
import { writeManual } from "../bundling/manual.mjs";
import { BUNDLE, joined, NOTICES, noticesOfBundles } from "../bundling/notices.mjs";

const OUT = "../../dist/web";
const SERVER = "../dist";

function filesIn(folder: string, ending = ""): string[] {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(ending))
    .map((name) => path.join(folder, name))
    .sort();
}

const examples = ["page/tour.eq", ...filesIn("../../examples", ".eq")].map((file) => ({
  name: path.basename(file),
  text: fs.readFileSync(file, "utf8"),
}));
// A module is imported, where the page cannot count its bytes.
const fetched = filesIn(`${SERVER}/python`).filter((file) => !file.endsWith(".mjs"));

fs.rmSync(OUT, { recursive: true, force: true });
const common = { ...BUNDLE, format: "esm" } as const;
const [page] = await Promise.all([
  build({
    ...common,
    entryPoints: { main: "src/main.ts", page: "page/page.css" },
    outdir: OUT,
    splitting: true,
    // The LSP client would bring a second copy.
    alias: { marked: "marked" },
    define: {
      CORE: JSON.stringify(fs.readFileSync(`${SERVER}/core.txt`, "utf8")),
      EXAMPLE_FILES: JSON.stringify(examples),
    },
  }),
  build({ entryPoints: ["src/boot.ts"], outdir: OUT, minify: true }),
  build({
    ...common,
    stdin: {
      contents: `import "./src/downloads"; import "${SERVER}/browserWorker.js";`,
      resolveDir: ".",
    },
    outfile: `${OUT}/worker.js`,
    external: ["node:*", "ws"],
    define: {
      SERVER_FILES: JSON.stringify(
        Object.fromEntries(fetched.map((file) => [path.basename(file), fs.statSync(file).size])),
      ),
    },
  }),
]);
fs.cpSync(`${SERVER}/python`, `${OUT}/python`, { recursive: true });
// Not every host knows that .mjs is JavaScript.
fs.renameSync(`${OUT}/python/pyodide.asm.mjs`, `${OUT}/python/pyodide.asm.js`);
const worker = fs.readFileSync(`${OUT}/worker.js`, "utf8");
fs.writeFileSync(`${OUT}/worker.js`, worker.replaceAll("pyodide.asm.mjs", "pyodide.asm.js"));
fs.copyFileSync("page/index.html", `${OUT}/index.html`);
fs.copyFileSync("../vscode/media/eq.svg", `${OUT}/icon.svg`);
writeManual(`${OUT}/manual`, "../");

const notices = [
  ...noticesOfBundles([page.metafile]),
  fs.readFileSync(`${SERVER}/${NOTICES}`, "utf8"),
];
// The mark tells a browser the encoding, whatever the host says.
fs.writeFileSync(`${OUT}/${NOTICES}`, `\uFEFF${joined(notices)}`);
console.log("The playground is in dist/web. To try it, serve that folder:");
console.log("  python3 -m http.server --bind 127.0.0.1 --directory dist/web");
