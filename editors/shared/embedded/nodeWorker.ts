/**
 * The embedded server as a worker thread of Node. It takes and sends messages as JSON text, logs
 * to stderr, and exits after `exit`. Its files are in the folder `python` beside it.
 */

import { lstatSync, readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import type { Nearest } from "./configurations";
import { serve } from "./python";

/** Pyodide's paths are not the host's, least of all on Windows, so the search is made here. */
function nearestOnDisk(uri: string): Nearest {
  let folder: string;
  try {
    folder = fileURLToPath(uri);
  } catch {
    return undefined;
  }
  while (folder !== (folder = path.dirname(folder))) {
    const file = path.join(folder, "cclsp.toml");
    try {
      lstatSync(file);
    } catch {
      continue;
    }
    try {
      // Reading a pipe would wait for ever.
      if (!statSync(file).isFile()) return [file, "This is not a regular file."];
      return [file, new Uint8Array(readFileSync(file))]; // Pyodide refuses a Buffer.
    } catch (error) {
      return [file, `This file cannot be read: ${(error as Error).message}.`];
    }
  }
  return undefined;
}

const port = parentPort;
if (!port) throw new Error("This runs only as a worker.");

void serve({
  folder: path.join(__dirname, "python", path.sep),
  read: async (file) => new Uint8Array(await readFile(file)),
  listen: (listener) => port.on("message", listener),
  send: (message) => port.postMessage(message),
  stop(error) {
    if (error) console.error(error);
    process.exit(error ? 1 : 0);
  },
  poll() {
    for (let next; (next = receiveMessageOnPort(port));) port.emit("message", next.message);
    return true;
  },
  suspends: false,
  nearestOnDisk,
});
