import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import * as path from "node:path";
import { afterEach, beforeEach, test } from "node:test";
import { findNative } from "../src/discovery";
import type { Surroundings } from "../src/programs";
import { Sandbox } from "./sandbox";

let sandbox: Sandbox;
beforeEach(() => (sandbox = new Sandbox()));
afterEach(() => sandbox.remove());

function around(searched: string[], trusted = true): Surroundings {
  const searchPath = searched.map((name) => sandbox.path(name)).join(path.delimiter);
  return { folders: [sandbox.path("work")], trusted, searchPath, log: () => undefined };
}

async function findServer(...given: Parameters<typeof findNative>): Promise<string | undefined> {
  return (await findNative(...given))?.program;
}

test("the setting, then the workspace, then PATH", async () => {
  const named = sandbox.server("named/cclsp");
  const others = ["work/.venv/bin/cclsp", "bin/cclsp"].map((name) => sandbox.server(name));
  assert.equal(await findServer(named, around(["bin"])), named);
  for (const expected of others) {
    assert.equal(await findServer("", around(["bin"])), expected);
    sandbox.remove(path.relative(sandbox.path(""), expected));
  }
  assert.equal(await findServer("", around(["bin"])), undefined);
});

test("a namesake and a broken install are passed over", async () => {
  sandbox.script("namesake/cclsp", "echo cclsp 0.7.0; read line; exit 0");
  sandbox.write("broken/cclsp", "not a program");
  const ours = sandbox.server("bin/cclsp");
  assert.equal(await findServer("", around(["namesake", "broken", "bin"])), ours);
});

test("one that has failed is passed over, and the next says how it was built", async () => {
  const failed = sandbox.server("work/venv/bin/cclsp");
  const program = sandbox.script("bin/cclsp", 'echo "cclsp 0.1.0 (interpreted)"');
  const found = await findNative("", around(["bin"]), [failed]);
  assert.deepEqual(found, { kind: "interpreted", program, place: "PATH" });
});

test("the setting may be relative, a name on PATH, or use ${workspaceFolder}", async () => {
  const local = sandbox.server("work/my tools/cclsp");
  const renamed = sandbox.server("bin/eq-server");
  for (const setting of ["my tools/cclsp", "${workspaceFolder}/my tools/cclsp"]) {
    assert.equal(await findServer(setting, around(["bin"])), local);
  }
  assert.equal(await findServer("eq-server", around(["bin"])), renamed);
});

test("a wrong setting is an error, though another server is at hand", async () => {
  sandbox.server("bin/cclsp");
  for (const [setting, cause] of [
    [sandbox.path("missing"), /does not exist/],
    [sandbox.script("failing", "exit 1"), /does not run/],
    [sandbox.script("namesake", "echo 0.7.0"), /is another program/],
  ] as const) {
    await assert.rejects(findServer(setting, around(["bin"])), cause);
  }
});

test("nothing inside an untrusted workspace runs, however it is reached", async () => {
  const inside = ["work/.venv/bin/cclsp", "work/bin/cclsp"];
  for (const name of inside) sandbox.server(name);
  sandbox.link("linked/cclsp", sandbox.path("work/bin/cclsp"));
  const ours = sandbox.server("work-tools/cclsp");
  const untrusted = around(["work/bin", "linked", "work-tools"], false);
  assert.equal(await findServer("bin/cclsp", untrusted), ours);
  assert.deepEqual(
    inside.filter((name) => sandbox.runs(name) > 0),
    [],
  );
});

test("building the extension under an old Python says so, and leaves nothing behind", () => {
  const env = {
    ...process.env,
    PYTHON: sandbox.script("python3", "exit 1"),
    TMPDIR: sandbox.path(""),
  };
  const { status, stderr } = spawnSync("npm", ["run", "--silent", "vsix"], {
    cwd: "..",
    env,
    encoding: "utf8",
  });
  assert.equal(status, 1);
  assert.match(stderr, /^The build needs Python 3\.11 or newer, but .*python3 is not one\..*\n$/);
  assert.doesNotMatch(readdirSync(sandbox.path("")).join(), /packager/);
});
