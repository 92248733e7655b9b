/** The language's limits on WebAssembly, which has a small stack and 2 GB of memory at most. */

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { type Client, inChromium, underNode } from "./embeddedClient";

const each = (length: number, line: (n: number) => string, between = "") =>
  Array.from({ length }, (_, n) => line(n)).join(between);
const nested = (depth: number, leaf: string) => "f(".repeat(depth) + leaf + ")".repeat(depth);

/** A text, and the verdict on its one claim. */
const WITHIN: Record<string, [string, string]> = {
  "deep terms": [`assume a = b\ngoal ${nested(99_990, "a")} = ${nested(99_990, "b")}`, "holds"],
  "the largest power": ["goal f^100000(a) != a", "fails"],
  "a long implication": [`goal ${"p -> ".repeat(50_000)}p`, "holds"],
  "a long sum": [`goal ${"a + ".repeat(20_000)}a = b`, "fails"],
  "many negations": [`goal ${"not ".repeat(50_000)}p -> p`, "holds"],
  "deep blocks": [`${"problem p {\n".repeat(10_000)}goal a = b\n${"}\n".repeat(10_000)}`, "fails"],
  "a term with 2^60 leaves": [
    `let d0(x) := x\n${each(60, (n) => `let d${n + 1}(x) := g(d${n}(x), d${n}(x))\n`)}` +
      "assume a = b\ngoal d60(a) = d60(b)",
    "holds",
  ],
  "numerals that are equal in 32 and 64 bits": [
    "goal distinct(1, 4294967297, 18446744073709551617)",
    "holds",
  ],
};

/** A text, and the words of its refusal. */
const PAST: Record<string, [string, RegExp]> = {
  "a power that is 0 in 32 bits": ["goal f^4294967296(a) = a", /100,000 deep/],
  "one bracket too many": [`goal ${"(".repeat(100_001)}p${")".repeat(100_001)}`, /100,000 deep/],
  "many terms": [`goal distinct(${each(6, (n) => `f^90000(x${n})`, ", ")})`, /500,000 new terms/],
  "many signs": [`goal p${"&p".repeat(1_000_000)}`, /2,000,000 words/],
};

const HOSTS = { Node: underNode, Chromium: () => inChromium({ suspends: true }) };

for (const [host, start] of Object.entries(HOSTS)) {
  void describe(host, { timeout: 1_800_000 }, () => {
    let client: Client;
    before(async () => {
      client = await start();
      await client.initialize({ timeout: 1000 });
    });
    after(() => client.stop());

    /** Freeing what the last version built must not end the server either. */
    async function goesOn(uri: string): Promise<void> {
      client.change(uri, 2, "goal a = a\n");
      assert.deepEqual(await client.verdicts(uri), ["holds"]);
      client.close(uri);
    }

    for (const [name, [text, verdict]] of Object.entries(WITHIN)) {
      test(`${name}: ${verdict}`, async () => {
        const uri = client.open(text);
        const { claims } = await client.status(uri);
        assert.deepEqual(
          claims.map(({ status, certified }) => [status, certified]),
          [[verdict, true]],
        );
        await goesOn(uri);
      });
    }

    for (const [name, [text, words]] of Object.entries(PAST)) {
      test(`${name}: refused`, async () => {
        const uri = client.open(text);
        assert.deepEqual(await client.verdicts(uri), ["unchecked"]);
        assert.match(client.diagnostics(uri)[0]?.message ?? "", words);
        await goesOn(uri);
      });
    }
  });
}

test("a file that needs too much memory is refused", { timeout: 1_800_000 }, async (t) => {
  const client = await underNode();
  t.after(() => client.stop());
  await client.initialize({ timeout: 1000 });
  const uri = client.open(`${each(55, (n) => `assume f^90000(x${n}) = a\n`)}goal a = a\n`);
  assert.deepEqual(await client.verdicts(uri), []);
  assert.match(client.diagnostics(uri)[0]?.message ?? "", /^Memory ran out/);
  client.change(uri, 2, "goal a = b\n");
  assert.deepEqual(await client.verdicts(uri), ["fails"]);
});
