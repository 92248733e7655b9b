/** The embedded server inside a browser's worker, whose other end is browser.ts. */

import type { FromWorker, ToWorker } from "./browser";
import { serve, type Surroundings } from "./python";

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
  return !flag || isReadable(flag) || !isReadable(OWN_FLAG);
}

/** If the page's policy lets no blob be read, as VS Code's, messages must wait for the work to end. */
const OWN_FLAG = URL.createObjectURL(new Blob(["."], { type: "text/plain" }));
function isReadable(blob: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", blob, false);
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

export function serveInBrowser(files: Pick<Surroundings, "folder" | "createPyodideModule">): void {
  void serve({
    ...files,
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
  });
}
