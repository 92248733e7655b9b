/** One tab on the playground, used as a person would use it. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import type { BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import type { Site } from "./site";

/** Only a guard against hanging: nothing here measures time. */
const PATIENCE_MS = 120_000;

/** By docs/playground.md, and not by the page's own code. */
export function fragment(text: string | Buffer, name = "given.eq"): string {
  return `#name=${encodeURIComponent(name)}&eq=${deflateSync(text).toString("base64url")}`;
}

export async function eventually(read: () => Promise<unknown>, wanted: unknown): Promise<void> {
  const end = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await read();
    try {
      if (wanted instanceof RegExp) assert.match(String(found), wanted);
      else assert.deepEqual(found, wanted);
      return;
    } catch (error) {
      if (Date.now() > end) throw error;
    }
    await sleep(30);
  }
}

/** Lets a test keep the server's messages from the page, as if the server were busy. */
const GATE = `{
  const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage");
  let held;
  Object.defineProperty(Worker.prototype, "onmessage", {
    set(hear) {
      set.call(this, (event) => (held ? held.push(() => hear(event)) : hear(event)));
    },
  });
  window.holdServer = () => void (held = []);
  window.releaseServer = async () => {
    for (let next; (next = held.shift()); await new Promise((done) => setTimeout(done))) next();
    held = undefined;
  };
}`;

export class Visitor {
  /** Uncaught errors, dialogues, breaches of the page's policy, and requests to anywhere else. */
  readonly faults: string[] = [];
  private readonly openings = new Set<string>();

  private constructor(
    private readonly site: Site,
    readonly page: Page,
  ) {
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (line) => line.type() === "error" && this.faults.push(line.text()));
    page.on("request", (request) => {
      const address = request.url();
      if (!address.startsWith(site.address) && !address.startsWith("blob:"))
        this.faults.push(address);
    });
  }

  /** With a profile of its own. */
  static async arrive(site: Site, options: BrowserContextOptions = {}): Promise<Visitor> {
    const viewport = { width: 1280, height: 800 };
    return Visitor.within(site, await site.browser.newContext({ viewport, ...options }));
  }

  static async within(site: Site, context: BrowserContext): Promise<Visitor> {
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    await page.addInitScript(GATE);
    return new Visitor(site, page);
  }

  async go(hash = ""): Promise<this> {
    await this.page.goto(this.site.address + hash);
    await eventually(() => this.page.title(), /\.eq · /);
    return this;
  }

  /** From within: one from outside can overtake the page's last change of its address. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.page.evaluate("location.reload()")]);
  }

  /** By a link, which a page that is already open follows without loading again. */
  async open(text: string, status?: string | RegExp): Promise<void> {
    const name = `given${this.openings.size}.eq`;
    this.openings.add(name);
    await this.go(fragment(text, name));
    await eventually(() => this.page.inputValue("#name"), name);
    if (status) await this.sees("#status", status);
  }

  /** Of a text short enough for all its lines to be drawn. */
  async text(): Promise<string> {
    if (await this.page.locator(".cm-placeholder").count()) return "";
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  has(text: string | RegExp): Promise<void> {
    return eventually(() => this.text(), text);
  }

  sees(selector: string, wanted: string | RegExp): Promise<void> {
    const shown = this.page.locator(selector).filter({ visible: true });
    return eventually(async () => (await shown.allInnerTexts()).join("\n"), wanted);
  }

  /** The last such token on a line, which counts from 1. */
  word(line: number, text: string): Locator {
    return this.page
      .locator(".cm-line")
      .nth(line - 1)
      .getByText(text, { exact: true })
      .last();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Key by key. A line break is Enter, and a tab is Tab. */
  async type(keys: string): Promise<void> {
    for (const key of keys) {
      if (key === "\t") await this.press("Tab");
      else await this.page.keyboard.type(key);
    }
  }

  /** Types the start of a word, and takes the suggestion once it shows. */
  async complete(start: string, word: string): Promise<void> {
    await this.type(start);
    await this.sees(
      ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected] .cm-completionLabel",
      word,
    );
    await this.press("Tab");
  }

  /** Nothing that the server says arrives until these steps are done. */
  async whileServerIsBusy(steps: () => Promise<unknown>): Promise<void> {
    await this.page.evaluate("holdServer()");
    await steps().finally(() => this.page.evaluate("releaseServer()"));
  }

  isEditing(): Promise<boolean> {
    return this.page.evaluate(() => !!document.activeElement?.matches(".cm-content"));
  }

  async download(): Promise<{ name: string; bytes: Buffer }> {
    // Chromium drops a page's eleventh download within a second, which no person would reach.
    await sleep(150);
    const coming = this.page.waitForEvent("download");
    await this.page.click("#download");
    const file = await coming;
    return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
  }

  async append(text: string): Promise<void> {
    await this.page.locator(".cm-content").focus();
    await this.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** From the list under Open. */
  async choose(name: string | RegExp): Promise<void> {
    await this.button("Open").first().click();
    await this.page.locator(".choice").filter({ hasText: name }).first().click();
  }

  assertNoFaults(): void {
    assert.deepEqual([...this.faults.splice(0), ...this.site.missing.splice(0)], []);
  }
}
