/** Typing as people do: key by key, with Tab, with their own indentation, and ahead of the server. */

import assert from "node:assert/strict";
import { after, afterEach, before, describe, test } from "node:test";
import { hardGoal } from "../../shared/test/samples";
import { Site } from "./site";
import { eventually, Visitor } from "./visitor";

const site = new Site();
let user: Visitor;

const NAMES = "assume hash(apple) = mix(apple, b, b)\n";

before(async () => {
  await site.start();
  user = await (await Visitor.arrive(site)).go();
  await user.sees("#status", /2 hold, 1 fails/);
});
afterEach(() => user.assertNoFaults());
after(() => site.stop());

let goals = 0;
/** Each is new to the server, which remembers one that has run out of time. */
const slowGoal = () => hardGoal(9).replaceAll("&\n ", "&").replaceAll("in_", `z${goals++}_`);

/** Each test runs twice: the second time, every key starts a check that would take ten seconds. */
for (const isSlow of [false, true]) {
  let prelude = "";
  const begin = async () => {
    prelude = NAMES + (isSlow ? slowGoal() : "");
    await user.open(prelude, isSlow ? /to check/ : "No claims");
    await user.press("Control+End");
  };
  const typed = (wanted: string) =>
    eventually(async () => {
      const { text } = await user.page.evaluate(
        () =>
          JSON.parse(localStorage.getItem(`cclsp-draft:${String(history.state)}`) ?? "{}") as {
            text?: string;
          },
      );
      return text?.slice(prelude.length);
    }, wanted);

  void describe(isSlow ? "during a slow check" : "at rest", () => {
    test("a block comes out the same with no indentation typed, with Tab, or with spaces", async () => {
      const block = (unit: string) =>
        `procedure p(x) {\n${unit}if q(x) {\n${unit + unit}x := f(x[i], c)\n${unit + unit}y := x\n${unit}} else {\n${unit + unit}y := c\n${unit}}\n${unit}return y\n}\ngoal p(a) = c # see :(\n`;
      const habits = isSlow ? ["\t", "    "] : ["", "\t", " ", "  ", "    "];
      for (const keys of habits) {
        await begin();
        await user.type(block(keys));
        await typed(block(keys.startsWith(" ") ? keys : "  "));
      }
    });

    test("a completed call takes its arguments by Tab, or typed out in full", async () => {
      const ways = [
        ["has", "hash", "a) = c", "hash(a) = c"],
        ["has", "hash", "a\t = c", "hash(a) = c"],
        ["has", "hash", "(a) = c", "hash(a) = c"],
        ["mi", "mix", "g(a\t\tm[i\t\tb\t = c", "mix(g(a), m[i], b) = c"],
        ["h", "hash", "f(a)) = c", "hash(f(a)) = c"],
        ["mi", "mix", "a\ti\te\t = c", "mix(a, i, e) = c"],
        ["mi", "mix", "apple\tb\tx1) = c", "mix(apple, b, x1) = c"],
        ["mi", "mix", "a, g(b, c), d) = c", "mix(a, g(b, c), d) = c"],
        ["mi", "mix", "a,b,c) = c", "mix(a, b, c) = c"],
        ["dis", "distinct", "a, b, c)", "distinct(a, b, c)"],
      ] as const;
      await begin();
      for (const [start, word, rest] of ways) {
        await user.type("goal ");
        await user.complete(start, word);
        await user.type(`${rest}\n`);
      }
      await typed(ways.map((way) => `goal ${way[3]}\n`).join(""));
    });

    test("completions nest, and Enter takes none", async () => {
      await begin();
      await user.complete("g", "goal");
      await user.type(" ");
      await user.complete("mi", "mix");
      await user.complete("ha", "hash");
      await user.complete("ap", "apple");
      await user.type("\t\tb\tc\t = ap");
      await user.sees(".cm-tooltip-autocomplete", /apple/);
      await user.type("\ngoal b = a");
      await user.sees(".cm-tooltip-autocomplete", /apple/);
      await user.press("Escape");
      await user.type("\t# b");
      await typed("goal mix(hash(apple), b, c) = ap\ngoal b = a  # b");
    });

    test("Ctrl+. and at once Enter applies the fix", async () => {
      await begin();
      await user.type("assume x = f(a)\ngoal x = f(c)");
      await user.press("Control+.", "Enter");
      await eventually(
        () => user.page.locator(".cm-line").allInnerTexts(),
        /assume (a = c|c = a),goal x = f\(c\)$/,
      );
    });
  });
}

test("Tab never leaves the editor or replaces text, but Esc and then Tab leaves", async () => {
  await user.open("goal a = b\n", "1 fails");
  await user.press("Control+End");
  await user.type("problem p {\n\tassume f(a) = c\t# fact");
  await user.has("goal a = b\nproblem p {\n  assume f(a) = c # fact");
  await user.press("Control+a", "Tab");
  await user.has("  goal a = b\n  problem p {\n    assume f(a) = c # fact");
  await user.press("Shift+Tab", "Control+End");
  await user.type("\ngoal f(a) = c");
  await user.press("Escape", "Tab");
  assert(!(await user.isEditing()));
  await user.word(1, "goal").click();
  await user.press("Home", "Tab");
  await user.has("  goal a = b\nproblem p {\n  assume f(a) = c # fact\n  goal f(a) = c");
});

test("a problem's line leads to its place, and what is typed next replaces nothing", async () => {
  await user.open("goal a = b\n", "1 fails");
  await user.button("Line 1").click();
  await user.type("!");
  await eventually(async () => (await user.text()).replace("!", ""), "goal a = b\n");
});

test("a missing bracket can be typed, and one that is there is not doubled after Enter", async () => {
  await user.open("goal f(g(a)", /problem|unchecked/);
  await user.press("End", "ArrowLeft");
  await user.type(")) = b\nassume distinct(\n  a,\n  b\n)");
  await user.has("goal f(g(a)) = b\nassume distinct(\n  a,\n  b\n  )");
});

test("the indentation of a statement's later lines is not handed on to the next statement", async () => {
  const text = "assume a = b &\n    c = d\ngoal a = b\n    | c = d\n    | p\ngoal q";
  await user.open("", "No claims");
  await user.type(text);
  await user.has(text);
});

test("pasted lines keep their own indentation, and typing goes on after Download", async () => {
  await user.open("problem p {", /problem/);
  await user.page.context().grantPermissions(["clipboard-write"]);
  await user.page.evaluate(() => navigator.clipboard.writeText("  goal a = a\n  goal b = b"));
  await user.press("End", "Enter", "Control+v");
  await user.download();
  await user.type(" # both\n}");
  await user.has("problem p {\n  goal a = a\n  goal b = b # both\n}");
});

test("a snippet's fields are gone through by Tab", async () => {
  await user.open("\n", "No claims");
  await user.type("le");
  await user.page.locator(".cm-completionLabel", { hasText: "let…" }).click();
  await user.type("twice\tx\tf(f(x))");
  await user.has("let twice(x) := f(f(x))\n");
});

test("a Tab that comes before its suggestions waits for them, but not past the next key", async () => {
  await user.open(NAMES, "No claims");
  await user.press("Control+End");
  await user.whileServerIsBusy(() => user.type("goal b = app\t"));
  await user.has(`${NAMES}goal b = apple`);
  await user.whileServerIsBusy(() => user.type("\ngoal b = app\t# late"));
  await user.sees("#status", "2 fail");
  await user.has(`${NAMES}goal b = apple\ngoal b = app  # late`);
});

test("signature help marks the parameter, and not its letter in the name", async () => {
  await user.open("let swap(a, p) := g(p, a)\n", "No claims");
  await user.press("Control+End");
  await user.type("goal ");
  await user.complete("sw", "swap");
  const marked = () =>
    user.page.evaluate(() =>
      Array.from(document.querySelector(".signature")?.childNodes ?? [], (it) => it.textContent),
    );
  await eventually(marked, ["swap(", "a", ", p)"]);
  await user.type("x\t");
  await eventually(marked, ["swap(a, ", "p", ")"]);
  await user.type("y) = z");
  await eventually(marked, []);
});

test("Format keeps the cursor at its place", async () => {
  await user.open("assume   a=b\n\n\n\ngoal    f(apple)=f( b )   #c\n", "1 fails");
  await user.word(5, "apple").click();
  await user.press("Control+ArrowRight", "Shift+Alt+f");
  await user.has(/^assume a = b/);
  await user.type("s");
  await user.has(/\ngoal f\(apples\) = f\(b\) /);
});

test("an answer that a key has overtaken changes neither the text nor the cursor", async () => {
  const text = "let  d(x) := f(x)\n#note\ngaol  d(a)=b";
  for (const keys of [["Shift+Alt+f"], ["F12"], ["F2", "e", "Enter"], ["Control+.", "Enter"]]) {
    await user.open(
      keys[0] === "Control+." ? text : text.replace("gaol", "goal"),
      /fails|problem|unchecked/,
    );
    const given = await user.text();
    await user.press("Control+End", ...Array<string>(5).fill("ArrowLeft"));
    await user.whileServerIsBusy(async () => {
      await user.press(...keys, "Control+Home");
      await user.type("#");
    });
    await user.sees("#status", /fails|problem|unchecked/);
    await user.type("!");
    await user.has(`#!${given}`);
  }
});

test("with no fix to take, Enter splits no line", async () => {
  await user.open("goal a = a", "1 holds");
  await user.press("End", "ArrowLeft");
  await user.whileServerIsBusy(() => user.press("Control+.", "Enter"));
  await user.sees(".fixes", "There is no fix for this line.");
  await user.press("Enter");
  await user.sees(".fixes", "");
  await user.has("goal a = a");
});

test("the rename box closes when the cursor moves, and shows one refusal at a time", async () => {
  await user.open("let twice'(x) := f(f(x))\ngoal twice'(a) = g(a)\n", "1 fails");
  await user.word(1, "f").click();
  await user.press("F2");
  await user.type("h");
  await user.word(2, "g").click();
  await user.sees(".rename", "");
  await user.word(2, "twice'").click();
  await user.press("F12");
  await user.sees(".cm-lineNumbers .cm-activeLineGutter", "1");
  await user.press("F2");
  await user.type("car\n");
  await user.sees(".rename p, .notice", "Not renamed: car is built in.");
  await user.type("goal\n");
  await user.sees(".rename p, .notice", "Not renamed: goal is a reserved word.");
  await user.type("double\n");
  await user.has("let double(x) := f(f(x))\ngoal double(a) = g(a)\n");
  await user.sees(".rename, .notice", "");
  await user.press("Control+z");
  await user.has(/twice'.*twice'/s);
});
