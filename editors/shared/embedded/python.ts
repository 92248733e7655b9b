/** Runs cclsp/server/hosts/embedded.py on Pyodide, inside a worker of either kind. */

import { loadPyodide, type Lockfile } from "pyodide";
import type { PyCallable } from "pyodide/ffi";

/** What the worker offers the server. Messages are JSON text. */
export interface Surroundings {
  /** The folder that bundling/server.mts fills, as a path or an address with a final separator. */
  folder: string;
  read(file: string): Promise<Uint8Array>;
  listen(listener: (message: string) => void): void;
  send(message: string): void;
  /** Ends the worker. With an error, the server has failed. */
  stop(error?: unknown): void;
  /**
   * A busy worker's listener hears nothing, so the server calls this between two slices of work.
   * It lets the listener hear what has come: at once, or by the time that its promise settles if
   * `suspends`. False if something has come that it cannot hear until the server stops working.
   */
  poll(): boolean | Promise<boolean>;
  suspends: boolean;
  /** The nearest cclsp.toml: its path, and its bytes or why they cannot be read. */
  nearest(uri: string): [string, Uint8Array | string] | undefined;
}

const GLUE = `
from pyodide.ffi import run_sync
from cclsp.server.hosts.embedded import start

def begin(around, take):
    def receive():
        heard = run_sync(around.poll()) if around.suspends else around.poll()
        return take().to_py() if heard else None

    def nearest(uri):
        found = around.nearest(uri)
        return found and (found[0], found[1] if isinstance(found[1], str) else found[1].to_bytes())

    return start(receive, around.send, nearest).work

begin
`;

export async function serve(around: Surroundings): Promise<void> {
  const inbox: string[] = [];
  let wake: () => void = () => undefined;
  around.listen((message) => {
    inbox.push(message);
    wake();
  });
  try {
    const begin = await load(around);
    const work = begin(around, () => inbox.splice(0)) as PyCallable;
    for (;;) {
      const seconds = (around.suspends ? await work.callPromising() : work()) as number | undefined;
      if (seconds === undefined) break;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, inbox.length > 0 ? 0 : seconds * 1000);
        wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    around.stop();
  } catch (error) {
    around.stop(error);
  }
}

async function load(around: Surroundings): Promise<PyCallable> {
  const { folder } = around;
  const [python, server] = await Promise.all([
    around.read(`${folder}pyodide-lock.json`).then((lock) =>
      loadPyodide({
        indexURL: folder,
        packageBaseUrl: folder,
        lockFileContents: JSON.parse(new TextDecoder().decode(lock)) as Lockfile,
        stdout: console.error,
        stderr: console.error,
      }),
    ),
    around.read(`${folder}server.zip`),
  ]);
  python.unpackArchive(server, "zip");
  return python.runPython(GLUE) as PyCallable;
}
