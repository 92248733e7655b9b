/**
 * Runs in the worker before the server. It tells the page how the server's files are coming, and
 * when one fails: for some of them, Pyodide would wait for ever.
 */

import type { FromWorker } from "../../shared/embedded/browser";

/** The size of each file that it fetches. A host that compresses them could not tell us. */
declare const SERVER_FILES: Record<string, number>;
const TOTAL = Object.values(SERVER_FILES).reduce((sum, size) => sum + size);
/** However slowly bytes come, the page hears of them this often. */
const NEWS_MS = 1000;

const post: (message: FromWorker) => void = (message) => postMessage(message);
const tell = (method: string, params: unknown) => post(JSON.stringify({ method, params }));
const plainFetch = fetch;
let bytes = 0;
let told = { percent: 0, time: 0 };

function count(more: number): void {
  bytes += more;
  const now = { percent: Math.min(100, Math.floor((100 * bytes) / TOTAL)), time: Date.now() };
  if (now.percent === told.percent && now.time < told.time + NEWS_MS) return;
  told = now;
  tell("playground/loaded", now.percent);
}

async function watch(address: string, coming: Promise<Response>): Promise<void> {
  const name = address.replace(/.*\//, "");
  let size = 0;
  const write = ({ length }: Uint8Array) => {
    size += length;
    count(length);
  };
  try {
    const response = (await coming).clone();
    if (!response.ok) throw new Error(`The host answered ${response.status}.`);
    await response.body?.pipeTo(new WritableStream({ write }));
  } catch (error) {
    post({ stopped: `${name} could not be loaded. ${(error as Error).message}` });
    return;
  }
  if (size === SERVER_FILES[name]) return;
  // It may be a later release's, and work. If not, the next start must not get it from the cache.
  tell("playground/unexpected", name);
  await plainFetch(address, { cache: "reload" })
    .then((again) => again.arrayBuffer())
    .catch(() => undefined);
}

let wasmWatched: Promise<void> | undefined;
globalThis.fetch = async (resource, options) => {
  const coming = plainFetch(resource, options);
  const { url } = new Request(resource);
  // WebAssembly is compiled as it comes. Any other file is judged before it is used.
  if (url.endsWith(".wasm")) wasmWatched = watch(url, coming);
  else await watch(url, coming);
  return coming;
};

const instantiate = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = async (coming, imports) => {
  const response = await coming;
  // Not every host knows the type. Only an untouched response has its compiled code cached.
  const headers = { "Content-Type": "application/wasm" };
  const isTyped = response.headers.get("Content-Type") === headers["Content-Type"];
  try {
    return await instantiate(
      isTyped ? response : new Response(response.body, { headers }),
      imports,
    );
  } catch (error) {
    await wasmWatched;
    post({ stopped: `Its WebAssembly could not be loaded. ${(error as Error).message}` });
    throw error;
  }
};
