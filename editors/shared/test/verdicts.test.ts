/** The bundled core is a 32-bit build, whose verdicts must be those of the native one. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { unzipSync } from "fflate";
import { given } from "../../vscode/test/sandbox";
import { type Client, underNode } from "./embeddedClient";

const ROOT = path.resolve(__dirname, "../../..");
const FOLDERS = ["examples", "tests/cases", "benchmarks/pairs", process.env.CCLSP_KERNELS ?? []];
/** What is the same in every Emscripten: the parts of a module, and C that shares no structure. */
const PLAIN = [
  ...["memory", "__indirect_function_table", "__memory_base", "__stack_pointer", "__table_base"],
  ...["abort", "fflush", "fwrite", "snprintf", "stderr"],
  ...["memchr", "memcmp", "memcpy", "memmove", "memset", "strchr", "strcmp", "strlen"],
  ...["exp", "fmod", "log", "pow"],
];
const LONG = { timeout: 1_800_000 };
const OUTPUT = { encoding: "utf8", maxBuffer: Infinity } as const;

let client: Client;
before(async () => {
  client = await underNode();
  await client.initialize({ timeout: 1000 });
});
after(() => client.stop());

test("it needs of Pyodide only Python and plain C, since an older Emscripten compiled it", () => {
  const files = Object.entries(unzipSync(readFileSync("../dist/python/server.zip")));
  const [, core] = files.find(([name]) => name.startsWith("cclsp/_core")) ?? [];
  assert(core, "The bundled core is interpreted.");
  const module = new WebAssembly.Module(new Uint8Array(core));
  const own = WebAssembly.Module.exports(module).map(({ name }) => name);
  const needed = WebAssembly.Module.imports(module)
    .map(({ name }) => name)
    .filter((name) => !/^_?Py/.test(name) && !own.includes(name));
  assert(needed.includes("strlen"));
  assert.deepEqual(
    needed.filter((name) => !PLAIN.includes(name)),
    [],
  );
});

test("it finds the same in every example, case and kernel, and certifies it", LONG, async () => {
  const files = FOLDERS.flat().flatMap((folder) =>
    readdirSync(path.resolve(ROOT, folder), { recursive: true, encoding: "utf8" })
      // That folder is for measuring inference.
      .filter((name) => name.endsWith(".eq") && path.dirname(name) !== "loops")
      .map((name) => path.resolve(ROOT, folder, name)),
  );
  assert(files.length > 40);
  for (const file of files) {
    const options = ["--format", "json", "--timeout", "1000"];
    const { stdout } = spawnSync(given("CCLSP"), ["check", ...options, file], OUTPUT);
    const [native] = (JSON.parse(stdout) as { files: Checked[] }).files;
    const uri = client.open(readFileSync(file, "utf8"));
    const { claims } = await client.status(uri);
    assert.deepEqual(
      findings({ claims, diagnostics: client.diagnostics(uri) }),
      native && findings(native),
      file,
    );
    client.close(uri);
  }
});

test("it agrees with Z3 and the native core on thousands of random problems", LONG, async (t) => {
  const python = path.join(path.dirname(given("CCLSP")), "python");
  const output = execFileSync(python, ["-P", "../tests/random_problems.py"], OUTPUT);
  const problems = JSON.parse(output) as { family: string; text: string; status: string }[];
  const counts = new Map<string, number>();
  for (const { family, text, status } of problems) {
    const uri = client.open(text);
    const { claims } = await client.status(uri);
    assert.deepEqual(findings({ claims, diagnostics: [] }), [[status, true]], text);
    client.close(uri);
    counts.set(`${family}, ${status}`, (counts.get(`${family}, ${status}`) ?? 0) + 1);
  }
  t.diagnostic(JSON.stringify(Object.fromEntries(counts)));
  assert(problems.length > 2500);
  for (const { family } of problems) {
    assert(counts.has(`${family}, holds`) && counts.has(`${family}, fails`), family);
  }
});

interface Checked {
  claims: { status: string; certified?: boolean }[];
  diagnostics: { code: string; message: string }[];
}

function findings({ claims, diagnostics }: Checked): unknown[] {
  return [
    ...claims.map(({ status, certified }) => [status, certified ?? false]),
    ...diagnostics.map(({ code, message }) => [code, message]),
  ];
}
