/** Writing .eq in VS Code, with the server on PATH. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { hardGoal } from "../../shared/test/samples";
import { eventually, Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const ONE_FAILS = "assume a = b\ngoal f(a) = f(b)\ngoal g(a) = g(c)\n";
const LINK = "[Repair](command:cclsp.showLog)";

before(async () => {
  sandbox.write("work/a.eq", ONE_FAILS);
  // In a folder of its own: on a busy machine so short a limit could end an easy check too.
  sandbox.write("work/hurried/cclsp.toml", "timeout = 0.5\n");
  sandbox.write("work/hurried/hard.eq", hardGoal());
  sandbox.write("work/foreign/cclsp.toml", `"${LINK}" = 1\n`);
  sandbox.write("work/foreign/b.eq", ONE_FAILS);
  sandbox.write("work/.vscode/settings.json", "{}");
  sandbox.server("bin/cclsp");
  await code.start("a.eq");
});
after(() => code.stop());

test(
  "a squiggle shows, and typing the fix clears it",
  code.watch(async () => {
    await code.counts(".squiggly-error", 1);
    await code.status("1 holds, 1 fails", "error");
    await code.gutter(["holds", "fails"]);
    await code.goTo(4);
    await code.page.keyboard.type("assume c = a");
    await code.counts(".squiggly-error", 0);
    await code.status("2 hold", "pass");
    await code.gutter(["holds", "holds"]);
  }),
);

test(
  "the tutorial's files, typed key by key with their margins, are as typed",
  code.watch(async () => {
    const tutorial = readFileSync("../../docs/tutorial.md", "utf8");
    const files = [...tutorial.matchAll(/^```eq\n(.*?)^```/gms)].map(([, text]) => text ?? "");
    assert(files.length >= 5);
    for (const file of files) {
      // A comment would keep each line from ending in a name, which is where suggestions show.
      const text = file.replace(/ +# =>.*/g, "");
      await code.clear();
      await code.type(text);
      await code.saves("a.eq", text, (whole) => whole.replace(/^ +/gm, ""));
    }
  }),
);

test(
  "a hover gives a term's class",
  code.watch(async () => {
    await code.setText("assume left = h(b)\nassume b = c\nassume right = h(c)\ngoal b = b\n");
    await code.status("1 holds", "pass");
    // By key: the line moves from under the mouse when the last text's lenses go.
    await code.goTo(1, 9);
    await code.page.mouse.move(0, 0);
    await code.press("Control+k", "Control+i");
    await code.shows(".monaco-hover", /right/);
    await code.press("Escape");
  }),
);

test(
  "the quick fix mends a failing goal, and the file is formatted",
  code.watch(async () => {
    await code.setText("assume x=f(a,c)\nassume y=f(b,c)\ngoal g(x)=g(y)\n");
    await code.status("1 fails", "error");
    await code.goTo(3, 6);
    await code.takeFirstFix(/^Replace b with a/);
    await code.status("1 holds", "pass");
    await code.command("Format Document");
    await code.shows(".view-lines", /assume x = f\(a, c\)/);
  }),
);

test(
  "a link in cclsp.toml, or in a setting, is shown as text",
  code.watch(async () => {
    const isText = async () => {
      await code.shows(".notification-list-item-message", /\[Repair.*command:cclsp\.showLog/);
      await code.counts(".notification-list-item-message a", 0);
      await code.command("Notifications: Clear All Notifications");
    };
    await code.open("foreign/b.eq");
    await isText();
    await code.command("View: Close Editor");
    await code.configure({ "cclsp.path": LINK });
    await isText();
    await code.configure({});
    await code.shows("#cclsp\\.cclsp\\.status", /hold/);
  }),
);

test(
  "success never shows beside a broken or vacuous statement",
  code.watch(async () => {
    await code.setText("goal a = a\nassume f(b) =\n");
    await code.status("1 holds, 1 problem", "error");
    await code.setText("assume a != a\ngoal a = b\ngoal a =\n");
    await code.gutter(["vacuous", "unchecked"]);
    await code.status("1 vacuous, 1 unchecked, 2 problems", "error");
  }),
);

test(
  "cclsp.toml applies until the user sets a time limit",
  code.watch(async () => {
    await code.open("hurried/hard.eq");
    await code.status("1 unknown", "warning");
    await code.command("View: Focus Problems (Errors, Warnings, Infos)");
    await code.shows(".markers-panel", /\b0\.5 s/);
    await code.command("View: Toggle Panel Visibility");
    await code.configure({ "cclsp.timeout": 600 });
    await code.status("1 to check", "sync");
    await code.configure({});
    await code.status("1 unknown", "warning");
    await code.command("View: Close Editor");
  }),
);

test(
  "comments, brackets and snippets work in an untitled buffer",
  code.watch(async () => {
    await code.command("cclsp: Open Example");
    await code.pick("congruence.eq");
    await code.shows(".tab.active", /Untitled|#/);
    await code.shows("#cclsp\\.cclsp\\.status", /^\d+ hold$/);
    await code.setText("goal a = b");
    await code.status("1 fails", "error");
    await code.page.keyboard.press("Control+/");
    await code.status("No claims", "circle-large-outline");
    await code.page.keyboard.press("End");
    await code.page.keyboard.press("Enter");
    await code.page.keyboard.type("goal ");
    await code.highlights("goal");
    await code.page.keyboard.type("f(a) = f(a");
    await code.status("1 holds", "pass");
    await code.command("Snippets: Fill File with Snippet");
    await code.pick("validation");
    await code.shows(".view-lines", /^assume inputs/);
    await code.status("1 holds", "pass");
    await code.command("Snippets: Fill File with Snippet");
    await code.pick("procedures");
    await code.shows(".view-lines", /^procedure source/);
    await code.status("1 holds", "pass");
    await code.command("View: Revert and Close Editor");
  }),
);

test(
  "the server restarts on command, and after a crash, until the built-in one takes over",
  code.watch(async () => {
    let round = 1;
    const replacedBy = async (action: () => unknown) => {
      const old = sandbox.serverProcess("bin/cclsp");
      await action();
      await eventually(() => assert.notEqual(sandbox.serverProcess("bin/cclsp"), old));
      await eventually(() => assert.throws(() => process.kill(old, 0), /ESRCH/));
      // A count that only the new server can have given.
      await code.setText(`goal a = b\n${"goal a = a\n".repeat(++round)}`);
      await code.status(`${round} hold, 1 fails`, "error");
      await code.counts(".squiggly-error", 1);
    };
    const crash = () => process.kill(sandbox.serverProcess("bin/cclsp"), "SIGKILL");
    await replacedBy(() => code.command("cclsp: Restart Server"));
    await replacedBy(crash);
    await replacedBy(crash);
    crash();
    await code.runs("cclsp: built-in, compiled");
    await code.status(`${round} hold, 1 fails`, "error");
    // The message may have left the screen while that server started.
    await code.command("Notifications: Show Notifications");
    await replacedBy(() => code.answer(/has stopped 3 times, so .* another/, "Try Again"));
    await code.runs(/^cclsp: native, \w+ \(PATH\)$/);
  }),
);

test(
  "no other stands in for a server that the setting names",
  code.watch(async () => {
    const broken = sandbox.script(
      "broken",
      '[ "$1" = --version ] && echo "cclsp 0.1.0 (compiled)"',
    );
    for (const [program, cause] of [
      [sandbox.path("missing"), /does not exist/],
      [broken, /could not start\. Its log/],
    ] as const) {
      await code.configure({ "cclsp.path": program });
      await code.shows(".notification-list-item-message", cause);
      await code.status("cclsp is not running", "warning");
      await code.gutter([]);
      await code.counts(".squiggly-error", 0);
      await code.command("Notifications: Clear All Notifications");
    }
    await code.goTo(1, 3);
    await code.press("Control+.");
    await code.shows(".notification-list-item-message", /not running, so it has no fixes/);
    await code.configure({ "cclsp.path": sandbox.server("named/cclsp") });
    await code.runs(/^cclsp: native, \w+ \(cclsp\.path\)$/);
  }),
);

test(
  "the log names the server",
  code.watch(async () => {
    await code.command("cclsp: Show Log");
    await code.shows(".output-view .view-lines", /--version:\s+cclsp/);
  }),
);
