/** The embedded server as a module worker. Its files are in the folder `python` beside it. */

import type { FromWorker, ToWorker } from "./browser";
import { serve } from "./python";

const suspends = "Suspending" in WebAssembly;
const post: (message: FromWorker) => void = (message) => postMessage(message);

/** With JSPI, Python can wait while the worker takes in its messages. A timer would take 4 ms. */
const channel = new MessageChannel();
function pause(): Promise<boolean> {
  return new Promise((resolve) => {
    channel.port1.onmessage = () => resolve(true);
    channel.port2.postMessage(null);
  });
}

/** Without it, see `ToWorker.flag`. */
let flag: string | undefined;
function isUpToDate(): boolean {
  if (!flag) return true;
  try {
    const request = new XMLHttpRequest();
    request.open("GET", flag, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

/** Of Python's traceback, the page shows the last line. The console has the rest. */
function reasonOf(error: unknown): string {
  if (error === undefined) return "It has exited.";
  console.error(error);
  const { message = "It has failed." } = error as Partial<Error>;
  return message.trim().split("\n").at(-1) ?? "";
}

void serve({
  folder: new URL("python/", location.href).href,
  async read(address) {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`${address} could not be loaded (${response.status}).`);
    return new Uint8Array(await response.arrayBuffer());
  },
  listen(listener) {
    addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
      flag = data.flag;
      listener(data.message);
    });
  },
  send: post,
  stop: (error) => post({ stopped: reasonOf(error) }),
  poll: suspends ? pause : isUpToDate,
  suspends,
  nearest: () => undefined,
});
