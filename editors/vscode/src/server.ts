/** Keeps a server running, and holds the latest that it has said of each document. */

import * as vscode from "vscode";
import { Client, type Fixes } from "./client";
import { NAMED, Trouble, type Choice, type Host } from "./host";
import type { Explanation, ExplanationParams, Status } from "../../shared/protocol";

export type State = "starting" | "running" | "stopped";

/** A server that exits this often in this time is given up. */
const MOST_EXITS = 3;
const EXITS_REMEMBERED_MS = 180_000;
/** Enough for a very busy machine. The built-in server has more to do, and no stand-in. */
const START_MS = { compiled: 60_000, interpreted: 60_000, "built-in": 300_000 };

export class Server implements vscode.Disposable {
  state: State = "starting";
  running: Choice | undefined;
  private client: Client | undefined;
  private exits: number[] = [];
  /** The programs given up since the user last asked for a start. */
  private givenUp: string[] = [];
  private lastChange = Promise.resolve();
  private readonly statuses = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri | undefined>();
  private readonly failed = new vscode.EventEmitter<unknown>();
  private readonly passedOver = new vscode.EventEmitter<string>();
  private readonly closing = vscode.workspace.onDidCloseTextDocument(({ uri }) =>
    this.statuses.delete(uri.toString()),
  );

  /** Fires with a document when it has a new status, and with none when the state changes. */
  readonly onDidChange = this.changed.event;
  readonly onDidFail = this.failed.event;
  /** Fires with why a server has been given up, when another is to take its place. */
  readonly onDidPassOver = this.passedOver.event;

  constructor(
    private readonly host: Host,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** The status of the document as it is now, never of an earlier version. */
  statusOf(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status?.version === document.version ? status : undefined;
  }

  async explain(
    params: ExplanationParams,
    token: vscode.CancellationToken,
  ): Promise<Explanation | null> {
    return (await this.client?.sendRequest("cclsp/explanation", params, token)) ?? null;
  }

  /** The fixes at a place, once a server has read the document. Undefined if none is going to. */
  async codeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    token: vscode.CancellationToken,
  ): Promise<Fixes | undefined> {
    while (this.state !== "stopped" && !token.isCancellationRequested) {
      const client = this.client;
      try {
        if (client && this.statusOf(document)) {
          return await client.codeActions(document, range, token);
        }
      } catch (error) {
        if (client === this.client) throw error;
      }
      await this.nextChange(token);
    }
    return undefined;
  }

  /** Runs an action during which VS Code's own requests for fixes get these at once. */
  async answering(fixes: Fixes, action: () => Promise<void>): Promise<void> {
    const client = this.client;
    if (!client) return;
    client.knownFixes = fixes;
    await action().finally(() => (client.knownFixes = undefined));
  }

  restart(): Promise<void> {
    return this.inTurn(() => {
      this.exits = [];
      this.givenUp = [];
      return this.start();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  dispose(): void {
    vscode.Disposable.from(this.closing, this.changed, this.failed, this.passedOver).dispose();
  }

  private async nextChange(token: vscode.CancellationToken): Promise<void> {
    const listeners: vscode.Disposable[] = [];
    await new Promise((resolve) => {
      listeners.push(this.onDidChange(resolve), token.onCancellationRequested(resolve));
    });
    vscode.Disposable.from(...listeners).dispose();
  }

  /** Starts and stops must not overlap, or two servers would run. */
  private inTurn(change: () => Promise<void>): Promise<void> {
    this.lastChange = this.lastChange.then(change).catch(async (error: unknown) => {
      await this.stopClient();
      this.enter("stopped");
      this.failed.fire(error);
    });
    return this.lastChange;
  }

  private async start(): Promise<void> {
    // One that is running serves until the next has been found.
    if (!this.client) this.enter("starting");
    const choice = await this.host.locate(this.givenUp);
    this.enter("starting");
    await this.stopClient();
    if (await this.connect(choice)) this.enter("running", choice);
    else await this.giveUp(choice, "could not start");
  }

  private connect(choice: Choice): Promise<boolean> {
    let limit: ReturnType<typeof setTimeout>;
    return new Promise<boolean>((resolve) => {
      limit = setTimeout(() => resolve(false), START_MS[choice.kind]);
      // The library's own promise never settles if the server exits at the wrong moment.
      const client: Client = new Client(this.host.launch(choice), this.log, () => {
        resolve(false);
        if (this.client === client && this.state === "running") this.recover(choice);
      });
      this.client = client;
      client.onNotification("cclsp/status", (status: Status) => {
        if (this.client === client) this.record(status);
      });
      client.start().then(
        () => resolve(true),
        () => resolve(false),
      );
    }).finally(() => clearTimeout(limit));
  }

  /** A server that the user named has no stand-in, and nor has the last resort. */
  private async giveUp({ kind, program, place }: Choice, why: string): Promise<void> {
    const server = kind === "built-in" ? "cclsp's built-in server" : `The server ${program}`;
    if (kind === "built-in" || place === NAMED) {
      throw new Trouble(`${server} ${why}. Its log says why.`);
    }
    this.passedOver.fire(`${server} ${why}, so cclsp is using another.`);
    this.givenUp.push(program);
    this.exits = [];
    await this.start();
  }

  /** One that a keystroke has overtaken is dropped: telling of it would make the marks blink. */
  private record(status: Status): void {
    const document = vscode.workspace.textDocuments.find(
      ({ uri }) => uri.toString() === status.uri,
    );
    if (document?.version !== status.version) return;
    this.statuses.set(status.uri, status);
    this.changed.fire(document.uri);
  }

  private recover(choice: Choice): void {
    const now = Date.now();
    this.exits = [...this.exits.filter((time) => now - time < EXITS_REMEMBERED_MS), now];
    this.client = undefined;
    void this.inTurn(() =>
      this.exits.length < MOST_EXITS
        ? this.start()
        : this.giveUp(choice, `has stopped ${MOST_EXITS} times`),
    );
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  private enter(state: State, running?: Choice): void {
    this.state = state;
    this.running = running;
    if (state !== "running") this.statuses.clear();
    this.changed.fire(undefined);
  }
}
