/** The embedded server on real Pyodide: under Node, and in Chromium with and without JSPI. */

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { Sandbox } from "../../vscode/test/sandbox";
import { type Client, inChromium, underNode } from "./embeddedClient";
import { hardGoal } from "./samples";

const EASY = "assume a = b\ngoal f(a) = f(b)\n";
const HARD = hardGoal();

const HOSTS = {
  Node: underNode,
  Chromium: () => inChromium({ suspends: true }),
  "Chromium without JSPI": () => inChromium({ suspends: false }),
};

for (const [name, start] of Object.entries(HOSTS)) {
  void describe(name, { timeout: 600_000 }, () => {
    let client: Client;
    before(async () => {
      client = await start();
      await client.initialize({ timeout: 100_000 });
    });
    after(() => client.stop());

    test("a hard claim holds up no hover, no other file and no edit", async () => {
      const uri = client.open(EASY + HARD);
      assert.deepEqual(await client.verdicts(uri, { final: false }), ["holds", "pending"]);
      assert.match(await client.hover(uri, 1, 5), /f\(b\)/);
      assert.deepEqual(await client.verdicts(client.open(EASY)), ["holds"]);
      client.change(uri, 2, "goal a = b\n");
      assert.deepEqual(await client.verdicts(uri), ["fails"]);
    });

    test("any text arrives whole", async () => {
      const uri = client.open("# \ud800 \0 😀\nassume 𝑥 = é\ngoal f(é) = f(𝑥)\n");
      assert.deepEqual(await client.verdicts(uri), ["holds"]);
      assert.match(await client.hover(uri, 2, 7), /é/);
    });

    test("it ends when told to", async () => {
      await client.request("shutdown");
      client.notify("exit");
      await client.exited;
    });
  });
}

void describe("with a disk", { timeout: 600_000 }, () => {
  const sandbox = new Sandbox();
  let client: Client;
  before(async () => {
    client = await underNode();
    await client.initialize({});
  });
  after(async () => {
    await client.stop();
    sandbox.remove();
  });

  test("the nearest cclsp.toml counts, and a broken one is reported", async () => {
    const file = sandbox.write("é folder/cclsp.toml", "\ufefftimeout = 0.01\n");
    const uri = client.open(HARD, pathToFileURL(sandbox.path("é folder/inner/a.eq")).href);
    assert.deepEqual(await client.verdicts(uri), ["unknown"]);
    client.close(uri);
    client.open(EASY, uri);
    sandbox.write("é folder/cclsp.toml", "timeout = 'soon'\n");
    await client.shown(`${file}: timeout must be a number`);
    sandbox.link("é folder/cclsp.toml", "nowhere");
    await client.shown(`${file}: This file cannot be read`);
    client.close(uri);
  });
});
