/** The extension in a browser's worker, on a repository that is on no disk. The order matters. */

import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { hardGoal } from "../../shared/test/samples";
import { Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const FILES = {
  "/repository/pair.eq": readFileSync("../../tests/cases/faults/pair-square.eq", "utf8"),
  "/repository/hurried/cclsp.toml": "timeout = 0.5\n",
  "/repository/hurried/inner/hard.eq": hardGoal(),
  "/repository/cclsp.toml": "timeout = 600\n",
};

/** Another extension, which serves those files as a web editor serves a repository's. */
const PROVIDER = `
const vscode = require("vscode");
const files = ${JSON.stringify(FILES)};
const within = ({ path }) =>
  Object.keys(files).filter((file) => file.startsWith(path.replace(/\\/?$/, "/")));
function stat(uri) {
  if (!(uri.path in files) && !within(uri).length) throw vscode.FileSystemError.FileNotFound(uri);
  return { type: uri.path in files ? 1 : 2, ctime: 0, mtime: 0, size: 0 };
}
exports.activate = () => vscode.workspace.registerFileSystemProvider("virtual", {
  onDidChangeFile: new vscode.EventEmitter().event,
  watch: () => ({ dispose() {} }),
  createDirectory() {}, writeFile() {}, delete() {}, rename() {},
  stat,
  readFile: (uri) => stat(uri) && new TextEncoder().encode(files[uri.path]),
  readDirectory: (uri) =>
    [...new Set(within(uri).map((file) => file.slice(uri.path.length + 1).split("/")[0]))]
      .map((name) => [name, stat(vscode.Uri.joinPath(uri, name)).type]),
});`;

before(async () => {
  sandbox.write("extensions/test.provider-1.0.0/main.js", PROVIDER);
  sandbox.write(
    "extensions/test.provider-1.0.0/package.json",
    JSON.stringify({
      name: "provider",
      publisher: "test",
      version: "1.0.0",
      engines: { vscode: "^1.91.0" },
      browser: "./main.js",
      activationEvents: ["onFileSystem:virtual"],
    }),
  );
  // Where there is Node, this one would run.
  sandbox.server("bin/cclsp");
  const settings = { "remote.extensionKind": { "cclsp.cclsp": ["web"] } };
  await code.start("pair.eq", { settings, folder: "virtual:/repository" });
});
after(() => code.stop());

test(
  "a file is checked, and a changed operand is told with its repair",
  code.watch(async () => {
    await code.status("1 holds", "pass");
    await code.runs("cclsp: built-in, compiled");
    await code.goTo(13, 11);
    await code.press("Backspace", "x", "Escape");
    await code.status("1 fails", "error");
    await code.goTo(19, 7);
    await code.command("Show or Focus Hover");
    await code.shows(".monaco-hover", /With .?y.? for .?x.? on line 13, the goal holds/);
    await code.press("Escape");
  }),
);

test(
  "the panel and the manual open",
  code.watch(async () => {
    await code.command("cclsp: Show Graph");
    await code.counts("#graph svg", 1, code.panel);
    await code.command("View: Close Editors in Other Groups");
    await code.counts("iframe.webview", 0);
    await code.command("cclsp: Open Manual");
    await code.shows("h1", "Tutorial", code.panel);
    await code.command("View: Close Editor");
    await code.counts("iframe.webview", 0);
  }),
);

test(
  "the nearest cclsp.toml applies",
  code.watch(async () => {
    await code.page.locator(".explorer-item", { hasText: "hurried" }).click();
    await code.page.locator(".explorer-item", { hasText: "inner" }).click();
    await code.page.locator(".explorer-item", { hasText: "hard.eq" }).click();
    await code.status("1 unknown", "warning");
    await code.goTo(1, 2);
    await code.command("Show or Focus Hover");
    await code.shows(".monaco-hover", /\b0\.5 s/);
    await code.press("Escape");
  }),
);

test(
  "after a restart, an example is checked",
  code.watch(async () => {
    await code.command("cclsp: Restart Server");
    await code.command("cclsp: Open Example");
    await code.pick("lists.eq");
    await code.shows("#cclsp\\.cclsp\\.status", /^\d+ hold$/);
  }),
);
