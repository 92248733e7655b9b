/** Runs cclsp/server/hosts/embedded.py on Pyodide, inside a worker of either kind. */

import { unzipSync } from "fflate";
import { loadPyodide, type Lockfile } from "pyodide";
import type { PyCallable } from "pyodide/ffi";
import { Configurations, type Nearest } from "./configurations";

/** What the worker offers the server. Messages are JSON text. */
export interface Surroundings {
  /** The folder that bundling/server.mts fills, as a path or an address with a final separator. */
  folder: string;
  /** What pyodide.asm.mjs exports, if it cannot be imported from that folder. */
  createPyodideModule?: NonNullable<Parameters<typeof loadPyodide>[0]>["createPyodideModule"];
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
  /** The nearest cclsp.toml of a `file:` address, if there is a disk. */
  nearestOnDisk?(uri: string): Nearest;
}

/** What is used of Emscripten's file system, for which Pyodide brings no types. */
interface Disk {
  mkdirTree(folder: string): void;
  writeFile(file: string, data: Uint8Array, options: { canOwn: boolean }): void;
}

const GLUE = `
import gc
gc.disable()  # Importing makes many objects, and little garbage.
from pyodide.ffi import run_sync
from cclsp.server.hosts.embedded import start
gc.enable()

def begin(around, take, find):
    def receive():
        heard = run_sync(around.poll()) if around.suspends else around.poll()
        return take().to_py() if heard else None

    def nearest(uri):
        found = find(uri)
        return found and (found[0], found[1] if isinstance(found[1], str) else found[1].to_bytes())

    return start(receive, around.send, nearest).work

begin
`;

export async function serve(around: Surroundings): Promise<void> {
  const inbox: string[] = [];
  let wake: () => void = () => undefined;
  const configurations = new Configurations((message) => around.send(message));
  const find = (uri: string) =>
    around.nearestOnDisk && uri.startsWith("file:")
      ? around.nearestOnDisk(uri)
      : configurations.nearest(uri);
  around.listen((message) => {
    if (configurations.take(message)) return;
    inbox.push(message);
    wake();
  });
  try {
    const begin = await load(around);
    const work = begin(around, () => inbox.splice(0), find) as PyCallable;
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

/** Pyodide can grow to 4 GB, but garbles the text that it passes at an address above 2 GB. */
function limitMemory(): void {
  const { prototype } = WebAssembly.Memory;
  const grow = Reflect.get(prototype, "grow");
  prototype.grow = function (this: WebAssembly.Memory, pages) {
    if (this.buffer.byteLength + Math.floor(pages) * 2 ** 16 >= 2 ** 31) throw new RangeError();
    return grow.call(this, pages);
  };
}

async function load(around: Surroundings): Promise<PyCallable> {
  limitMemory();
  const { folder } = around;
  const [python, server] = await Promise.all([
    around.read(`${folder}pyodide-lock.json`).then((lock) =>
      loadPyodide({
        indexURL: folder,
        createPyodideModule: around.createPyodideModule,
        packageBaseUrl: folder,
        lockFileContents: JSON.parse(new TextDecoder().decode(lock)) as Lockfile,
        stdout: console.error,
        stderr: console.error,
      }),
    ),
    // Python takes several times as long to unpack it.
    around.read(`${folder}server.zip`).then((archive) => unzipSync(archive)),
  ]);
  const disk = python.FS as Disk;
  for (const [name, data] of Object.entries(server)) {
    const file = `/home/pyodide/${name}`;
    disk.mkdirTree(file.slice(0, file.lastIndexOf("/")));
    disk.writeFile(file, data, { canOwn: true });
  }
  return python.runPython(GLUE) as PyCallable;
}
