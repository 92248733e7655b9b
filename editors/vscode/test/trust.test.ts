/** Which server runs in a workspace that is not trusted, and then is. The order matters. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const MESSAGE = ".notification-list-item-message";

before(async () => {
  sandbox.write("work/a.eq", "assume a = b\ngoal f(a) = f(c)\n");
  const named = sandbox.server("named/cclsp");
  const settings = { "cclsp.path": named };
  sandbox.write("work/.vscode/settings.json", JSON.stringify(settings));
  sandbox.server("work/.venv/bin/cclsp");
  sandbox.script("bin/cclsp", '[ "$1" = --version ] && echo "cclsp 0.1.0 (compiled)"');
  await code.start("a.eq", { trusted: false });
});
after(() => code.stop());

test(
  "the built-in server stands in for one that cannot start, with one message and no loop",
  code.watch(async () => {
    await code.shows(
      MESSAGE,
      /^The server .*bin\/cclsp could not start, so cclsp is using another\.$/,
    );
    await code.runs("cclsp: built-in, compiled");
    await code.status("1 fails", "error");
    assert.equal(sandbox.runs("bin/cclsp"), 2, "once for --version, and once to serve");
    await code.command("Notifications: Clear All Notifications");
  }),
);

test(
  "the workspace's servers run only once it is trusted, and the switch keeps the text and the panel",
  code.watch(async () => {
    await code.setText("assume a = b\ngoal unsaved: f(a) = f(b)\ngoal a = c");
    await code.goTo(2);
    await code.command("cclsp: Show Explanation");
    await code.shows("h1", /unsaved.* holds$/, code.panel);
    assert.equal(sandbox.runs("named/cclsp") + sandbox.runs("work/.venv/bin/cclsp"), 0);
    await code.command("Workspaces: Manage Workspace Trust");
    await code.page
      .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
      .first()
      .click();
    await eventually(() => assert(sandbox.serverProcess("named/cclsp")));
    await code.press("Control+w");
    await code.runs(/^cclsp: native, \w+ \(cclsp\.path\)$/);
    assert.match(code.log(), /The built-in server has ended/);
    await code.status("1 holds, 1 fails", "error");
    await code.counts(".squiggly-error", 1);
    await code.goTo(3);
    await code.shows("h1", /a = c.* fails$/, code.panel);
  }),
);
