/**
 * The cclsp.toml of documents that are on no disk, such as a virtual workspace's. Only the editor
 * can read those, and the server cannot wait. So it gets the editor's last answer, while the editor
 * is asked again. The server looks every second, and checks a document again if its settings change.
 */

/** The notification to the editor, with `{ uri }`, and the one back, with an `Answer`. */
export const FIND_CONFIGURATION = "cclsp/findConfiguration";
export const FOUND_CONFIGURATION = "cclsp/foundConfiguration";

export interface Answer {
  uri: string;
  /** The nearest one's path, and its bytes or why they cannot be read. */
  found?: [string, number[] | string];
}

export type Nearest = [string, Uint8Array | string] | undefined;

export class Configurations {
  private readonly answers = new Map<string, Nearest>();
  private readonly asked = new Set<string>();

  constructor(private readonly send: (message: string) => void) {}

  nearest(uri: string): Nearest {
    if (!uri.startsWith("untitled:") && !this.asked.has(uri)) {
      this.asked.add(uri);
      this.send(JSON.stringify({ jsonrpc: "2.0", method: FIND_CONFIGURATION, params: { uri } }));
    }
    return this.answers.get(uri);
  }

  /** Takes a message if it is an answer, and says whether it was. */
  take(message: string): boolean {
    // Within a document's text, the quotes would be escaped.
    if (!message.includes(`"method":"${FOUND_CONFIGURATION}"`)) return false;
    const { uri, found } = (JSON.parse(message) as { params: Answer }).params;
    this.asked.delete(uri);
    this.answers.set(
      uri,
      found && [found[0], typeof found[1] === "string" ? found[1] : Uint8Array.from(found[1])],
    );
    return true;
  }
}
