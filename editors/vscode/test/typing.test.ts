/** Typing as people do, on the built-in server: with Tab, their own margins, and suggestions. */

import { after, before, test } from "node:test";
import { hardGoal } from "../../shared/test/samples";
import { Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const NAMES = "assume alpha = g(f(a), hash(b))\n";

/** Types at a person's pace. `⇥[word]` is Tab once that word is suggested, and `⇥` is Tab at once. */
async function type(keys: string): Promise<void> {
  for (const [, text = "", tab, word] of keys.matchAll(/([^⇥]*)(⇥(?:\[(.*?)\])?)?/g)) {
    await code.page.keyboard.type(text, { delay: 80 });
    if (word) await code.suggests(word);
    if (tab) await code.page.keyboard.press("Tab");
  }
}

before(async () => {
  sandbox.write("work/a.eq", "");
  sandbox.write("work/cclsp.toml", "timeout = 600\n");
  sandbox.write("work/slow.eq", `${NAMES}\n\n${hardGoal()}`);
  // The file with which VS Code first starts is open before the extension's tab size is known.
  sandbox.write("work/start.eq", "goal a = a\n");
  await code.start("start.eq");
  await code.status("1 holds", "pass");
  await code.open("a.eq");
  await code.status("No claims", "circle-large-outline");
});
after(() => code.stop());

test(
  "Enter leaves a suggestion, and Tab takes it",
  code.watch(async () => {
    await type("assume f(a) = ca⇥[car]b)\nassume f(a) = ");
    await code.status("1 problem", "error");
    await type("c");
    await code.shows(".suggest-widget .focused .label-name", /^c\w+$/);
    await type("\n");
    await code.saves("a.eq", "assume f(a) = car(b)\nassume f(a) = c\n");
  }),
);

test(
  "Tab gives the word that was meant, and goes from argument to argument",
  code.watch(async () => {
    const lines = {
      "goal f⇥[f]a) = b": "goal f(a) = b",
      "expect u⇥[unsat] ha⇥[hash]al⇥[alpha]) = a": "expect unsat hash(alpha) = a",
      "g⇥[goal] g⇥[g]a⇥[a]b⇥[b] = a a⇥[and] a = b": "goal g(a, b) = a and a = b",
      "goal g⇥[g]f⇥[f]a⇥[a]⇥al⇥[alpha]) = a": "goal g(f(a), alpha) = a",
      "let d := if a = b t⇥[then] f⇥[f]a) e⇥[else] b": "let d := if a = b then f(a) else b",
      "goal merge(a) = me⇥[merge]b)": "goal merge(a) = merge(b)",
      "goal forall value. a = v⇥[value]": "goal forall value. a = value",
    };
    await code.setText(NAMES);
    for (const keys of Object.keys(lines)) await type(`${keys}\n`);
    await code.saves("a.eq", `${NAMES}${Object.values(lines).join("\n")}\n`);
  }),
);

test(
  "a block is indented, and has only the braces that are typed",
  code.watch(async () => {
    const lines = ["procedure p(a) {", "  if c {", "    a := store(a, i, v)", "  } else {"];
    lines.push("    repeat 2 {", "      a := cons(a, a)", "    }", "    return a", "  }");
    await code.clear();
    for (const line of lines) {
      // A keyword's colour shows that the highlighting has reached the new line.
      await code.page.keyboard.type("goal");
      await code.highlights("goal");
      for (let left = "goal".length; left > 0; left--) await code.page.keyboard.press("Backspace");
      await code.page.keyboard.type(`${line.trim()}\n`);
    }
    await code.saves("a.eq", lines.join("\n"), (whole) => whole.trimEnd());
  }),
);

test(
  "Tab at the start of a line indents, and formatting evens the margins",
  code.watch(async () => {
    const block = "problem p {\n  assume f(a) = c\n  goal c = f(a)\n}\n";
    await code.clear();
    await type("problem p {\n⇥assume f(a) = c\n⇥goal c = f⇥[f]a)\n}\n");
    await code.saves("a.eq", block, (whole) => whole.replace(/^ +/gm, ""));
    await code.status("1 holds", "pass");
    await code.command("Format Document");
    await code.shows(".view-lines", /^ {2}goal/m);
    await code.saves("a.eq", block);
  }),
);

test(
  "suggestions, verdicts and a quick fix all come during a slow check",
  code.watch(async () => {
    await code.open("slow.eq");
    await code.status("1 to check", "sync");
    await code.goTo(2);
    await type("goal al⇥[alpha] = g⇥[g]f⇥[f]a⇥[a]⇥ha⇥[hash]b))");
    await code.status("1 holds, 1 to check", "sync");
    await code.goTo(3);
    await type("Goal a = a");
    await code.press("Control+.", "Enter");
    await code.status("2 hold, 1 to check", "sync");
    await code.saves("slow.eq", `${NAMES}goal alpha = g(f(a), hash(b))\ngoal a = a\n${hardGoal()}`);
  }),
);
