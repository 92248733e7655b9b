/** Contracts and loops, with the real server. The tests share one load of the page. */

import { after, afterEach, before, test } from "node:test";
import { BINARY_SEARCH, COUNT, COUNT_WRITTEN } from "../../shared/test/samples";
import { Site } from "./site";
import { eventually, Visitor } from "./visitor";

const site = new Site();
let user: Visitor;

before(async () => {
  await site.start();
  user = await (await Visitor.arrive(site)).go();
});
afterEach(() => user.assertNoFaults());
after(() => site.stop());

test("binary search turns green as it is typed, and a slip is shown its array and key", async () => {
  await user.open("goal a = a", "1 holds");
  await user.word(1, "goal").click();
  await user.press("Control+a", "Delete");
  await user.type(BINARY_SEARCH.replace(/^ +/gm, ""));
  await user.has(BINARY_SEARCH);
  await user.sees("#status", "6 hold");
  await user.sees(".mark", Array<string>(6).fill("✓").join("\n"));

  await user.word(16, "else").click();
  await user.press("End", "ArrowLeft", "ArrowLeft");
  await user.type(" - 1");
  await user.sees("#status", "3 hold, 3 fail");
  await user.sees("#problems", /ensures is false in a run with a = \{.*key = -?\d+/);
  await user.sees("#problems .table", /rounds +(lo|hi)/);
});

test("an inferred invariant shows at its loop, and a quick fix writes it in", async () => {
  const hints = () =>
    user.page
      .locator(".inferred")
      .evaluateAll((all) => all.map((it) => it.getAttribute("data-text")).join("\n"));
  await user.open(COUNT, "1 holds");
  await eventually(hints, "invariant i <= n");
  await user.word(7, "while").click();
  await user.press("Control+.", "Enter");
  await user.sees("#status", "2 hold");
  await user.has(COUNT_WRITTEN);
  await eventually(hints, "");
});
