/**
 * The user's own texts, in the browser's storage. Each has a key to itself. What one release has
 * stored must open in every later one, so any new field is optional.
 */

import type { Source } from "./links";

export interface Content extends Source {
  /** Tells which example or link it was begun from. */
  origin?: string;
  /** The file that it was opened from, in base64, unless that was plain UTF-8. */
  original?: string;
}

export interface Draft extends Content {
  id: string;
  /** When it was last changed. */
  time: number;
  /** It can be restored until it is erased. */
  deleted?: boolean;
  /** The text that the storage had when this tab last read or wrote it. */
  stored: string | undefined;
}

export type Trouble = "full" | "blocked";

const PREFIX = "cclsp-draft:";

export class Drafts {
  /** Those that the storage has refused. They last as long as the page. */
  private readonly refused = new Map<string, Draft>();
  private refusal: Trouble | undefined;

  /** The newest first. */
  all(): Draft[] {
    return this.everything().filter(({ deleted }) => !deleted);
  }

  deleted(): Draft[] {
    return this.everything().filter(({ deleted }) => deleted);
  }

  unsaved(): Draft[] {
    return [...this.refused.values()].filter(({ deleted }) => !deleted);
  }

  /** Why some drafts are unsaved, if any are. */
  get trouble(): Trouble | undefined {
    return this.unsaved().length > 0 ? this.refusal : undefined;
  }

  isStored({ id }: Draft): boolean {
    return !this.refused.has(id);
  }

  get(id: string): Draft | undefined {
    return this.refused.get(id) ?? read(id);
  }

  /**
   * Replaces `before`, unless another tab has changed its text meanwhile: then both are kept. A
   * name that another draft has gets a number.
   */
  save(content: Content, before?: Draft): Draft {
    const isOurs = before && (read(before.id) ?? before).stored === before.stored;
    const id = isOurs ? before.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
    const latest = this.get(id);
    if (before) this.refused.delete(before.id);
    const keepsName = latest && !latest.deleted && content.name === before?.name;
    const name = keepsName ? latest.name : this.unusedName(content.name, id);
    const stored = isOurs ? before.stored : undefined;
    return this.write({ ...content, name, id, time: Date.now(), deleted: undefined, stored });
  }

  /** Keeps a draft among the deleted. */
  keepDeleted(draft: Draft): void {
    this.write({ ...draft, deleted: true });
  }

  erase(id: string): void {
    this.refused.delete(id);
    attempt(() => localStorage.removeItem(PREFIX + id));
  }

  private everything(): Draft[] {
    const keys = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) =>
      key.startsWith(PREFIX),
    );
    const ids = new Set([...keys.map((key) => key.slice(PREFIX.length)), ...this.refused.keys()]);
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((a, b) => b.time - a.time);
  }

  private write(draft: Draft): Draft {
    const { id, name, text, time, origin, original, deleted } = draft;
    try {
      const record = JSON.stringify({ name, text, time, origin, original, deleted });
      localStorage.setItem(PREFIX + id, record);
      return { ...draft, stored: text };
    } catch (error) {
      this.refused.set(id, draft);
      this.refusal = (error as Error).name === "QuotaExceededError" ? "full" : "blocked";
      return draft;
    }
  }

  /** Names that differ only in case are one name on many disks. */
  private unusedName(wanted: string, own: string): string {
    const others = this.all().filter(({ id }) => id !== own);
    const used = new Set(others.map(({ name }) => name.toLowerCase()));
    let name = wanted;
    for (let number = 2; used.has(name.toLowerCase()); number++) {
      name = unnumbered(wanted).replace(/(\.[^.]*)?$/, ` (${number})$1`);
    }
    return name;
  }
}

/** A name without the number that sets a copy apart. */
export function unnumbered(name: string): string {
  return name.replace(/ \(\d+\)(?=(\.[^.]*)?$)/, "");
}

function read(id: string): Draft | undefined {
  const parse = () => JSON.parse(localStorage.getItem(PREFIX + id) ?? "") as Partial<Draft> | null;
  const { name, text, time = 0, origin, original, deleted } = attempt(parse) ?? {};
  if (typeof name !== "string" || typeof text !== "string") return undefined;
  return { id, name, text, time, origin, original, deleted, stored: text };
}

/** Even to name the storage is an error where it is blocked. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
