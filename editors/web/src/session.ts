/** The server, its client, and what the server has said about the text as it is now. */

import { LSPClient } from "@codemirror/lsp-client";
import type * as lsp from "vscode-languageserver-protocol";
import { EmbeddedServer } from "../../shared/embedded/browser";
import type { Status } from "../../shared/protocol";

/** The server sees one document, whose text is replaced when another is opened. */
export const textDocument = { uri: "untitled:playground.eq" };

export type Phase =
  | { kind: "loading"; percent: number; isStalled?: boolean }
  | { kind: "running" }
  | { kind: "stopped"; reason: string };

export const NOT_RUNNING = "The checker is not running.";

const CAPABILITIES: lsp.ClientCapabilities = {
  experimental: { cclsp: true },
  textDocument: {
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
};
/** On a slow line, even `initialize` can take minutes. The server limits its own work. */
const PATIENCE_MS = 3_600_000;
/** A start that shows no progress for this long is reported, though it goes on. */
export const STALL_SECONDS = 20;

export class Session {
  phase: Phase = { kind: "loading", percent: 0 };
  readonly client = new LSPClient({
    timeout: PATIENCE_MS,
    extensions: [{ clientCapabilities: CAPABILITIES }],
    unhandledNotification: (_, method, params) => this.hear(method, params),
  });
  private server: EmbeddedServer | undefined;
  private lastStatus: Status | undefined;
  private lastDiagnostics: lsp.PublishDiagnosticsParams | undefined;
  /** Each fails a request that the server has not answered yet. */
  private readonly unanswered = new Set<(error: Error) => void>();
  private stall: ReturnType<typeof setTimeout> | undefined;
  /** A file of the server's that came with another size than it was built with. */
  private unexpected: string | undefined;
  private readonly listeners: (() => void)[] = [];

  get version(): number | undefined {
    return this.client.workspace.getFile(textDocument.uri)?.version;
  }

  /** None from an edit until the server has caught up with it. */
  get status(): Status | undefined {
    return this.lastStatus?.version === this.version ? this.lastStatus : undefined;
  }

  /** Likewise. */
  get diagnostics(): lsp.Diagnostic[] | undefined {
    return this.status && this.lastDiagnostics?.diagnostics;
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Also after a failure. */
  start(): void {
    let receive: (message: string) => void = () => undefined;
    this.server?.stop();
    this.unexpected = undefined;
    this.failRequests("The checker was started again.");
    const server = (this.server = new EmbeddedServer(
      new Worker("worker.js", { type: "module" }),
      (message) => receive(message),
      (reason) => this.stop(reason),
    ));
    this.client.disconnect();
    this.client.connect({
      send: (message) => server.send(message),
      subscribe: (handler) => (receive = handler),
      unsubscribe: () => undefined,
    });
    this.enter({ kind: "loading", percent: 0 });
    this.client.initializing.then(
      () => this.enter({ kind: "running" }),
      (error: unknown) => this.stop((error as Error).message),
    );
  }

  /** To be called for every change of the text. */
  edited(): void {
    this.client.sync();
    this.tell();
  }

  /** A request about the document. Its answer is null if the text has changed meanwhile. */
  async ask<Result>(method: string, fields: object, signal?: AbortSignal): Promise<Result | null> {
    const { version } = this;
    try {
      const result = await this.request<Result>(method, { textDocument, ...fields }, signal);
      return version === this.version ? result : null;
    } catch (error) {
      if (version !== this.version || signal?.aborted) return null;
      throw error;
    }
  }

  /** Any request. It waits for a server that is starting, and fails if the server stops. */
  request<Result>(method: string, params: object, signal?: AbortSignal): Promise<Result> {
    if (this.phase.kind === "stopped") return Promise.reject(new Error(NOT_RUNNING));
    signal?.addEventListener("abort", () => this.client.cancelRequest(params));
    return new Promise((resolve, reject) => {
      this.unanswered.add(reject);
      void this.client
        .request<object, Result>(method, params)
        .then(resolve, (cause: unknown) => reject(new Error((cause as Error).message, { cause })))
        .finally(() => this.unanswered.delete(reject));
    });
  }

  private hear(method: string, params: unknown): void {
    if (method === "playground/loaded" && this.phase.kind === "loading") {
      this.enter({ kind: "loading", percent: params as number });
    } else if (method === "playground/unexpected") {
      this.unexpected ??= params as string;
    } else if (method === "textDocument/publishDiagnostics") {
      // A status always follows.
      this.lastDiagnostics = params as lsp.PublishDiagnosticsParams;
    } else if (method === "cclsp/status") {
      this.lastStatus = params as Status;
      this.tell();
    }
  }

  private stop(reason: string): void {
    const wrong = this.phase.kind === "loading" ? (this.unexpected ?? "") : "";
    const cause = `What came as ${wrong} is not the playground's own file: the host or the network sent something else.`;
    this.failRequests(NOT_RUNNING);
    this.enter({ kind: "stopped", reason: wrong ? cause : reason });
  }

  private failRequests(reason: string): void {
    for (const fail of this.unanswered) fail(new Error(reason));
    this.unanswered.clear();
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    clearTimeout(this.stall);
    if (phase.kind === "loading" && !phase.isStalled) {
      this.stall = setTimeout(
        () => this.enter({ ...phase, isStalled: true }),
        1000 * STALL_SECONDS,
      );
    }
    if (phase.kind !== "running") this.lastStatus = undefined;
    this.tell();
  }

  private tell(): void {
    for (const listener of this.listeners) listener();
  }
}
