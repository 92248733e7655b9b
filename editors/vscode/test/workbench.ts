/** The real VS Code (code-server, in Chromium) with the packaged extension, used as a person would. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type Browser,
  chromium,
  type FrameLocator,
  type Locator,
  type Page,
} from "playwright-core";
import { LAUNCH } from "../../shared/test/chromium";
import { given, Sandbox } from "./sandbox";

/** Only a guard against hanging: nothing here measures time. */
const PATIENCE_MS = 120_000;

/** The VS Code to test, of the two that editors/tests/install-editors.sh installs. */
const VERSION = process.env.CCLSP_VSCODE ?? "current";

const ACTIVE_TAB = ".editor-group-container.active .tab.active .label-name";

/** Only a font, prompts, and chat, which needs a network. More would hide what a new user meets. */
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.fontFamily": "DejaVu Sans Mono",
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Looks until a check passes. A check gives no input: a second try would hide a fault. */
export async function eventually<T>(check: () => T | Promise<T>, limit = PATIENCE_MS): Promise<T> {
  const deadline = Date.now() + limit;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

export class Workbench {
  /** Its `work` is the workspace, and its `bin` the whole of VS Code's PATH. */
  readonly sandbox = new Sandbox();
  page!: Page;
  private browser: Browser | undefined;
  private server: ChildProcess | undefined;

  /** `folder` is the address of a virtual workspace to open in place of `work`. */
  async start(
    file: string,
    { trusted = true, scale = 1, settings = {}, folder = "" } = {},
  ): Promise<void> {
    this.sandbox.write(
      "data/User/settings.json",
      JSON.stringify({ ...QUIET_SETTINGS, ...settings }),
    );
    const address = await this.startServer(trusted);
    this.browser = await chromium.launch({
      ...LAUNCH,
      timeout: PATIENCE_MS,
    });
    const viewport = { width: 1280, height: 800 };
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor: scale });
    this.page.setDefaultTimeout(PATIENCE_MS);
    const remote = `vscode-remote://${address}${this.sandbox.path(`work/${file}`)}`;
    const payload = JSON.stringify([["openFile", folder ? `${folder}/${file}` : remote]]);
    const query = new URLSearchParams({ folder: folder || this.sandbox.path("work"), payload });
    await this.page.goto(`http://${address}/?${query.toString()}`);
    await this.page.locator("#cclsp\\.cclsp\\.status").waitFor();
    await this.page.locator(".monaco-editor.focused").waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server && this.killServer()) await once(this.server, "exit");
    this.sandbox.remove();
  }

  /** Runs a test, and on failure keeps what the screen and the extension's log showed. */
  watch(steps: () => Promise<void>): (context: { name: string }) => Promise<void> {
    return async ({ name }) => {
      try {
        await steps();
      } catch (error) {
        const picture = `${given("CCLSP_EDITORS")}/failures/${VERSION}-${name.replace(/\W+/g, "-")}.png`;
        await this.page.screenshot({ path: picture });
        console.error(`See ${picture}. The log:\n${this.log()}`);
        throw error;
      }
    };
  }

  /** In the editor, since this build of VS Code cannot watch files. */
  async configure(settings: Record<string, unknown>): Promise<void> {
    const text = JSON.stringify(settings);
    await this.open(".vscode/settings.json");
    await this.setText(text);
    await this.page.keyboard.press("Control+s");
    await eventually(() => assert.equal(this.sandbox.read("work/.vscode/settings.json"), text));
    await this.command("View: Close Editor");
  }

  log(): string {
    const folder = this.sandbox.path("data/logs");
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => path.basename(name) === "cclsp.log")
      .map((name) => readFileSync(path.join(folder, name), "utf8"))
      .join("");
  }

  async command(title: string): Promise<void> {
    await this.quickInput(`>${title}`, new RegExp(`^${title.replace(/[().]/g, "\\$&")}$`));
  }

  async open(file: string): Promise<void> {
    const name = path.basename(file);
    await this.quickInput(this.sandbox.path(`work/${file}`), name);
    await this.shows(ACTIVE_TAB, name);
  }

  /** Chooses from the list that is open. */
  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list .label-name", { hasText: label }).first().click();
  }

  async goTo(line: number, column = 1): Promise<void> {
    // While the panel has the focus, there are no lines to go to.
    if ((await this.page.locator(ACTIVE_TAB).innerText()) === "Explanation") {
      await this.command("View: Focus First Editor Group");
      await this.page.locator(".editor-group-container.active .monaco-editor.focused").waitFor();
    }
    await this.quickInput(`:${line}:${column}`, `Go to line ${line}`);
    await this.shows("#status\\.editor\\.selection", `Ln ${line}, Col ${column}`);
  }

  /** Replaces the whole text, as one edit. */
  async setText(text: string): Promise<void> {
    await this.goTo(1);
    await this.page.keyboard.press("Control+a");
    await this.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }, text);
    // Pasting takes a moment, and a key pressed meanwhile would cancel it.
    const lines = text.split("\n");
    const end = `Ln ${lines.length}, Col ${(lines.at(-1) ?? "").length + 1}`;
    await this.shows("#status\\.editor\\.selection", end);
  }

  /** Waits until the one element that matches has this text. */
  async shows(
    selector: string,
    expected: string | RegExp,
    within: Page | FrameLocator = this.page,
  ) {
    await eventually(async () => {
      const texts = await within.locator(selector).filter({ visible: true }).allInnerTexts();
      const text = texts.join("\n").replaceAll("\u00a0", " ").trim();
      if (typeof expected === "string") assert.equal(text, expected);
      else assert.match(text, expected);
    });
  }

  async counts(selector: string, expected: number, within: Page | FrameLocator = this.page) {
    await eventually(async () => {
      assert.equal(await within.locator(selector).count(), expected, selector);
    });
  }

  async status(text: string, icon: string): Promise<void> {
    await this.shows("#cclsp\\.cclsp\\.status", text);
    await this.counts(`#cclsp\\.cclsp\\.status .codicon-${icon}`, 1);
  }

  /** Which server the status bar names. */
  async runs(server: string | RegExp): Promise<void> {
    await this.shows("#cclsp\\.cclsp\\.server", server);
  }

  /** Waits until the first picture has loaded. */
  async showsPicture(within: FrameLocator | Locator = this.panel): Promise<void> {
    const picture = within.locator("img").first();
    await eventually(async () =>
      assert(await picture.evaluate((image: HTMLImageElement) => image.naturalWidth)),
    );
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
    await this.page.locator("#cclsp\\.cclsp\\.status").waitFor();
  }

  /** The names of the gutter's icons, from the top. */
  async gutter(expected: string[]): Promise<void> {
    await eventually(async () => {
      const marks = await this.page
        .locator(".glyph-margin-widgets > *")
        .evaluateAll((elements) =>
          elements
            .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
            .flatMap(
              (mark) =>
                /(\w+)\.svg/.exec(
                  decodeURIComponent(getComputedStyle(mark).backgroundImage),
                )?.[1] ?? [],
            ),
        );
      assert.deepEqual(marks, expected);
    });
  }

  /** Rests the mouse on the first occurrence of a word. */
  async hover(word: string, expected: RegExp): Promise<void> {
    const target = this.page.locator(".view-line span span").getByText(word, { exact: true });
    await target.first().hover({ force: true });
    await this.shows(".monaco-hover", expected);
  }

  /** Key by key, stopping after each line for long enough that suggestions show. */
  async type(text: string): Promise<void> {
    for (const line of text.split(/(?<=\n)/)) {
      await this.page.keyboard.type(line.trimEnd(), { delay: 10 });
      await sleep(400);
      if (line.endsWith("\n")) await this.page.keyboard.press("Enter");
    }
  }

  /** One after another, with no pause. */
  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async clear(): Promise<void> {
    await this.press("Control+a", "Delete");
  }

  /** Saves, and waits until the file has this text, as far as `seen` looks at it. */
  async saves(file: string, text: string, seen = (whole: string) => whole): Promise<void> {
    await this.press("Control+s");
    await eventually(() => assert.equal(seen(this.sandbox.read(`work/${file}`)), seen(text)));
  }

  /** Waits until this is the suggestion that Tab would take. */
  async suggests(word: string): Promise<void> {
    await this.shows(".suggest-widget .focused .label-name", word);
  }

  /** Two keystrokes: the quick-fix key, and Enter when the list has been read. */
  async takeFirstFix(title: RegExp): Promise<void> {
    await this.press("Control+.");
    await this.shows(".action-widget .focused .title", title);
    await this.press("Enter");
  }

  /** VS Code closes brackets and indents only where its highlighting has caught up. */
  async highlights(keyword: string): Promise<void> {
    const coloured = this.page.locator(".view-line span span:not(.mtk1)");
    await coloured.getByText(keyword, { exact: true }).first().waitFor();
  }

  /** Waits for a message, checks that it is the only one, and presses one of its buttons. */
  async answer(message: RegExp, button: string): Promise<void> {
    await this.shows(".notification-list-item-message", message);
    await this.counts(".notification-list-item-message", 1);
    await this.page.locator(".notification-list-item").getByText(button, { exact: true }).click();
  }

  /**
   * One of the panel's. A webview looks for the focus four times a second, and tells VS Code of a change.
   * So it must first have had time to see the focus go, by its own clock.
   */
  async openTab(name: string): Promise<void> {
    await this.panel.locator("body").evaluate(() => new Promise((done) => setTimeout(done, 600)));
    await this.panel.getByRole("tab", { name }).click();
    await this.shows(ACTIVE_TAB, "Explanation");
  }

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  private async quickInput(text: string, entry: string | RegExp): Promise<void> {
    await this.page.locator(".command-center-center").click();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.locator(".quick-input-list .label-name", { hasText: entry }).first().click();
  }

  /** With all that it has started. False if it had ended already. */
  private killServer(): boolean {
    const { pid, exitCode, signalCode } = this.server ?? {};
    return !!pid && exitCode === null && signalCode === null && process.kill(-pid, "SIGKILL");
  }

  private async startServer(trusted: boolean): Promise<string> {
    const { sandbox } = this;
    mkdirSync(sandbox.path("bin"), { recursive: true });
    const folder = `${given("CCLSP_EDITORS")}/vscode-${VERSION}`;
    const node = `${folder}/bin/node`;
    const command = [
      `${folder}/node_modules/code-server/out/node/entry.js`,
      ...["--config", sandbox.write("code-server.yaml", "auth: none\n")],
      ...["--user-data-dir", sandbox.path("data"), "--extensions-dir", sandbox.path("extensions")],
      ...["--disable-telemetry", "--disable-update-check"],
    ];
    // VSCODE_CLI keeps VS Code from adding a login shell's PATH to ours.
    const own = { EXTENSIONS_GALLERY: "{}", PATH: sandbox.path("bin"), VSCODE_CLI: "1" };
    const unset = { CCLSP_INTERPRETED: undefined, NODE_TEST_CONTEXT: undefined, PORT: undefined };
    const env = { ...process.env, ...own, ...unset };
    const install = [...command, "--install-extension", given("CCLSP_VSIX")];
    execFileSync(node, install, { env, timeout: PATIENCE_MS });
    command.push("--bind-addr", "127.0.0.1:0", "--disable-proxy");
    if (trusted) command.push("--disable-workspace-trust");
    const server = (this.server = spawn(node, command, { env, detached: true }));
    // An interrupted run never reaches `stop`.
    process.once("exit", () => this.killServer());
    let output = "";
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (data) => (output += String(data)));
    return eventually(() => {
      const address = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(output)?.[1];
      assert(address, output);
      return address;
    });
  }
}
