/** One user's way from a machine with nothing on it to a working server. The order matters. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, before, test } from "node:test";
import { given } from "./sandbox";
import { eventually, Workbench } from "./workbench";

/** Long enough to compile the server on a slow, busy machine. */
const INSTALL_MS = 1_200_000;

const code = new Workbench();
const { sandbox } = code;

before(async () => {
  sandbox.write("work/a.eq", "assume a = b\ngoal f(a) = f(c)\n");
  const named = sandbox.server("named/cclsp");
  sandbox.write("work/.vscode/settings.json", JSON.stringify({ "cclsp.path": named }));
  sandbox.server("work/.venv/bin/cclsp");
  await code.start("a.eq", { trusted: false });
});
after(() => code.stop());

test(
  "with no Python, one message says what to do",
  code.watch(async () => {
    await code.status("cclsp is not running", "warning");
    sandbox.script("bin/python3", "echo 3.9");
    await code.answer(
      /needs Python 3\.11 or newer, but there is no Python.*Install it/,
      "Try Again",
    );
  }),
);

test(
  "so it does with an old Python",
  code.watch(async () => {
    await code.shows(".notification-list-item-message", /python3 is Python 3\.9/);
    sandbox.script("bin/cclsp", '[ "$1" = --version ] && echo "cclsp 0.1.0 (compiled)"');
    await code.answer(/python3 is Python 3\.9/, "Try Again");
  }),
);

test(
  "a server that cannot start gives one message, and no loop",
  code.watch(async () => {
    await code.shows(".notification-list-item-message", /could not start/);
    await code.status("cclsp is not running", "warning");
    assert.equal(sandbox.runs("bin/cclsp"), 2, "once for --version, and once to serve");
    for (const name of readdirSync("/usr/bin")) sandbox.link(`bin/${name}`, `/usr/bin/${name}`);
    sandbox.link("bin/python3", given("CCLSP_PYTHON"));
    // Optimising would take minutes, and show nothing more.
    for (const name of ["cc", "gcc"])
      sandbox.script(`bin/${name}`, `exec /usr/bin/${name} "$@" -O0`);
    sandbox.script("bin/cclsp", "echo a namesake 0.7.0");
    await code.answer(/could not start/, "Try Again");
  }),
);

test(
  "one click installs the bundled server",
  code.watch(async () => {
    await code.answer(/Install the bundled copy\?/, "Install");
    await code.shows(".notification-list-item-message", /Installing cclsp/);
    await eventually(() => assert.match(code.log(), /-wheel-.*\(interpreted\)/), INSTALL_MS);
    await code.status("1 fails", "error");
    await code.counts(".squiggly-error", 1);
  }),
);

test(
  "it is compiled in the background, even if the window closes meanwhile",
  code.watch(async () => {
    await code.shows(".statusbar", /Compiling cclsp/);
    await Promise.all([code.page.waitForEvent("load"), code.command("Developer: Reload Window")]);
    await eventually(() => assert.match(code.log(), /-source-.*\(compiled\)/), INSTALL_MS);
    await code.setText("assume a = b\ngoal f(a) = f(b)\n");
    await code.status("1 holds", "pass");
  }),
);

test(
  "the workspace's servers run only once it is trusted",
  code.watch(async () => {
    assert.equal(sandbox.runs("named/cclsp") + sandbox.runs("work/.venv/bin/cclsp"), 0);
    await code.command("Workspaces: Manage Workspace Trust");
    await code.page
      .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
      .first()
      .click();
    await eventually(() => assert(sandbox.serverProcess("named/cclsp")));
  }),
);
