/** One run of the built-in server, which is a worker, in the shape that a client takes. */

import { AbstractMessageReader, AbstractMessageWriter } from "vscode-languageclient";
import type { DataCallback, Disposable, Message } from "vscode-languageclient";

/** A worker of Node's or of a browser's. Messages are JSON text. */
export interface Running {
  send(message: string): void;
  /** Ends it, whatever it is doing. */
  stop(): unknown;
}

export class BuiltIn {
  readonly reader = new Reader();
  readonly writer: Writer;
  private readonly worker: Running;

  constructor(start: (onMessage: (message: string) => void, onExit: () => void) => Running) {
    this.worker = start(
      (message) => this.reader.hear(message),
      () => this.reader.close(),
    );
    this.writer = new Writer(this.worker);
  }

  async end(): Promise<void> {
    await this.worker.stop();
  }
}

class Reader extends AbstractMessageReader {
  private callback: DataCallback | undefined;

  listen(callback: DataCallback): Disposable {
    this.callback = callback;
    return { dispose: () => (this.callback = undefined) };
  }

  hear(message: string): void {
    this.callback?.(JSON.parse(message) as Message);
  }

  close(): void {
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly worker: Running) {
    super();
  }

  write(message: Message): Promise<void> {
    this.worker.send(JSON.stringify(message));
    return Promise.resolve();
  }

  end(): void {
    // A worker has no stream to close.
  }
}
