/**
 * The embedded server as a worker of an extension in VS Code for the web, which allows only classic
 * workers. The extension's files may have no address that a worker can fetch, so the first message
 * brings them.
 */

import type { Files, FromWorker } from "./browser";
import type { Surroundings } from "./python";

const folder = "bundled:/";

async function start(files: Files): Promise<void> {
  const file = (name: string, type: string) => new Blob([files[name] ?? ""], { type });
  globalThis.fetch = (resource) => {
    const name = new Request(resource).url.slice(folder.length);
    return Promise.resolve(new Response(file(name, "application/wasm")));
  };
  // Pyodide refuses a worker that has this, though it needs only import().
  Object.assign(globalThis, { importScripts: undefined });
  const { serveInBrowser } = await import("./inBrowser");
  const module = URL.createObjectURL(file("pyodide.asm.mjs", "text/javascript"));
  type Create = NonNullable<Surroundings["createPyodideModule"]>;
  const createPyodideModule: Create = async (settings) =>
    ((await import(module)) as { default: Create }).default(settings);
  serveInBrowser({ folder, createPyodideModule });
}

addEventListener(
  "message",
  ({ data }: MessageEvent<Files>) => {
    start(data).catch((error: unknown) =>
      postMessage({ stopped: String(error) } satisfies FromWorker),
    );
  },
  { once: true },
);
