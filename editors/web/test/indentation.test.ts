/** The indentation that the page offers, with no browser. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { indentRange } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { indentation } from "../src/typing/indentation";

function indented(text: string): string {
  const state = EditorState.create({ doc: text.replace(/^ +/gm, ""), extensions: indentation });
  return indentRange(state, 0, state.doc.length).apply(state.doc).toString();
}

test("clauses are indented, and a lone brace stands under its head", () => {
  const texts = [
    "procedure p(n)\n  requires 0 <= n\n  ensures result = n\n{\n  i := 0\n  while i < n\n    invariant i <= n\n  {\n    while c {\n      break\n    }\n    i := i + 1\n  }\n  return i\n}\n",
    "problem p\n{\n  procedure q(x)\n  {\n    if c\n    {\n      x := 1\n    }\n    return x\n  }\n}\n",
    "procedure p(x)\n  requires c {\n  return x\n}\n",
  ];
  for (const text of texts) assert.equal(indented(text), text);
});
