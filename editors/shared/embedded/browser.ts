/** A page's end of the embedded server. Messages are JSON text. */

export interface ToWorker {
  message: string;
  /**
   * The address of a blob, which is revoked when the next message is sent. With neither shared
   * memory nor JSPI, that is the one change that a busy worker can see.
   */
  flag: string;
}

export type FromWorker = string | { stopped: string };

/** The contents of the folder `python`, by name. See extensionWorker.ts. */
export type Files = Record<string, Uint8Array<ArrayBuffer>>;

export class EmbeddedServer {
  private flag = "";

  /** The worker runs inBrowser.ts. Messages may be sent at once. */
  constructor(
    private readonly worker: Worker,
    onMessage: (message: string) => void,
    onStop: (reason: string) => void,
  ) {
    const stopped = (reason: string) => {
      this.stop();
      onStop(reason);
    };
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) =>
      typeof data === "string" ? onMessage(data) : stopped(data.stopped);
    this.worker.onerror = ({ message }) => stopped(message || "Its script could not be loaded.");
  }

  send(message: string): void {
    const before = this.flag;
    this.flag = URL.createObjectURL(new Blob(["."], { type: "text/plain" }));
    this.worker.postMessage({ message, flag: this.flag } satisfies ToWorker);
    URL.revokeObjectURL(before);
  }

  stop(): void {
    this.worker.terminate();
    URL.revokeObjectURL(this.flag);
  }
}
