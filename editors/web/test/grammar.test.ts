/** The page's reading of the TextMate grammar, against that of VS Code's own engine. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { tokensOf } from "../src/typing/grammar";

test("each character of the examples and the manual gets the same scope", async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(null),
  });
  const source = readFileSync("../../grammar/eq.tmLanguage.json", "utf8");
  const grammar = await registry.addGrammar(textmate.parseRawGrammar(source, "eq.json"));
  const examples = readdirSync("../../examples").filter((name) => name.endsWith(".eq"));
  const lines = [...examples.map((name) => `examples/${name}`), "docs/language.md"]
    .flatMap((file) => readFileSync(`../../${file}`, "utf8").split("\n"))
    .concat(readFileSync("../tests/keywords.txt", "utf8").replace(/[«»]/g, "").split("\n"))
    .concat("goal 𝑓(𝑥₁′) ≠ 😀 ; return f²(a)");
  for (const line of lines) {
    const ours = Array<string>(line.length).fill("source.eq");
    const theirs = [...ours];
    for (const { from, to, scope } of tokensOf(line)) ours.fill(scope, from, to);
    for (const { startIndex, endIndex, scopes } of grammar.tokenizeLine(line, null).tokens) {
      theirs.fill(scopes.at(-1) ?? "", startIndex, endIndex);
    }
    assert.deepEqual(ours, theirs, line);
  }
});
