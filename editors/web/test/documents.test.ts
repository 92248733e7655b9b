/** Drafts, links and files. None of this needs the server, so an idle worker saves its start. */

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { inflateSync } from "node:zlib";
import { Site } from "./site";
import { eventually, fragment, Visitor } from "./visitor";

const site = new Site();
let user: Visitor;

before(async () => {
  site.overrides.set("worker.js", (response) =>
    response.writeHead(200, { "Content-Type": "text/javascript" }).end(),
  );
  await site.start();
});
beforeEach(async () => {
  user = await Visitor.arrive(site, { permissions: ["clipboard-read", "clipboard-write"] });
});
afterEach(async () => {
  await user.page.context().close();
  user.assertNoFaults();
});
after(() => site.stop());

test("work survives a reload, an example, a link and a new visit", async () => {
  await user.go("#new");
  await user.append("goal mine = mine");
  await user.reload();
  await user.has("goal mine = mine");
  await user.choose("arrays.eq");
  await user.has(/^# Arrays/);
  await user.page.goBack();
  await user.has("goal mine = mine");
  await user.open("goal theirs");
  await user.press("Control+z");
  await user.append(" = answer");
  await user.reload();
  await user.has("goal theirs = answer");
  const later = await (await Visitor.within(site, user.page.context())).go();
  await later.has("goal theirs = answer");
  await later.choose("untitled.eq");
  await later.has("goal mine = mine");
});

test("an exercise opened again is fresh, and offers the answer, whatever its name now", async () => {
  const link = fragment("goal a", "homework.eq");
  await user.go(link);
  await user.sees(".notice", "");
  await user.append(" = first");
  await user.go(link);
  await user.has("goal a");
  await user.append(" = second");
  await user.page.fill("#name", "mine");
  await user.press("Enter");
  const later = await (await Visitor.within(site, user.page.context())).go(link);
  await later.sees(".notice", /You have an edited copy. Open mine.eq\s*Open homework.eq/);
  await later.button("Open homework.eq").click();
  await later.has("goal a = first");
  await later.go(fragment("goal b", "other.eq"));
  await later.sees(".notice", "");
});

test("an example opened again offers its edited copy too", async () => {
  await user.go("#example=lists.eq");
  await user.append("# mine");
  await user.button("Open").first().click();
  await user.page.locator("#examples").getByText("lists.eq").click();
  await user.button("Open lists.eq").click();
  await user.press("Control+End");
  await user.has(/# mine$/);
});

async function secondTab(): Promise<Visitor> {
  return (await Visitor.within(site, user.page.context())).go();
}

test("two tabs on one file follow each other's edits, name and deletion", async () => {
  await user.go("#new");
  await user.append("goal a");
  const other = await secondTab();
  await other.append(" = other");
  await user.has("goal a = other");
  await other.page.fill("#name", "week 2");
  await other.press("Enter");
  await eventually(() => user.page.inputValue("#name"), "week 2.eq");
  assert.deepEqual(await user.download(), {
    name: "week 2.eq",
    bytes: Buffer.from("goal a = other"),
  });
  await user.append(" # first");
  await other.has("goal a = other # first");
  await user.button("Open").click();
  await user.sees("#drafts b", "week 2.eq");
  await user.button("Delete week 2.eq").click();
  await other.sees("#saved", "Deleted");
  await other.button("Restore it").click();
  await other.reload();
  await other.has("goal a = other # first");
});

test("a tab that has missed another's edit keeps both versions", async () => {
  await user.go("#new");
  await user.append("goal a");
  // A page hears nothing of its own writes.
  await user.page.evaluate(() => {
    const key = localStorage.key(0) ?? "";
    localStorage.setItem(key, localStorage.getItem(key)?.replace("goal a", "goal b") ?? "");
  });
  await user.type("1");
  await user.sees(".notice", /Another tab has changed untitled.eq.*untitled \(2\).eq/);
  await user.has("goal a1");
  await user.choose("untitled.eq");
  await user.has("goal b");
});

async function makeFiles(...names: string[]): Promise<void> {
  for (const name of names) {
    await user.go(fragment(`goal ${name}`, name));
    await user.has(`goal ${name}`);
    await user.append("!");
  }
}

test("a double click deletes one file, and any deleted file can be restored later", async () => {
  await user.page.setViewportSize({ width: 320, height: 568 });
  await makeFiles("a", "b", "c");
  await user.button("Open").click();
  await user.button("Delete c.eq").dblclick();
  await user.sees("#drafts .choice:enabled b", "b.eq\na.eq");
  await user.button("Delete b.eq").click();
  await user.button("Restore c.eq").click();
  await user.has("goal c!");
  await user.reload();
  await user.button("Open").click();
  await user.sees("#drafts b", "c.eq\na.eq");
  await user.button("Restore b.eq").click();
  await user.has("goal b!");
});

test("deleted files are erased only after a question", async () => {
  await makeFiles("a", "b");
  await user.button("Open").click();
  await user.button("Delete a.eq").click();
  await user.reload();
  await user.button("Open").click();
  for (const [answer, left] of [
    ["dismiss", 2],
    ["accept", 1],
  ] as const) {
    user.page.once("dialog", (question) => void question[answer]());
    await user.button("Erase").click();
    assert.equal(await user.page.evaluate(() => localStorage.length), left);
  }
  await user.sees("#files .draft b", "b.eq");
});

test("no two files get one name, by a rename or by a restoration", async () => {
  await makeFiles("a", "b");
  await user.page.fill("#name", "A");
  await user.press("Enter");
  await user.sees(".notice", /You have a file named A.eq, so this one is A \(2\).eq/);
  await user.button("Open").click();
  await user.button("Delete a.eq").click();
  await user.press("Escape");
  await user.page.fill("#name", "a");
  await user.button("Open").click();
  await user.button("Restore a.eq").click();
  await user.has("goal a!");
  assert.equal(await user.page.inputValue("#name"), "a (2).eq");
});

test("the menus can be used with the arrow keys", async () => {
  await makeFiles("a", "b");
  await user.button("Open").focus();
  await user.press("ArrowDown");
  await user.sees(":focus", "New file");
  await user.press("ArrowUp", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight");
  await user.sees(":focus", "×");
  await user.press("ArrowDown", "Enter");
  await user.has("goal a!");
  await user.button("Edit").click();
  await user.press("End");
  await user.sees(":focus b", "Find and replace");
  await user.press("Home");
  await user.sees(":focus b", "Quick fix");
  await user.press("End", "Tab");
  await user.sees("#commands", "");
});

test("full storage is said and stays marked, and deleting a file makes room", async () => {
  await user.go(fragment("#".repeat(500), "old.eq"));
  await user.append("#");
  await user.page.evaluate(() => {
    for (let size = 2 ** 23, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(String(key), "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  await user.choose("New file");
  await user.append("goal a");
  await user.sees(".notice", /storage is full/);
  await user.button("Dismiss").click();
  await user.type(" =");
  await user.sees("#saved", "Not saved");
  await user.choose("old.eq");
  await user.sees("#saved", "1 file not saved");
  await user.button("Open").click();
  await user.sees("#drafts .unsaved .choice", /^untitled.eq\s+Not saved$/);
  await user.button("Delete old.eq").click();
  await user.sees("#drafts .unsaved .choice", /^old.eq\s+Gone when this page closes$/);
  await user.sees("#saved", "Saved");
  await user.append(" a");
  await user.reload();
  await user.has("goal a = a");
});

test("blocked storage is said, the page keeps the text, and leaving it is queried", async () => {
  await user.page.addInitScript(
    `Object.defineProperty(window, "localStorage", { get() { throw new DOMException("", "SecurityError"); } })`,
  );
  await user.go("#new");
  await user.append("goal a");
  await user.sees(".notice", /blocks storage/);
  await user.button("Dismiss").click();
  await user.choose("arrays.eq");
  await user.choose("untitled.eq");
  await user.sees("#saved", "Not saved");
  await user.has("goal a");
  const asking = user.page.waitForEvent("dialog");
  await user.page.close({ runBeforeUnload: true });
  const question = await asking;
  assert.equal(question.type(), "beforeunload");
  // Chromium can crash if its profile is closed under an open dialogue.
  await question.dismiss();
});

test("a shared link holds the text and its name, in the documented form", async () => {
  const text = "# Übung 𝟙\ngoal a ≠ b";
  await user.go("#new");
  await user.append(text);
  await user.page.fill("#name", "week 1");
  await user.button("Share").click();
  await user.sees(".notice", /copied/);
  const { hash } = new URL(await user.page.evaluate(() => navigator.clipboard.readText()));
  const packed = new URLSearchParams(hash.slice(1)).get("eq") ?? "";
  assert.equal(inflateSync(Buffer.from(packed, "base64url")).toString(), text);
  const student = await (await Visitor.arrive(site)).go(hash);
  await student.has(text);
  assert.equal(await student.page.inputValue("#name"), "week 1.eq");
});

test("the link in the manual opens, as it must in every release", async () => {
  const hash = /#name=\S+&eq=[\w-]{20,}/.exec(
    readFileSync("../../docs/playground.md", "utf8"),
  )?.[0];
  await user.go(hash);
  await user.has("assume a = b\ngoal f(a) = f(b)\n");
});

/** Taken from the first release's page. They must never be changed to suit a later one. */
const FIRST_RELEASE = {
  link: "#name=%C3%9Cbung+1+%28neu%29.eq&eq=eJxTVjg8J6k0L13hw9z5M7kSi4tLc1MVEhUedS5QSOJKz0_MUUgCcxK5AHqnEN8",
  storage: {
    "cclsp-draft:725683156-1435054202": String.raw`{"name":"Übung 1 (neu).eq","text":"# Übung 𝟙\nassume a ≠ b\ngoal b ≠ a\n# my answer","time":1798708669605}`,
    "cclsp-draft:1128211036-3553032259": String.raw`{"name":"lab.eq","text":"goal twin","time":1798708670929}`,
    "cclsp-draft:1593128286-3378332787": String.raw`{"name":"lab.eq","text":"assume a = b\r\ngoal b = a\r\n","time":1798708669802}`,
  },
};

test("the first release's links and saved files open whole", async () => {
  const exercise = "# Übung 𝟙\nassume a ≠ b\ngoal b ≠ a\n";
  await user.go();
  await user.page.evaluate(
    (saved) => void Object.assign(localStorage, saved),
    FIRST_RELEASE.storage,
  );
  await user.reload();
  await user.has("goal twin");
  await user.go(FIRST_RELEASE.link);
  await user.has(exercise);
  assert.equal(await user.page.inputValue("#name"), "Übung 1 (neu).eq");
  await user.button("Open Übung 1 (neu).eq").click();
  await user.has(`${exercise}# my answer`);
  await user.button("Open").click();
  await user.sees("#drafts b", "lab.eq\nlab.eq\nÜbung 1 (neu).eq");
  assert.deepEqual(
    await user.page.evaluate(() => Object.fromEntries(Object.entries(localStorage))),
    FIRST_RELEASE.storage,
  );
  await user.page.locator("#drafts .choice").nth(1).click();
  await user.append("# more\n");
  const bytes = Buffer.from("assume a = b\r\ngoal b = a\r\n# more\r\n");
  assert.deepEqual(await user.download(), { name: "lab.eq", bytes });
});

test("a link opens with the punctuation of the sentence that it was copied from", async () => {
  const { hash } = new URL(fragment("goal linked", "ex1.2.eq"), site.address);
  const nameLast = `#${hash.slice(1).split("&").reverse().join("&")}`;
  for (const ending of [".", ")", ").", ",", ">", "”", "]"]) {
    for (const [link, name] of [
      [hash, "ex1.2.eq"],
      ["#example=lists.eq", "lists.eq"],
      [nameLast, "ex1.2.eq"],
      ["#new", "untitled.eq"],
    ] as const) {
      await user.go(link + ending);
      await eventually(() => user.page.inputValue("#name"), name);
    }
  }
});

test("a link that is oversized or damaged is refused, and the user's text stays", async () => {
  await user.go("#new");
  await user.append("goal mine");
  const whole = fragment("assume a = b\ngoal f(a) = f(b)\n");
  const refusals: [string, RegExp][] = [
    [fragment(randomBytes(80_000).toString("hex")), /too large/],
    [fragment(Buffer.alloc(70_000_000, "a")), /too large/],
    [fragment("a".repeat(1_000_001)), /too large/],
    [whole.slice(0, -4), /damaged/],
    [whole.replace(/(?<=eq=.{12})./, (it) => (it === "A" ? "B" : "A")), /damaged/],
    [fragment(Buffer.from([0x61, 0xff])), /damaged/],
    ["#eq=%%%", /damaged/],
    ["#name=cut", /damaged/],
    ["#example=none.eq", /does not have/],
  ];
  for (const [hash, message] of refusals) {
    await user.go(hash);
    await user.sees(".notice", message);
    await user.has("goal mine");
    await user.button("Dismiss").click();
  }
  const fresh = await (await Visitor.arrive(site)).go("#eq=AAAA");
  await fresh.sees(".notice", /damaged/);
});

test("a text too large for a link is not shared", async () => {
  await user.go("#new");
  const text = randomBytes(90_000).toString("hex").replace(/.{60}/g, "# $&\n");
  await user.page.evaluate((it) => navigator.clipboard.writeText(it), text);
  await user.press("Control+v");
  await user.sees("#saved", "Saved");
  await user.button("Share").click();
  await user.sees(".notice", /too large to share/);
});

test("a download has the text, under a name that a link cannot abuse", async () => {
  await user.go(fragment("goal a ≠ b # \u202e\n", "../<b>x\u202e.exe"));
  await user.sees(".cm-specialChar", "•");
  const coming = user.page.waitForEvent("download");
  await user.button("Download").click();
  const file = await coming;
  assert.equal(file.suggestedFilename(), "-b-x-.exe.eq");
  assert.equal(readFileSync(await file.path(), "utf8"), "goal a ≠ b # \u202e\n");
});

test("the first screen says what this is, and fits in 320 pixels", async () => {
  await user.page.setViewportSize({ width: 320, height: 568 });
  await user.go(fragment("goal a"));
  await user.sees("#about", /cclsp checks claims.*assume states a fact, and goal asks/);
  await user.append(" = a");
  const boxes = await user.page
    .locator("header > nav > :is(button, a)")
    .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON() as DOMRect));
  assert.equal(boxes.length, 5);
  assert.equal(new Set(boxes.map(({ top }) => top)).size, 1);
  assert(boxes.every(({ right, height }) => right <= 320 && height < 36));
  await user.reload();
  await user.has("goal a = a");
  await user.sees("#about", "");
});

test("the manual starts with the tutorial, and leads back to the user's text", async () => {
  await user.go("#new");
  await user.append("goal mine");
  await user.page.goto(`${site.address}manual/language.html`);
  await user.sees("nav a", /^← Back to the editor\nTutorial\n/);
  await user.page.getByRole("link", { name: "Back to the editor" }).click();
  await user.has("goal mine");
});

test("the manual and the licences are a click away", async () => {
  await user.go();
  const pages = { Manual: /Tutorial/, Licences: /@codemirror\/view.*Graphviz.*Pyodide.*pygls/s };
  for (const [name, content] of Object.entries(pages)) {
    const opening = user.page.context().waitForEvent("page");
    await user.page.getByRole("link", { name }).click();
    const page = await opening;
    await eventually(() => page.innerText("body"), content);
  }
});
