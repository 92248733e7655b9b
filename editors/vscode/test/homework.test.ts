/** A new user's first minutes: pasting an exercise, and taking its quick fix. The order matters. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const shows = (selector: string, text: string | RegExp) => code.shows(selector, text, code.panel);

const EXERCISE = "f(a,b) = a ∧ f(f(a,b),b) ≠ a";
const FAILING = "assume x = f(a, c)\nassume y = f(b, c)\ngoal g(x) = g(y)";

const signal = (name: NodeJS.Signals) => process.kill(sandbox.serverProcess("bin/cclsp"), name);
const waits = () => code.shows(".statusbar", /Waiting for quick fixes/);

/** Does something while the server answers nothing, as a busy one does. */
async function whileBusy(action: () => Promise<void>): Promise<void> {
  signal("SIGSTOP");
  await action().finally(() => signal("SIGCONT"));
}

before(async () => {
  sandbox.write("work/a.eq", EXERCISE);
  sandbox.server("bin/cclsp");
  sandbox.write("bin/cclsp.halt", "");
  await code.start("a.eq");
});
after(() => code.stop());

test(
  "the quick-fix key and at once Enter, while the server starts, take the first fix",
  code.watch(async () => {
    await code.press("ArrowRight", "Control+.", "Enter");
    await waits();
    await code.status("Starting cclsp", "sync");
    await eventually(() => {
      const state = readFileSync(`/proc/${sandbox.serverProcess("bin/cclsp")}/status`, "utf8");
      assert.match(state, /stopped/);
    });
    sandbox.remove("bin/cclsp.halt");
    signal("SIGCONT");
    await shows("h1", /^expect unsat .* holds$/);
    await code.saves("a.eq", `expect unsat ${EXERCISE}`);
  }),
);

test(
  "so they do while it is busy, and if it is replaced meanwhile; then Enter starts a line again",
  code.watch(async () => {
    for (const end of ["SIGCONT", "SIGKILL"] as const) {
      await code.setText("Goal a = a");
      await code.status("1 unchecked, 1 problem", "error");
      signal("SIGSTOP");
      await code.press("ArrowLeft", "Control+.", "Enter", "Enter");
      await waits();
      signal(end);
      await code.status("1 holds", "pass");
      await code.press("End", "Enter");
      await code.saves("a.eq", "goal a = a\n");
    }
  }),
);

test(
  "a list that is late still opens, and after an arrow key Enter takes nothing unseen",
  code.watch(async () => {
    for (const keys of [[], ["ArrowDown", "Enter"]]) {
      await whileBusy(async () => {
        await code.setText(`${FAILING}\n# ${keys.length}`);
        await code.goTo(3, 6);
        await code.press("Control+.", ...keys);
        await waits();
      });
      await code.shows(".action-widget .focused .title", /^Replace b with a/);
      await code.press("Escape");
      await code.shows(".action-widget .focused .title", "");
      await code.press("End", "Enter");
      await code.saves("a.eq", `${FAILING}\n\n# ${keys.length}`);
    }
  }),
);

test(
  "Escape, typing or moving gives up the wait, and no fix comes afterwards",
  code.watch(async () => {
    for (const [key, text] of Object.entries({ Escape: "", "1": "1", Home: "" })) {
      await whileBusy(async () => {
        await code.setText("Goal a = a");
        await code.press("Control+.", "Enter");
        await waits();
        await code.press(key);
        await code.shows(".statusbar", /^(?!.*Waiting)/s);
      });
      await code.status("1 unchecked, 1 problem", "error");
      await code.press("End", "Enter");
      await code.saves("a.eq", `Goal a = a${text}\n`);
    }
  }),
);

test(
  "where there is no fix, the two keys say so and split no line",
  code.watch(async () => {
    await code.setText("goal a = a");
    await whileBusy(() => code.press("ArrowLeft", "Control+.", "Enter"));
    await code.shows(".monaco-editor-overlaymessage", /No code actions/);
    await code.saves("a.eq", "goal a = a");
  }),
);

test(
  "a word gets its suggestions, though those of the word before it were still on their way",
  code.watch(async () => {
    await code.setText("assume f(a) = b\n");
    await whileBusy(async () => {
      await code.page.keyboard.type("goal f", { delay: 80 });
      await code.status("Checking", "sync");
    });
    await code.suggests("f");
    await code.shows(".suggest-widget .label-name", /^f\nforall\n/);
    await code.press("Tab");
    await code.saves("a.eq", "assume f(a) = b\ngoal f()");
    await code.press("Escape");
  }),
);

test(
  "a pasted exercise is two keystrokes from its proof, and its trace is a tab away",
  code.watch(async () => {
    await code.setText(EXERCISE);
    await code.status("1 problem", "error");
    await code.takeFirstFix(/^It is unsatisfiable/);
    await shows("h1", /^expect unsat f\(a, ?b\) = a ∧ .* holds$/);
    await shows("#lines", /by congruence/);
    await code.status("1 holds", "pass");
    await code.openTab("Trace");
    await shows("#trace", /merge.*Unsatisfiable/is);
  }),
);

test(
  "so is a satisfiable one from its witness, though the paste ends its line",
  code.watch(async () => {
    await code.setText("f(x) = f(y) ∧ x ≠ y\n");
    await code.status("1 problem", "error");
    await code.counts(".squiggly-error", 1);
    await code.takeFirstFix(/^It is satisfiable/);
    await shows("h1", /^expect sat .* holds$/);
    await shows("#lines", /@1/);
  }),
);

test(
  "an exercise on equality, lists and arrays is decided, explained, drawn and traced",
  code.watch(async () => {
    await code.setText("b = a⟨i ◁ cons(x, y)⟩ ∧ i = j ∧ f(car(b[j])) ≠ f(x)");
    await code.status("1 problem", "error");
    await code.takeFirstFix(/^It is unsatisfiable/);
    await shows("h1", /^expect unsat b = a⟨i ◁ .* holds$/);
    await shows("#lines", /read.*write/s);
    await code.openTab("Graph");
    await shows("#graph", /b\[j\]/);
    await code.counts("#graph .edge.violated", 1, code.panel);
    await code.openTab("Trace");
    await shows("#trace", /b\[j\].*nsatisfiable/s);
  }),
);

test(
  "Fix All applies every certain fix",
  code.watch(async () => {
    await code.setText("Assume a = b\nassume b \\neq c\nGoal a \\neq c\n");
    await code.shows("#cclsp\\.cclsp\\.status", /problems/);
    await code.command("Fix All");
    await code.status("1 holds", "pass");
  }),
);
