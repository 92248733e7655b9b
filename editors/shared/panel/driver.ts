/** Decides what the panel shows. It follows the cursor, and never passes off an old explanation. */

import type { Position, Range } from "vscode-languageserver-types";
import type { Explanation, ExplanationParams, FromPanel, Method, Tab, ToPanel } from "../protocol";

/** A pause in typing or moving, after which it is worth asking. */
const PAUSE_MS = 80;
/** An answer that takes longer dims the one before it. */
const SLOW_MS = 500;

export const HINT: ToPanel = {
  kind: "message",
  text: "Put the cursor on a goal, an expect or an assumption to see it explained.",
};

export type Question = Omit<ExplanationParams, "textDocument">;

/** The editor that the panel stands beside. */
export interface Host {
  post(message: ToPanel): void;
  isVisible(): boolean;
  /** Of the document's text as it is now. */
  version(): number | undefined;
  /** What to show while the server cannot be asked. When that changes, the host calls `refresh`. */
  obstacle(): ToPanel | undefined;
  explain(question: Question, signal: AbortSignal): Promise<Explanation | null>;
  select(range: Range): Promise<void> | void;
}

export class Driver {
  private tab: Tab = "explanation";
  private method: Method | undefined;
  private position: Position = { line: 0, character: 0 };
  /** The claim on show. While the cursor is on it, there is nothing to ask. */
  private extent: Range | undefined;
  /** The selection that a click in the panel made, which the panel must not follow. */
  private revealed: Range | undefined;
  /** Moving the focus there can first report the old selection. */
  private revealing = false;
  private request = new AbortController();

  constructor(private readonly host: Host) {}

  /** Turns to a tab. The next `follow` counts, even if the panel made that selection. */
  open(tab: Tab): void {
    this.tab = tab;
    this.revealed = undefined;
    this.host.post({ kind: "tab", tab });
  }

  follow(cursor: Position, selection: Range): void {
    if (this.revealing || (this.revealed && isSame(this.revealed, selection))) return;
    this.revealed = undefined;
    this.position = cursor;
    if (this.extent && isWithin(cursor, this.extent)) return;
    this.extent = undefined;
    this.refresh();
  }

  /** The text has changed, or is another document's, and the panel must say so at once. */
  outdate(): void {
    this.revealed = this.extent = undefined;
    this.host.post({ kind: "stale" });
    this.refresh();
  }

  async receive(message: FromPanel): Promise<void> {
    if (message.kind === "ready") {
      this.method = undefined;
      this.host.post({ kind: "tab", tab: this.tab });
      this.refresh(0);
    } else if (message.kind === "tab") {
      this.tab = message.tab;
      if (this.tab === "trace") this.refresh(0);
    } else if (message.kind === "method") {
      this.method = message.method;
      this.refresh(0);
    } else if (message.version === this.host.version()) {
      this.revealed = message.range;
      this.revealing = true;
      try {
        await this.host.select(message.range);
      } finally {
        this.revealing = false;
      }
    }
  }

  refresh(pause = PAUSE_MS): void {
    this.cancel();
    if (!this.host.isVisible()) return;
    const { signal } = (this.request = new AbortController());
    const answer = async () => {
      const message = await this.describe(signal).catch((error: unknown): ToPanel => {
        return { kind: "message", text: `The server gave no explanation. ${String(error)}` };
      });
      if (signal.aborted) return;
      this.extent = message.kind === "explanation" ? message.explanation.extent : undefined;
      this.host.post(message);
    };
    setTimeout(() => signal.aborted || void answer(), pause);
  }

  cancel(): void {
    this.request.abort();
  }

  private async describe(signal: AbortSignal): Promise<ToPanel> {
    const obstacle = this.host.obstacle();
    if (obstacle) return obstacle;
    const slow = setTimeout(() => {
      if (!signal.aborted) this.host.post({ kind: "stale" });
    }, SLOW_MS);
    const explanation = await this.host
      .explain(
        { position: this.position, trace: this.tab === "trace", method: this.method },
        signal,
      )
      .finally(() => clearTimeout(slow));
    if (!explanation) return HINT;
    if (explanation.version !== this.host.version()) return { kind: "stale" };
    return { kind: "explanation", explanation };
  }
}

/** A range's end is not within it: the next claim may start there. */
function isWithin(place: Position, { start, end }: Range): boolean {
  const isBefore = ({ line, character }: Position) =>
    place.line < line || (place.line === line && place.character < character);
  return !isBefore(start) && isBefore(end);
}

function isSame(one: Range, other: Range): boolean {
  return (["start", "end"] as const).every(
    (end) => one[end].line === other[end].line && one[end].character === other[end].character,
  );
}
