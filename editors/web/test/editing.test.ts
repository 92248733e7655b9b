/** The editor and the panel, with the real server. The tests share one load of the page. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, test } from "node:test";
import { hardGoal } from "../../shared/test/samples";
import { Site } from "./site";
import { eventually, Visitor } from "./visitor";

const site = new Site();
let user: Visitor;

const CHAIN = "assume one: a = b\nassume spare: c = d\ngoal f(a) = f(b)\ngoal a = c\n";

before(async () => {
  await site.start();
  user = await (await Visitor.arrive(site)).go();
});
afterEach(() => user.assertNoFaults());
after(() => site.stop());

test("the tour gets its verdicts, a proof and a hover, and its bug can be mended", async () => {
  await user.sees("#status", "2 hold, 1 fails");
  await user.sees(".mark", "✓\n✓\n✗");
  await user.sees("#panel h1", "goal f(a) = a holds");
  await user.word(9, "a").hover();
  await user.sees(".hover", /Class of a.*f\(a\)/s);
  await user.page.locator("#problems .related").getByText("Line 38").click();
  await user.sees(".cm-lineNumbers .cm-activeLineGutter", "38");
  await user.word(38, "old").dblclick();
  await user.page.keyboard.type("new");
  await user.sees("#status", "3 hold");
  await user.sees("#problems", "");
});

test("a diagnostic has a squiggle, a hover and its entry in the manual", async () => {
  await user.open(CHAIN, "1 holds, 1 fails");
  await user.page.locator(".cm-lintRange-error").first().hover();
  await user.sees(".cm-tooltip-lint", /does not follow/);
  const opening = user.page.context().waitForEvent("page");
  await user.page.locator(".cm-tooltip-lint").getByText("goal-fails").click();
  const entry = await opening;
  assert.equal(await entry.locator("h2:target").innerText(), "goal-fails");
  await entry.close();
});

test("an unused assumption is faded", async () => {
  await user.open(CHAIN.replace("goal a = c\n", ""), "1 holds");
  await user.sees(".unused", /spare/);
  assert(
    Number(
      await user.page
        .locator(".unused")
        .first()
        .evaluate((it) => getComputedStyle(it).opacity),
    ) < 1,
  );
});

test("nothing old passes for current after an edit", async () => {
  await user.open("assume a = b\ngoal a = b", "1 holds");
  await user.sees("#panel h1", /holds/);
  // Read in the same turn as the edit, before the server can have answered.
  const seen = user.page.evaluate(
    () =>
      new Promise((resolve) =>
        new MutationObserver(() =>
          resolve([
            document.querySelector("#status")?.textContent,
            ...["#source.stale", "#problems[inert]", "#panel main[inert]"].map(
              (it) => !!document.querySelector(it),
            ),
          ]),
        ).observe(document.querySelector("#status") as Node, { childList: true }),
      ),
  );
  await user.append("b");
  assert.deepEqual(await seen, ["Checking", true, true, true]);
  await user.sees("#panel h1", /a = bb fails/);
  await user.sees(".mark", "✗");
});

test("the panel follows the cursor, has its three tabs, and leads back to the source", async () => {
  await user.open(CHAIN, "1 holds, 1 fails");
  await user.word(4, "goal").click();
  await user.sees("#panel h1", /a = c fails/);
  await user.press("ArrowUp");
  await user.sees("#panel h1", /f\(a\) = f\(b\) holds/);
  await user.page.click("#graph-tab");
  await user.sees("#graph", /f/);
  await user.page.click("#trace-tab");
  await user.sees("#trace", /merge/i);
  await user.page.click("#explanation-tab");
  await user.page.locator("#lines [role=link]", { hasText: "line 1" }).click();
  assert.match(await user.page.evaluate(() => String(getSelection())), /a = b/);
  await user.sees("#panel h1", /f\(a\) = f\(b\) holds/);
});

test("the trace takes many cases by DPLL(T), or as the reader chooses", async () => {
  await user.open("expect sat (A | B | C) & (~A | ~B | ~C) & (~B | C)\n", "1 holds");
  await user.page.click("#trace-tab");
  await user.sees("#trace", /decide A/);
  await user.page.getByLabel("Cases").selectOption("Disjunctive normal form");
  await user.sees("#trace", /Disjunct 1 of/);
  await user.page.getByLabel("Cases").selectOption("By their number");
  await user.sees("#trace", /decide A/);
  await user.page.click("#explanation-tab");
});

test("a changed operand is told with its repair, which is a quick fix", async () => {
  const pair = readFileSync("../../tests/cases/faults/pair-square.eq", "utf8");
  await user.open(pair, "1 holds");
  await user.sees("#core", "Core: compiled");
  await user.word(13, "y").dblclick();
  await user.type("x");
  await user.sees("#problems", /With .?y.? for .?x.? on line 13, the goal holds/);
  await user.word(19, "goal").click();
  await user.press("Control+.", "Enter");
  await user.sees("#status", "1 holds");
  assert.equal(await user.text(), pair);
});

test("the cursor lights up a class, and keys show the hover", async () => {
  await user.open(CHAIN, "1 holds, 1 fails");
  await user.word(2, "d").click();
  await user.page.mouse.move(900, 700);
  await user.sees(".same-class", "c\nd\nc");
  await user.press("Control+i");
  await user.sees(".hover", /Class of d/);
  await user.press("Escape");
  await user.sees(".hover", "");
  await user.press("F8");
  await user.sees(".cm-tooltip-lint", /does not follow/);
});

test("a pasted formula gets to its proof by keyboard, and the fix is one step to undo", async () => {
  const formula = "f(a,b) = a ∧ f(f(a,b),b) ≠ a";
  await user.page.click("#graph-tab");
  await user.choose("New file");
  await user.page.keyboard.insertText(formula);
  await user.press("Control+.");
  await user.sees(".fixes .chosen", /unsat/);
  await user.press("ArrowDown", "ArrowUp", "Enter");
  await user.sees("#status", "1 holds");
  await user.sees("#lines", /congruence/);
  await user.press("Control+z");
  await user.has(formula);
});

test("a problem's own button offers the missing assumption", async () => {
  await user.open("assume x = f(a)\ngoal x = f(b)\n", "1 fails");
  await user.button("Quick fix…").click();
  await user.page.getByRole("menuitem", { name: /a = b|b = a/ }).click();
  await user.sees("#status", "1 holds");
  await user.press("Control+.");
  await user.sees(".fixes", "There is no fix for this line.");
  await user.press("Escape");
  await user.sees(".fixes", "");
});

test("of two claims on a line, the mark is the worst, and the panel follows the cursor", async () => {
  await user.open("assume a = b\ngoal f(a) = f(b); goal a = c # note\n", "1 holds, 1 fails");
  await user.sees(".mark", "✗");
  await user.word(2, "b").click();
  await user.sees("#panel h1", /f\(a\) = f\(b\) holds/);
  await user.word(2, "c").click();
  await user.sees("#panel h1", /a = c fails/);
  await user.press("Home");
  await user.sees("#panel h1", /holds/);
  await user.press("End");
  await user.sees("#panel h1", /fails/);
  await user.press("Home");
  await user.sees("#panel h1", /holds/);
  await user.page.click(".mark");
  await user.sees("#panel h1", /fails/);
});

test("a claim that runs out of time is given no advice that needs an install", async () => {
  await user.open(hardGoal(), "1 unknown");
  await user.sees("#problems", /time limit of 10 s\.\nMore time might decide it\.\s+Quick fix/);
  await user.sees("#lines", /time limit of 10 s\.\nMore time might decide it\.$/);
});

test("a long proof stays within the panel, and a large graph can be read", async () => {
  const spill = (part: string) =>
    user.page.locator(part).evaluate((it) => it.scrollWidth - it.clientWidth);
  const letterSize = () =>
    user.page
      .locator("#graph .node text")
      .first()
      .evaluate(
        (it: SVGTextElement) =>
          parseFloat(getComputedStyle(it).fontSize) * (it.getScreenCTM()?.a ?? 0),
      );
  await user.choose("compiler.eq");
  await user.sees("#panel h1", /same_result/);
  for (const width of [320, 1280]) {
    await user.page.setViewportSize({ width, height: 800 });
    for (const [tab, page] of Object.entries({ trace: "#trace", explanation: "#lines" })) {
      await user.page.click(`#${tab}-tab`);
      await user.sees(page, /heap/);
      assert.equal(await spill(page), 0, `${page} at ${width}`);
    }
  }
  await user.page.locator(".cm-content").focus();
  await user.press("Control+End", "ArrowUp", "ArrowUp");
  await user.sees("#panel h1", /may_differ/);
  await user.page.click("#graph-tab");
  await user.sees("#graph", /heap/);
  assert((await letterSize()) >= 11);
  // Graphviz remarks on a route that it tried and gave up, and still draws every edge.
  assert.equal(await user.page.locator("#graph .edge:not(:has(path))").count(), 0);
  assert.deepEqual(
    user.faults.splice(0).filter((fault) => !fault.startsWith("lib/pathplan/")),
    [],
  );
  await user.button("Fit the whole graph").click();
  assert.equal(await spill("#graph"), 0);
  const fitted = await letterSize();
  await user.button("Fill the window").click();
  await eventually(async () => (await letterSize()) > fitted, true);
  await user.press("Escape");
  await eventually(letterSize, fitted);
  await user.page.click("#explanation-tab");
});

test("Tab goes through the whole page, with Esc to leave the editor", async () => {
  await user.open(CHAIN, "1 holds, 1 fails");
  await user.sees("#panel h1", /holds/);
  await user.page.focus("#name");
  const stops: string[] = [];
  while (stops.at(-1) !== "Licences" && stops.length < 40) {
    if (await user.isEditing()) await user.press("Escape");
    await user.press("Tab");
    stops.push(
      await user.page.evaluate(
        () => document.activeElement?.ariaLabel ?? document.activeElement?.textContent ?? "",
      ),
    );
  }
  assert.match(
    stops.join("|"),
    /Open.*Share.*\|The text to check.*Quick fix.*Explanation.*Licences$/s,
  );
  await user.has(CHAIN);
});

test("markup in a link stays text in the editor, the hovers, the problems and the panel", async () => {
  const markup =
    '<img src="x.png"> ![i](x.png) [l](x.html) <a href="x.html">a</a> https://x.invalid';
  const text = [
    `# ${markup}`,
    `let __bold__(_x_) := _x_[b](c) # \`\`\` ${markup}`,
    `let wrap(_x_) := ( # \`\`\` ${markup}`,
    "  _x_ * b * c)",
    "assume _label_: a <img and img> a and a = __b__",
    "goal wrap(a) = __b__",
    `goal \`${markup}`,
  ].join("\n");
  await user.open(text, /problem/);
  await user.has(text);
  const made = () =>
    user.page.evaluate(() =>
      Array.from(
        document.querySelectorAll(
          ":is(#source, #panel) :is(img[src], image, em, a[*|href]:not([href^='manual/']))",
        ),
        (it) => it.tagName,
      ),
    );
  await user.word(6, "wrap").hover();
  await user.sees(".hover", /_x_ \* b \* c/);
  assert.deepEqual(await made(), []);
  await user.word(6, "__b__").click();
  await user.press("Control+i");
  await user.sees(".hover", /__b__.*_label_/s);
  for (const [tab, page] of Object.entries({
    graph: "#graph",
    trace: "#trace",
    explanation: "#lines",
  })) {
    await user.page.click(`#${tab}-tab`);
    await user.sees(page, /__b__/);
    assert.deepEqual(await made(), []);
  }
});

test("the examples are those of examples/, and are checked", async () => {
  await user.choose("miscompiled.eq");
  await user.has(readFileSync("../../examples/mistakes/miscompiled.eq", "utf8"));
  await user.sees("#status", "1 fails");
  await user.choose("lists.eq");
  await user.sees("#status", /^\d+ hold$/);
});

test("on a phone, a tap shows the hover, and everything is within reach", async () => {
  const screen = await user.page.context().newCDPSession(user.page);
  await screen.send("Emulation.setTouchEmulationEnabled", { enabled: true });
  await user.page.setViewportSize({ width: 375, height: 700 });
  await user.open(CHAIN, "1 holds, 1 fails");
  const { x, y, width } = (await user.word(4, "c").boundingBox()) ?? assert.fail();
  const touchPoints = [{ x: x + 0.8 * width, y: y + 5 }];
  await Promise.all([
    screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints }),
    screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] }),
  ]);
  await user.sees(".hover", /Class of c/);
  for (const selector of [
    "#name",
    "#share",
    "#editor",
    ".cm-tooltip-hover",
    "#trace-tab",
    "#status",
  ]) {
    const isWithin = async () => {
      const box = await user.page.locator(selector).boundingBox();
      return (
        !!box && box.x >= 0 && box.y >= 0 && box.x + box.width <= 375 && box.y + box.height <= 700
      );
    };
    await eventually(async () => [selector, await isWithin()], [selector, true]);
  }
});

test("the colours follow the system's", async () => {
  const paper = () =>
    user.page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  assert.equal(await paper(), "rgb(255, 255, 255)");
  await user.page.emulateMedia({ colorScheme: "dark" });
  await eventually(paper, "rgb(21, 24, 31)");
});
