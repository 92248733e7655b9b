/** What the page says when it, or its server, cannot run. */

import { readFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { BUILT, Site } from "./site";
import { eventually, fragment, Visitor } from "./visitor";

const site = new Site();
let user: Visitor;

const refuse = (response: ServerResponse) => response.writeHead(503).end();

before(() => site.start());
beforeEach(async () => {
  user = await Visitor.arrive(site);
});
afterEach(async () => {
  site.overrides.clear();
  await user.page.context().close();
});
after(() => site.stop());

test("opened as a file, it says how to serve it", async () => {
  await user.page.goto(pathToFileURL(`${BUILT}/index.html`).href);
  await user.sees(".notice", /needs a web server.*http\.server/);
});

test("a file that does not come is named", async () => {
  site.overrides.set("main.js", refuse);
  await user.page.goto(site.address);
  await user.sees(".notice", /could not start. Reload/);
  site.overrides.clear();
  site.overrides.set("worker.js", refuse);
  await user.page.reload();
  await user.sees(".notice", /The checker has stopped. Its script could not be loaded/);
  site.overrides.clear();
  site.overrides.set("python/server.zip", refuse);
  await user.button("Start it again").click();
  await user.sees(".notice", /server.zip could not be loaded.*503/);
  site.overrides.clear();
  site.overrides.set("python/pyodide.asm.wasm", (response) => response.end("<!doctype html>"));
  await user.button("Start it again").click();
  await user.sees(".notice", /pyodide.asm.wasm is not the playground's own file/);
});

test("a wrong file is named, with no traceback", async () => {
  for (const name of ["server.zip", "python_stdlib.zip", "pyodide-lock.json"]) {
    site.overrides.clear();
    site.overrides.set(`python/${name}`, (response) =>
      response.end("<!doctype html>Please log in"),
    );
    user = await Visitor.arrive(site).finally(() => user.page.context().close());
    await user.go(fragment("goal a = a"));
    await user.sees(
      "#server-notice p",
      new RegExp(`^The checker has stopped. What came as ${name} is not[^\\n]*again$`),
    );
  }
  site.overrides.clear();
  await user.button("Start it again").click();
  await user.sees("#status", "1 holds");
});

test("a stalled download is reported, and goes on if it can", async () => {
  const zip = readFileSync(`${BUILT}/python/server.zip`);
  const halted = new Promise<ServerResponse>((resolve) =>
    site.overrides.set("python/server.zip", resolve),
  );
  await user.page.clock.install();
  await user.go(fragment("goal a = a"));
  await eventually(async () => {
    await user.page.clock.fastForward(20_000);
    return user.page.locator("#notices").innerText();
  }, /download has stalled.*Start it again/);
  (await halted).end(zip);
  await user.sees("#status", "1 holds");
  await user.sees(".notice", "");
});

test("a stalled page is reported too", async () => {
  const asked = new Promise((resolve) => site.overrides.set("main.js", resolve));
  await user.page.clock.install();
  await user.page.goto(site.address, { waitUntil: "commit" });
  await asked;
  await user.page.clock.fastForward(20_000);
  await user.sees(".notice", /slow to load/);
});

test("Ctrl+. and Enter wait for a server that is starting", async () => {
  const halted = new Promise<ServerResponse>((resolve) =>
    site.overrides.set("python/server.zip", resolve),
  );
  await user.go("#new");
  await user.type("a = b & f(a) != f(b)");
  await user.press("Control+.", "Enter");
  await user.sees(".fixes", /Waiting for the fix/);
  (await halted).end(readFileSync(`${BUILT}/python/server.zip`));
  await user.has("expect unsat a = b & f(a) != f(b)");
});

test("loading shows progress, and a broken download or a crash can be recovered from", async () => {
  const wasm = readFileSync(`${BUILT}/python/pyodide.asm.wasm`);
  const halted = new Promise<ServerResponse>((resolve) =>
    site.overrides.set("python/pyodide.asm.wasm", (response) => {
      response.writeHead(200, {
        "Content-Type": "application/wasm",
        "Content-Length": wasm.length,
      });
      response.write(wasm.subarray(0, wasm.length / 2));
      resolve(response);
    }),
  );
  await user.go(fragment("goal a = a"));
  await user.sees("#status", /^Loading the checker: [1-9]\d%$/);
  (await halted).destroy();
  await user.sees(".notice", /(wasm|WebAssembly) could not be loaded/);
  // From here on, as from a host that does not know the type.
  site.overrides.set("python/pyodide.asm.wasm", (response) => response.end(wasm));
  await user.button("Start it again").click();
  await user.append("\ngoal b = b");
  await user.sees("#status", "2 hold");
  await user.sees(".notice", "");

  await user.page
    .workers()
    .at(-1)
    ?.evaluate("void setTimeout(() => { throw new Error('Out of memory.'); })");
  await user.sees(".notice", /has stopped.*Out of memory/);
  await user.sees("#status", /Not running/);
  await user.sees("#panel", "The checker is not running.");
  await user.append("\ngoal a = b");
  await user.press("Control+.");
  await user.sees(".fixes", /The checker is not running/);
  // This time, as in a browser that has no JSPI.
  const worker = `delete WebAssembly.Suspending; ${readFileSync(`${BUILT}/worker.js`, "utf8")}`;
  site.overrides.set("worker.js", (response) =>
    response.writeHead(200, { "Content-Type": "text/javascript" }).end(worker),
  );
  await user.page.click("#status");
  await user.sees("#status", "2 hold, 1 fails");
  await user.sees("#panel h1", /a = b fails/);
});
