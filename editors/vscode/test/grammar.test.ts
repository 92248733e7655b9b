/** The TextMate grammar, run by VS Code's own engine, against the Lark grammar. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";

const SOURCE = readFileSync("../../grammar/eq.tmLanguage.json", "utf8");

/** Every literal that a terminal of the Lark grammar takes. */
const SPELLINGS = readFileSync("../../grammar/eq.lark", "utf8")
  .split("\n")
  .filter((line) => /^[A-Z_]+(\.1)?: "/.test(line))
  .flatMap((line) => line.match(/"[^"]+"/g) ?? [])
  .map((literal) => JSON.parse(literal) as string);
const AFTER_EXPECT = ["sat", "unsat"];
const CONTRACTS = "requires ensures invariant decreases while assert break continue".split(" ");
const AT_A_START = ["procedure", "repeat", "return", ...CONTRACTS];

let grammar: textmate.IGrammar;

before(async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(null),
  });
  grammar = await registry.addGrammar(textmate.parseRawGrammar(SOURCE, "eq.json"));
});

/** Each token that has a scope, as `text scope`. */
function tokens(line: string): string[] {
  return grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter(({ scopes }) => scopes.length > 1)
    .map((token) => `${line.slice(token.startIndex, token.endIndex)} ${token.scopes.at(-1) ?? ""}`);
}

test("every keyword and sign of the language is one token", () => {
  assert(SPELLINGS.length > 50);
  for (const spelling of SPELLINGS) {
    const line = AT_A_START.includes(spelling) ? `{ ${spelling} x` : `expect ${spelling}`;
    const [text, scope = ""] = tokens(line)[1]?.split(" ") ?? [];
    assert.equal(text, spelling);
    assert.match(scope, /^(keyword|constant\.language|invalid|punctuation)\./, spelling);
  }
});

test("no other word or sign is highlighted as one", () => {
  type Rules = Record<"words" | "signs", { patterns: { match: string }[] }>;
  const { words, signs } = (JSON.parse(SOURCE) as { repository: Rules }).repository;
  const highlighted = [
    ...words.patterns.flatMap(({ match }) => /^\(\?:(.*?)\)/.exec(match)?.[1]?.split("|")),
    ...signs.patterns
      .flatMap(({ match }) => match.match(/(\\.|[^|])+/g) ?? [])
      .map((sign) => sign.replace(/\\(.)/g, "$1")),
  ];
  assert.deepEqual(new Set([...highlighted, ...AFTER_EXPECT, ...AT_A_START]), new Set(SPELLINGS));
});

test("names are whole, whatever they start with", () => {
  for (const name of [...AFTER_EXPECT, "goal'", "not_yet", "order", "x1", "x₁", "cart", "é", "𝑎"]) {
    assert.deepEqual(tokens(name), [`${name} variable.other.eq`]);
  }
});

test("a meaning is a keyword only where it is all of an assumption", () => {
  const isMeaning = (line: string) => tokens(line).some((each) => each.endsWith(".meaning.eq"));
  assert(["assume integers", "assume r: reals # why", "{ assume uninterpreted }"].every(isMeaning));
  assert(!["goal integers", "assume reals = a", "assume integers'"].some(isMeaning));
  assert.deepEqual(tokens("0.5"), ["0.5 constant.numeric.eq"]);
});

test("labels, functions, built-ins, numerals and comments are told apart", () => {
  const named = (line: string) => tokens(line).filter((each) => !/ (keyword|punct)/.test(each));
  assert.deepEqual(named("expect sat first: f³(car(x)) / 2 // not # a"), [
    "first entity.name.tag.label.eq",
    "f entity.name.function.eq",
    "³ constant.numeric.eq",
    "car support.function.list.eq",
    "x variable.other.eq",
    "2 constant.numeric.eq",
    "// not # a comment.line.eq",
  ]);
  assert.deepEqual(named("let two := 2"), ["two variable.other.eq", "2 constant.numeric.eq"]);
  assert.deepEqual(named("procedure p { return repeat }"), [
    "p entity.name.function.eq",
    "repeat variable.other.eq",
  ]);
  assert.deepEqual(named("problem lists {"), ["lists entity.name.namespace.eq"]);
});

test("the words of contracts and loops are keywords only where a clause or a step starts", () => {
  const words = new RegExp(`\\b(${CONTRACTS.join("|")})\\b`, "g");
  for (const marked of readFileSync("../tests/keywords.txt", "utf8").split("\n")) {
    const line = marked.replace(/[«»]/g, "");
    const found = grammar.tokenizeLine(line, textmate.INITIAL).tokens;
    const isKeyword = (place: number) =>
      found.find((each) => each.endIndex > place)?.scopes[1]?.startsWith("keyword");
    const seen = line.replace(words, (word, _, at: number) => (isKeyword(at) ? `«${word}»` : word));
    assert.equal(seen, marked);
  }
  assert.equal(tokens("ensures sorted: p")[1], "sorted entity.name.tag.label.eq");
});

test("lines are indented after a head whose brace is still to come, until that brace", () => {
  const { indentationRules } = JSON.parse(readFileSync("language-configuration.json", "utf8")) as {
    indentationRules: Record<"increaseIndentPattern" | "decreaseIndentPattern", string>;
  };
  const opens = (line: string) => new RegExp(indentationRules.increaseIndentPattern).test(line);
  const heads = ["procedure p(x)", "procedure p # a remark", "  while i < n", "while c {", "{"];
  for (const line of [...heads, "if a[i] = 0", "} else", "problem p"]) assert(opens(line), line);
  const others = ["  requires 0 < n", "while := 1", "while a and", "while c { break }", "whiles"];
  for (const line of [...others, "if p then a else b", "# while c"]) assert(!opens(line), line);
  assert.match("    {", new RegExp(indentationRules.decreaseIndentPattern));
});
