/** Files from the device and back to it. The server reads them, so the tests share one load. */

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { Site } from "./site";
import { eventually, Visitor } from "./visitor";

const site = new Site();
let user: Visitor;

const TEXT = "# Übung für die nächste Woche\nassume café = thé\ngoal f(café) = f(thé)\n";
const MORE = "goal thé = café\n";
const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const FORMS: Record<string, (text: string) => Buffer> = {
  "plain v1.2.eq": (text) => Buffer.from(text),
  "crlf.txt": (text) => Buffer.from(crlf(text)),
  "cr.eq": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "marked.eq": (text) => Buffer.from(`\uFEFF${text}`),
  "little.eq": (text) => Buffer.from(`\uFEFF${crlf(text)}`, "utf16le"),
  "big.eq": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "windows.eq": (text) => Buffer.from(crlf(text), "latin1"),
};

before(async () => {
  await site.start();
  user = await (await Visitor.arrive(site)).go();
});
afterEach(() => user.assertNoFaults());
after(() => site.stop());

const pick = (name: string, buffer: Buffer) =>
  user.page.setInputFiles("#picker", { name, mimeType: "text/plain", buffer });
const isNamed = (name: string) => eventually(() => user.page.inputValue("#name"), name);

test("a file opens as check reads it, and is saved as it was, edited or not", async () => {
  for (const [name, saved] of Object.entries(FORMS)) {
    await pick(name, saved(TEXT));
    await isNamed(name);
    await user.has(TEXT);
    await user.sees("#status", "1 holds");
    assert.deepEqual(await user.download(), { name, bytes: saved(TEXT) });
    await user.append(MORE);
    assert.deepEqual(await user.download(), { name, bytes: saved(TEXT + MORE) });
  }
});

test("its form outlasts a reload, and text that the form cannot hold is saved as UTF-8", async () => {
  await pick("old.eq", Buffer.from(crlf(TEXT), "latin1"));
  await isNamed("old.eq");
  await user.reload();
  await isNamed("old.eq");
  assert.deepEqual((await user.download()).bytes, Buffer.from(crlf(TEXT), "latin1"));
  await user.append("goal a ≠ b");
  assert.deepEqual((await user.download()).bytes, Buffer.from(`${crlf(TEXT)}goal a ≠ b`));
  await user.sees(".notice", /old.eq is downloaded as UTF-8/);
});

test("files dropped on the editor are opened, and the open text is left alone", async () => {
  await user.open("goal mine");
  await user.append(" = mine");
  const name = await user.page.inputValue("#name");
  const dataTransfer = await user.page.evaluateHandle(() => {
    const dropped = new DataTransfer();
    dropped.items.add(new File(["goal one"], "one.eq"));
    dropped.items.add(new File([new Uint8Array(99)], "picture.png"));
    dropped.items.add(new File(["goal two"], "two.eq"));
    return dropped;
  });
  await user.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await user.has("goal two");
  await user.sees(".notice", /picture.png was not opened.*not text/);
  await user.choose("one.eq");
  await user.has("goal one");
  await user.choose(name);
  await user.has("goal mine = mine");
});

test("a file that is slow to open does not take the place of what is being typed", async () => {
  await user.open("goal a");
  await user.whileServerIsBusy(async () => {
    await pick("late.eq", Buffer.from("goal late"));
    await user.append(" = a");
  });
  await user.sees(".notice", /late.eq is among your files/);
  await user.has("goal a = a");
  await user.button("Open it").click();
  await user.has("goal late");
});
