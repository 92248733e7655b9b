/** The extension alone: no Python, no other server and no network. The order matters. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { after, before, test } from "node:test";
import { hardGoal } from "../../shared/test/samples";
import { eventually, Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const MESSAGE = ".notification-list-item-message";
const SAMPLE = /^```eq\n(.*?)^```/ms.exec(readFileSync("README.md", "utf8"))?.[1] ?? "";

/** Waits until a heading of the manual stands in the top half of its tab. */
async function showsEntry(id: string): Promise<void> {
  await eventually(async () => {
    const share = await code.panel
      .locator(`#${id}`)
      .evaluate((heading) => heading.getBoundingClientRect().top / innerHeight);
    assert(share >= 0 && share < 0.5, String(share));
  });
}

before(async () => {
  sandbox.write("work/a.eq", SAMPLE);
  sandbox.write("work/previewed.eq", "goal a = b\n");
  sandbox.write("work/hurried/cclsp.toml", "timeout = 0.5\n");
  sandbox.write("work/hurried/hard.eq", hardGoal(9));
  sandbox.write("work/patient/cclsp.toml", "timeout = 600\n");
  sandbox.write("work/patient/long.eq", `assume left = h(right)\n\n${hardGoal()}`);
  sandbox.write("work/pair.eq", readFileSync("../../tests/cases/faults/pair-square.eq", "utf8"));
  await code.start("a.eq");
});
after(() => code.stop());

test(
  "a file gets its diagnostics and a hover, with no message and no warning on the way",
  code.watch(async () => {
    const seen = new Set<string>();
    await eventually(async () => {
      seen.add((await code.page.locator("#cclsp\\.cclsp\\.status").innerText()).trim());
      assert(seen.has("1 holds, 1 fails"));
    });
    for (const text of seen) assert.match(text, /^(Starting cclsp|Checking)$|to check|1 fails/);
    await code.runs("cclsp: built-in, compiled");
    await code.counts(".squiggly-error", 1);
    await code.hover("c", /Class.*\bb\b/s);
    await code.command("Notifications: Show Notifications");
    await code.shows(".notifications-center-header-title", /no new notifications/i);
    await code.command("Notifications: Hide Notifications");
  }),
);

test(
  "the panel shows a proof and its graph",
  code.watch(async () => {
    await code.page.locator(".codelens-decoration a").first().click();
    await code.shows("#lines", /by congruence/, code.panel);
    await code.openTab("Graph");
    await code.counts("#graph .edge.violated", 1, code.panel);
    await code.command("View: Close Editor");
    await code.counts("iframe.webview", 0);
  }),
);

test(
  "a diagnostic's link opens its rendered entry, whose own links work",
  code.watch(async () => {
    await code.goTo(5, 15);
    await code.command("Show or Focus Hover");
    await code.page.locator(".monaco-hover .code-link", { hasText: "goal-fails" }).click();
    await showsEntry("goal-fails");
    await code.shows(".tab .label-name", "a.eq\ncclsp Manual");
    await code.panel.getByRole("link", { name: "locates the fault" }).click();
    await showsEntry("locating-a-fault");
    await code.panel.getByRole("navigation").getByText("Diagnostics").click();
    await showsEntry("diagnostics");
    await code.panel.getByRole("link", { name: "unused-assumption" }).click();
    await showsEntry("unused-assumption");
    await code.panel.getByRole("navigation").getByText("Editors").click();
    await code.showsPicture();
    await code.command("View: Close Editor");
    await code.counts("iframe.webview", 0);
  }),
);

test(
  "a code in the list of problems opens its rendered entry",
  code.watch(async () => {
    await code.command("View: Focus Problems (Errors, Warnings, Infos)");
    await code.page.locator(".markers-panel a", { hasText: "goal-fails" }).click();
    await code.shows("h2#goal-fails", "goal-fails", code.panel);
    await code.command("View: Close Editor");
    await code.counts("iframe.webview", 0);
    await code.command("View: Toggle Panel Visibility");
  }),
);

test(
  "the link leaves a previewed file open, with its cursor, each time that it is followed",
  code.watch(async () => {
    await code.page.locator(".explorer-item", { hasText: "previewed.eq" }).click();
    await code.status("1 fails", "error");
    for (const column of [6, 10]) {
      await code.goTo(1, column);
      await code.command("Show or Focus Hover");
      await code.page.locator(".monaco-hover .code-link", { hasText: "goal-fails" }).click();
      await showsEntry("goal-fails");
      await code.shows(".tab .label-name", "a.eq\npreviewed.eq\ncclsp Manual");
      await code.panel.getByRole("navigation").getByText("Tutorial").click();
      await code.shows("h1", "Tutorial", code.panel);
      await code.command("View: Focus First Editor Group");
      await code.shows("#status\\.editor\\.selection", `Ln 1, Col ${column}`);
    }
    await code.command("View: Close Editors in Other Groups");
    await code.command("View: Close Editor");
  }),
);

test(
  "a changed operand is told with its repair, which is the first quick fix",
  code.watch(async () => {
    await code.open("pair.eq");
    await code.status("1 holds", "pass");
    await code.goTo(13, 11);
    await code.press("Backspace", "x", "Escape");
    await code.status("1 fails", "error");
    await code.goTo(19, 7);
    await code.command("Show or Focus Hover");
    await code.shows(".monaco-hover", /With .?y.? for .?x.? on line 13, the goal holds/);
    await code.press("Escape");
    await code.takeFirstFix(/line 13/);
    await code.status("1 holds", "pass");
    await code.command("View: Revert and Close Editor");
  }),
);

test(
  "cclsp.toml applies",
  code.watch(async () => {
    await code.open("hurried/hard.eq");
    await code.status("1 unknown", "warning");
    await code.command("View: Close Editor");
  }),
);

test(
  "a hover and an edit are answered during a hard claim, and nothing is offered",
  code.watch(async () => {
    await code.open("patient/long.eq");
    await code.status("1 to check", "sync");
    await code.hover("left", /h\(right\)/);
    await code.goTo(2);
    await code.page.keyboard.type("goal left = left");
    await code.status("1 holds, 1 to check", "sync");
    await code.counts(MESSAGE, 0);
    await code.command("View: Revert and Close Editor");
  }),
);

test(
  "a worker that is stuck is ended, and one that crashes is started again, but not for ever",
  code.watch(async () => {
    const [installed = ""] = readdirSync(sandbox.path("extensions")).filter((n) =>
      /^cclsp/.test(n),
    );
    const worker = `extensions/${installed}/dist/nodeWorker.cjs`;
    renameSync(sandbox.path(worker), sandbox.path(`${worker}.real.cjs`));
    sandbox.write(
      worker,
      `require("node:worker_threads").parentPort.on("message", (text) => {
        if (text.includes("hang_now")) for (require("node:fs").writeFileSync(__filename + ".ran", "1"); ; );
        if (text.includes("crash_now")) throw new Error("planted");
      });
      require("./nodeWorker.cjs.real.cjs");`,
    );
    const ends = () => code.log().match(/The built-in server has ended/g)?.length ?? 0;
    const restart = async () => {
      const before = ends();
      await code.command("cclsp: Restart Server");
      await eventually(() => assert.equal(ends(), before + 1));
      await code.runs("cclsp: built-in, compiled");
    };
    await restart();
    await code.setText("goal hang_now");
    await eventually(() => assert(sandbox.runs(worker)));
    await code.setText("goal a = a");
    await restart();
    await code.status("1 holds", "pass");
    await code.setText("goal crash_now");
    await code.status("cclsp is not running", "warning");
    assert.equal(code.log().match(/Error: planted/g)?.length, 3);
    await code.setText("goal a = b");
    await code.command("Notifications: Show Notifications");
    await code.answer(/built-in server has stopped 3 times/, "Try Again");
    await code.status("1 fails", "error");
  }),
);

test(
  "the extension's page has its icon and the sample, and no picture, which it could not load",
  code.watch(async () => {
    await code.command("View: Show Extensions");
    await code.page.locator(".extension-list-item", { hasText: "cclsp" }).click();
    await code.shows("pre", /goal swapped/, code.panel);
    await code.counts("img", 0, code.panel);
    assert.match(
      decodeURIComponent(
        (await code.page.locator(".extension-editor img.icon").getAttribute("src")) ?? "",
      ),
      /media\/icon\.png/,
    );
    await code.showsPicture(code.page.locator(".extension-editor .icon-container"));
    await code.command("View: Close Editor");
  }),
);

test(
  "the walkthrough opens an example, and explains it",
  code.watch(async () => {
    // Where there is less room, VS Code hides the walkthrough's pictures.
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.command("Welcome: Open Walkthrough...");
    await code.pick("Get Started with cclsp");
    const step = code.page.locator(".getting-started-step.expanded");
    await step.getByText("Open the Example").click();
    await code.shows(".view-lines", /morning_star/);
    await code.page.locator(".getting-started-step", { hasText: "See why" }).click();
    await code.showsPicture(code.page.locator(".getting-started-media"));
    await step.getByText("Show Explanation").click();
    await code.shows("h1", /^goal .* holds$/, code.panel);
  }),
);
