/** Contracts and loops in VS Code, with the server on PATH. */

import { after, before, test } from "node:test";
import { BINARY_SEARCH, COUNT, COUNT_WRITTEN } from "../../shared/test/samples";
import { Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

before(async () => {
  sandbox.write("work/a.eq", "goal a = a\n");
  // Lenses would push the last lines out of sight.
  sandbox.write("work/.vscode/settings.json", '{ "editor.codeLens": false }');
  sandbox.server("bin/cclsp");
  await code.start("a.eq");
});
after(() => code.stop());

test(
  "binary search turns green as it is typed, and a slip is shown its array and key",
  code.watch(async () => {
    await code.status("1 holds", "pass");
    await code.goTo(1);
    await code.clear();
    await code.type(BINARY_SEARCH.replace(/^ +/gm, ""));
    await code.saves("a.eq", BINARY_SEARCH, (whole) => whole.replace(/^ +/gm, ""));
    await code.status("6 hold", "pass");
    await code.gutter(Array<string>(6).fill("holds"));

    await code.goTo(16);
    await code.press("End", "ArrowLeft", "ArrowLeft");
    await code.page.keyboard.type(" - 1");
    await code.status("3 hold, 3 fail", "error");
    await code.gutter(["holds", "fails", "fails", "holds", "fails", "holds"]);
    await code.goTo(5, 5);
    await code.page.mouse.move(0, 0);
    await code.press("Control+k", "Control+i");
    await code.shows(".monaco-hover", /a = \{.*key = -?\d+.*rounds +(lo|hi)/s);
    await code.press("Escape");
  }),
);

test(
  "an inferred invariant shows at its loop, and a quick fix writes it in",
  code.watch(async () => {
    await code.setText(COUNT);
    await code.status("1 holds", "pass");
    await code.shows(".view-lines", /while i < n\s+invariant i <= n\s*\{/);
    await code.goTo(7, 3);
    await code.takeFirstFix(/^Write in the inferred invariant/);
    await code.status("2 hold", "pass");
    await code.saves("a.eq", COUNT_WRITTEN);
    await code.shows(".view-lines", /^(?!.*invariant.*invariant).*invariant i <= n/s);
  }),
);
