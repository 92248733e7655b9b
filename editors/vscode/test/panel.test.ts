/** The side panel, in VS Code. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench";

const code = new Workbench();
const { sandbox } = code;

const CYCLES = `assume three: f(f(f(a))) = a
assume five: f^5(a) = a
goal fixed: f(a) = a
goal other: f(a) = b
`;

const LISTS = `assume car(x) = car(y) and cdr(x) = cdr(y)
assume not atom(x) and not atom(y)
goal f(x) = f(y)
`;

const shows = (selector: string, text: string | RegExp) => code.shows(selector, text, code.panel);
const counts = (selector: string, count: number) => code.counts(selector, count, code.panel);
const places = () =>
  code.panel
    .locator("#graph .node text")
    .evaluateAll((names) => JSON.stringify(names.map((name) => name.getBoundingClientRect())));
/** How far the content of each element that matches runs past its edges. */
const spill = (selector: string) =>
  code.panel
    .locator(selector)
    .evaluateAll((all) =>
      Math.max(
        ...all.map((it) => it.scrollWidth - it.clientWidth + it.scrollHeight - it.clientHeight),
      ),
    );
const selects = (place: RegExp) => code.shows("#status\\.editor\\.selection", place);

before(async () => {
  sandbox.write("work/a.eq", CYCLES);
  sandbox.write("work/b.eq", "goal b = b\n");
  sandbox.server("bin/cclsp");
  await code.start("a.eq");
});
after(() => code.stop());

test(
  "a code lens opens the proof and its graph",
  code.watch(async () => {
    await code.status("1 holds, 1 fails", "error");
    await code.page.locator(".codelens-decoration a").first().click();
    await shows("h1", /f\(a\) = a.* holds$/);
    await shows("#lines", /by congruence/);
    await code.openTab("Graph");
    await counts("#graph .node.term", 6);
    await counts("#graph .cluster.group", 1);
    await counts("#graph .edge.violated", 1);
  }),
);

test(
  "the slider steps through the merges, and no node moves",
  code.watch(async () => {
    const before = await places();
    await code.panel.locator("#slider").press("Home");
    await shows("#count", /^0 of \d+$/);
    await counts("#graph .edge.asserted", 0);
    await counts("#graph .edge.apart", 1);
    await shows("#legend .apart", "respected ≠");
    assert.equal(await places(), before);
    await code.panel.locator("#slider").press("ArrowRight");
    await shows("#count", /^1 of \d+$/);
    await counts("#graph .edge.asserted.current", 1);
    await counts("#graph .node.member", 2);
    assert.equal(await places(), before);
  }),
);

test(
  "a click on a merge, a node or a line goes to its source",
  code.watch(async () => {
    await code.panel.locator("#merge [role=link]").click();
    await selects(/^Ln 1, .*selected/);
    await code.panel.locator("#graph .node[role=link]").first().click();
    await selects(/^Ln [123], .*\((?!14)\d+ selected/);
    await code.openTab("Trace");
    await code.panel.locator("#trace [role=link]", { hasText: "line 3" }).first().click();
    await selects(/^Ln 3, .*\(20 selected/);
    await code.openTab("Explanation");
    await code.panel.locator("#lines [role=link]", { hasText: "five" }).first().click();
    await selects(/^Ln 2, .*selected/);
    await code.openTab("Graph");
    await shows("#count", /^1 of \d+$/);
  }),
);

test(
  "it follows the cursor, and the typing",
  code.watch(async () => {
    await code.goTo(4, 15);
    await shows("h1", /f\(a\) = b.* fails$/);
    await code.page.keyboard.press("End");
    await code.page.keyboard.type(" or a = a");
    await shows("h1", /b or a = a.* holds$/);
  }),
);

test(
  "an explanation of older text is put out of use",
  code.watch(async () => {
    const server = sandbox.serverProcess("bin/cclsp");
    process.kill(server, "SIGSTOP");
    try {
      await code.page.keyboard.type("'");
      await counts("body.stale main[inert]", 1);
      await code.status("Checking", "sync");
      await code.gutter([]);
    } finally {
      process.kill(server, "SIGCONT");
    }
    await shows("h1", /a = a'.* fails$/);
    await counts(".stale", 0);
  }),
);

test(
  "names and signs stay text, and no other script may run",
  code.watch(async () => {
    await code.setText("assume script: a <img and img> b\ngoal node = edge -> a <img and lt &amp");
    await shows("h1", /a < img and lt and amp|a <img and lt &amp/);
    await shows("#graph", /node/);
    await counts("img", 0);
    const ran = await code.panel.locator("body").evaluate((body) => {
      const script = document.createElement("script");
      script.textContent = "document.body.dataset.ran = 'yes'";
      body.append(script);
      return body.dataset.ran;
    });
    assert.equal(ran, undefined);
  }),
);

test(
  "it takes the colours of the theme",
  code.watch(async () => {
    await code.setText(CYCLES);
    await counts("#graph .cluster.group", 1);
    const name = code.panel.locator("#graph .node text").first();
    const ink = () => name.evaluate((text) => getComputedStyle(text).fill);
    const plainText = code.page.locator(".view-line .mtk1").first();
    for (let toggles = 0; toggles < 2; toggles++) {
      const before = await ink();
      await code.command("Preferences: Toggle between Light/Dark Themes");
      await eventually(async () => {
        assert.notEqual(await ink(), before);
        assert.equal(await ink(), await plainText.evaluate((text) => getComputedStyle(text).color));
      });
    }
    // Graphviz's own fills suit only a white page.
    const fills = await code.panel
      .locator("#graph svg :is(polygon, path):not(.node *, .edge *)")
      .evaluateAll((shapes) => shapes.map((shape) => getComputedStyle(shape).fill));
    assert(fills.length > 0);
    for (const fill of fills) assert.match(fill, /^none$|\/ 0\.12\)$/);
  }),
);

test(
  "of a large problem, it draws the neighbourhood, within the panel",
  code.watch(async () => {
    const chain = Array.from({ length: 300 }, (_, i) => `assume x${i} = g(y${i}, x${i + 1})\n`);
    await code.setText(`${chain.join("")}goal p(x0)`);
    await shows("h1", /p\(x0\) fails$/);
    await shows("#note", /leaves out/);
    const nodes = await code.panel.locator("#graph .node").count();
    assert(nodes >= 2 && nodes <= 100, `${nodes} nodes`);
    assert.equal(await spill("html, #closure"), 0);
  }),
);

test(
  "the graph of a list problem fits, zooms, can be dragged, and introduces its new names",
  code.watch(async () => {
    await code.setText(LISTS);
    await shows("#note", "u1, u2, u3 and u4 are new names for the halves of x and y.");
    await shows("#graph", /cons\(u3, u4\)/);
    assert.equal(await spill("html, #closure, #graph"), 0);
    const fitted = await places();
    await code.openTab("Graph");
    await code.panel.getByTitle("Zoom in").click({ clickCount: 2 });
    assert((await spill("#graph")) > 100);
    const frame = code.panel.locator("#graph");
    const scrolled = () => frame.evaluate((it) => it.scrollTop);
    const [top, box] = [await scrolled(), await frame.boundingBox()];
    assert(box);
    await code.page.mouse.move(box.x + 200, box.y + 200);
    await code.page.mouse.down();
    await code.page.mouse.move(box.x + 200, box.y + 150, { steps: 5 });
    await code.page.mouse.up();
    await eventually(async () => assert(Math.abs((await scrolled()) - top - 50) <= 1));
    await code.panel.getByTitle("Fit the whole graph").click();
    assert.equal(await places(), fitted);
  }),
);

test(
  "assumptions with no claim are explained and traced",
  code.watch(async () => {
    await code.setText("assume a = b\nassume f(a) != f(b)\n");
    await shows("h1", "The assumptions are unsatisfiable");
    await code.command("cclsp: Show Trace");
    await shows("#trace", /Unsatisfiable/);
    await code.setText("assume a = b\n");
    await shows("h1", "The assumptions are satisfiable");
    await shows("#trace", /Satisfiable/);
  }),
);

test(
  "of the claims on one line, the gutter has the worst, and the panel the one under the cursor",
  code.watch(async () => {
    const lines = [
      "goal f(a) = f(a); goal a = c",
      "goal a = d; goal d = d",
      "goal e = e; goal e =",
    ];
    await code.setText(lines.join("\n"));
    await code.gutter(["fails", "fails", "unchecked"]);
    await code.goTo(1, 7);
    await shows("h1", /f\(a\) holds$/);
    await code.press("End");
    await shows("h1", /a = c fails$/);
    await code.press("Home");
    await shows("h1", /f\(a\) holds$/);
  }),
);

test(
  "with nothing to explain, it says what to do",
  code.watch(async () => {
    await code.setText("# Nothing yet\n");
    await shows("body", /^Put the cursor on a goal/);
  }),
);

test(
  "beside two files, it and the status bar are about the one that last had the cursor",
  code.watch(async () => {
    await code.setText("goal a = c\n");
    await code.command("View: Split Editor Down");
    await code.open("b.eq");
    for (const [text, headline, summary, icon] of [
      ["goal a = c", /a = c fails$/, "1 fails", "error"],
      ["goal b = b", /b = b holds$/, "1 holds", "pass"],
    ] as const) {
      const line = code.page.locator(".view-line", {
        hasText: new RegExp(text.replaceAll(" ", "\\s")),
      });
      await line.getByText("goal").click();
      await shows("h1", headline);
      await code.openTab("Explanation");
      await code.counts("#status\\.editor\\.selection", 0);
      await code.openTab("Graph");
      await code.openTab("Explanation");
      await code.status(summary, icon);
      await shows("h1", headline);
    }
  }),
);
