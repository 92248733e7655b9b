/** A bare client of the embedded server, and the two kinds of worker to put it in. */

import { build } from "esbuild";
import { EventEmitter, once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as path from "node:path";
import { Worker } from "node:worker_threads";
import { chromium } from "playwright-core";
import type { Status } from "../protocol";
import { LAUNCH } from "./chromium";

const DIST = path.resolve(__dirname, "../../dist");

interface Message {
  id?: number;
  method?: string;
  params?: Record<string, unknown>;
  result?: unknown;
}

export class Client {
  readonly exited: Promise<unknown>;
  private readonly events = new EventEmitter();
  private received: Message[] = [];
  private readonly versions = new Map<string, number>();
  private hasExited = false;
  private count = 0;

  constructor(
    private readonly post: (text: string) => unknown,
    readonly stop: () => Promise<unknown>,
  ) {
    this.exited = once(this.events, "exit");
  }

  hear(text: string): void {
    this.received.push(JSON.parse(text) as Message);
    this.events.emit("news");
  }

  hearExit(): void {
    this.hasExited = true;
    this.events.emit("exit");
    this.events.emit("news");
  }

  notify(method: string, params?: unknown): void {
    this.post(JSON.stringify({ jsonrpc: "2.0", method, params }));
  }

  async request(method: string, params?: unknown): Promise<unknown> {
    const id = ++this.count;
    this.post(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    return (await this.until((message) => message.id === id && !message.method)).result;
  }

  async initialize(initializationOptions: unknown): Promise<void> {
    const capabilities = { experimental: { cclsp: true } };
    await this.request("initialize", { capabilities, initializationOptions });
    this.notify("initialized", {});
  }

  open(text: string, uri = `untitled:${++this.count}`): string {
    this.versions.set(uri, 1);
    const textDocument = { uri, languageId: "eq", version: 1, text };
    this.notify("textDocument/didOpen", { textDocument });
    return uri;
  }

  change(uri: string, version: number, text: string): void {
    this.versions.set(uri, version);
    const textDocument = { uri, version };
    this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  close(uri: string): void {
    this.notify("textDocument/didClose", { textDocument: { uri } });
    this.received = this.received.filter(({ params }) => params?.uri !== uri);
  }

  async hover(uri: string, line: number, character: number): Promise<string> {
    const params = { textDocument: { uri }, position: { line, character } };
    return JSON.stringify(await this.request("textDocument/hover", params));
  }

  /** The last of this version, or else the first in which the first claim is decided. */
  async status(uri: string, { final = true } = {}): Promise<Status> {
    const { params } = await this.until(({ method, params }) => {
      if (method !== "cclsp/status") return false;
      const status = params as unknown as Status;
      const isCurrent = status.uri === uri && status.version === this.versions.get(uri);
      return isCurrent && (final ? params?.final === true : status.claims[0]?.status !== "pending");
    });
    return params as unknown as Status;
  }

  async verdicts(uri: string, options?: { final: boolean }): Promise<string[]> {
    return (await this.status(uri, options)).claims.map((claim) => claim.status);
  }

  diagnostics(uri: string): { code: string; message: string }[] {
    const latest = this.received.findLast(
      ({ method, params }) => method === "textDocument/publishDiagnostics" && params?.uri === uri,
    );
    return latest?.params?.diagnostics as { code: string; message: string }[];
  }

  async shown(text: string): Promise<void> {
    await this.until(
      ({ method, params }) =>
        method === "window/showMessage" && String(params?.message).includes(text),
    );
  }

  private async until(wanted: (message: Message) => boolean): Promise<Message> {
    for (;;) {
      const found = this.received.find(wanted);
      if (found) return found;
      if (this.hasExited) throw new Error("The server has stopped.");
      await once(this.events, "news");
    }
  }
}

export function underNode(): Promise<Client> {
  const worker = new Worker(path.join(DIST, "nodeWorker.cjs"), { execArgv: [] });
  const client = new Client(worker.postMessage.bind(worker), worker.terminate.bind(worker));
  worker.on("message", (text: string) => client.hear(text)).on("exit", () => client.hearExit());
  return Promise.resolve(client);
}

export async function inChromium({ suspends }: { suspends: boolean }): Promise<Client> {
  const page = `import { EmbeddedServer } from "../embedded/browser";
    const worker = new Worker("browserWorker.js", { type: "module" });
    window.server = new EmbeddedServer(worker, window.hear, window.hearExit);`;
  const { outputFiles } = await build({
    stdin: { contents: page, resolveDir: __dirname },
    bundle: true,
    write: false,
  });
  const files = createServer(({ url = "" }, response) => {
    const type = url.endsWith(".wasm") ? "application/wasm" : "text/javascript";
    const hidesJspi = url.endsWith("Worker.js") && !suspends;
    readFile(path.join(DIST, url)).then(
      (data) => {
        response.setHeader("Content-Type", type);
        if (hidesJspi) response.write("delete WebAssembly.Suspending;");
        response.end(data);
      },
      () => response.setHeader("Content-Type", "text/html").end(),
    );
  });
  await once(files.listen(0, "127.0.0.1"), "listening");
  const browser = await chromium.launch(LAUNCH);
  const tab = await browser.newPage();
  let sent: Promise<unknown> = Promise.resolve();
  const client = new Client(
    (text) => (sent = sent.then(() => tab.evaluate(`server.send(${JSON.stringify(text)})`))),
    () => sent.finally(() => browser.close()).finally(() => files.close()),
  );
  await tab.exposeFunction("hear", (text: string) => client.hear(text));
  await tab.exposeFunction("hearExit", () => client.hearExit());
  await tab.goto(`http://127.0.0.1:${(files.address() as AddressInfo).port}/`);
  await tab.addScriptTag({ content: outputFiles[0]?.text });
  return client;
}
