/**
 * Which text is open. An example or a link is named by the address, and becomes a draft at its
 * first edit. A draft is named by the tab's history, so a reload and the Back button both find it.
 */

import { BLANK, linked, TOUR } from "./addresses";
import { type Content, type Draft, Drafts, unnumbered } from "./drafts";
import { Refusal } from "./links";
import { action, dismiss, notify } from "../page";

const MOST_COPIES_OFFERED = 3;

/** The editor, as far as documents concern it. */
export interface Display {
  open(text: string): void;
  /** Another tab has edited the same document. */
  follow(text: string): void;
}

export class Documents {
  readonly drafts = new Drafts();
  /** Every change makes a new one. */
  current: Content = TOUR;
  /** The current text as it was last saved, if it is a draft. */
  draft: Draft | undefined;
  /** The editor's lines all end in \n, and the document's as they did when it was opened. */
  private lineEnd = "\n";
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly display: Display) {
    addEventListener("popstate", () => void this.followAddress());
    // A tab that was frozen may have missed a change to the storage.
    for (const event of ["storage", "focus", "pageshow"]) {
      addEventListener(event, () => this.followStorage());
    }
    addEventListener("beforeunload", (event) => {
      if (this.drafts.trouble) event.preventDefault();
    });
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** With nothing named, or something that cannot be opened, it is the newest draft or the tour. */
  async followAddress(): Promise<void> {
    const { hash } = location;
    try {
      const found = hash.length > 1 ? await linked(hash.slice(1)) : undefined;
      if (hash !== location.hash) return;
      if (found) this.begin(found);
      else this.resume(String(history.state));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.resume(this.draft?.id);
      notify("document", error.message);
    }
  }

  openExample(example: Content): void {
    history.pushState(null, "", `#example=${example.name}`);
    this.begin(example);
  }

  openNew(): void {
    history.pushState(null, "", "#new");
    this.show(BLANK);
  }

  /** As it is now, and restored if it is deleted. */
  openDraft(wanted: Draft): void {
    const found = this.drafts.get(wanted.id);
    const draft = found && !found.deleted ? found : this.drafts.save(found ?? wanted, found);
    history.pushState(null, "");
    this.resume(draft.id);
  }

  /** Keeps a file from the device, unless just the same is kept already. */
  add(content: Content): Draft {
    const isSame = ({ name, text, original }: Draft) =>
      unnumbered(name) === unnumbered(content.name) &&
      text === content.text &&
      original === content.original;
    const draft = this.drafts.all().find(isSame) ?? this.drafts.save(content);
    this.tell();
    return draft;
  }

  edit(text: string): void {
    this.save({ text: text.replaceAll("\n", this.lineEnd) });
  }

  rename(name: string): void {
    this.save({ name });
    if (this.current.name === name) dismiss("document");
    else notify("document", `You have a file named ${name}, so this one is ${this.current.name}.`);
  }

  /** Unsaved drafts have first call on the room that this makes. */
  remove({ id }: Draft): void {
    const draft = this.drafts.get(id);
    if (!draft) return;
    this.drafts.erase(id);
    if (id === this.draft?.id) this.resume(undefined);
    this.saveAgain();
    this.drafts.keepDeleted(draft);
  }

  eraseDeleted(): void {
    for (const { id } of this.drafts.deleted()) this.drafts.erase(id);
    this.saveAgain();
  }

  private save(changed: Partial<Content>): void {
    const before = this.draft;
    const draft = this.drafts.save({ ...this.current, ...changed }, before);
    this.current = this.draft = draft;
    dismiss("share");
    if (before?.deleted) dismiss("document");
    this.tell();
    if (draft.id === before?.id) return;
    remember(draft);
    if (before) {
      notify(
        "document",
        `Another tab has changed ${before.name}, so this one goes on as ${draft.name}.`,
      );
    }
  }

  private saveAgain(): void {
    for (const draft of this.drafts.unsaved()) {
      if (draft.id === this.draft?.id) this.save({});
      else this.drafts.save(draft, draft);
    }
    this.tell();
  }

  private followStorage(): void {
    const before = this.draft;
    if (before && this.drafts.isStored(before)) {
      const draft = this.drafts.get(before.id) ?? { ...before, deleted: true };
      if (draft.text !== before.text) this.display.follow(draft.text);
      if (draft.text !== before.text || draft.name !== before.name) dismiss("share");
      if (draft.time !== before.time || draft.text !== before.text) this.current = draft;
      this.draft = draft;
      if (draft.deleted && !before.deleted) {
        const restore = action("Restore it", () => this.save({}));
        notify("document", `${draft.name} was deleted outside this tab. `, restore);
      } else if (before.deleted && !draft.deleted) dismiss("document");
    }
    this.saveAgain();
  }

  /** Shows an example or a link as it was given, and offers what the user has made of it. */
  private begin(content: Content): void {
    this.show(content);
    const edited = this.drafts.all().filter(({ text }) => text !== content.text);
    const copies = edited.filter(({ origin }) => origin && origin === content.origin);
    // A copy from an earlier release, or of an exercise since corrected, has only the name to go by.
    const namesakes = edited.filter(({ name }) => unnumbered(name) === unnumbered(content.name));
    const offered = copies.length > 0 || content.name === BLANK.name ? copies : namesakes;
    if (offered.length === 0) return;
    const ways = offered
      .slice(0, MOST_COPIES_OFFERED)
      .flatMap((draft) => [" ", action(`Open ${draft.name}`, () => this.openDraft(draft))]);
    const saved =
      copies.length > 0 ? "You have an edited copy." : "You have saved work of this name.";
    notify("document", `This is the original. ${saved}`, ...ways);
  }

  private resume(id: string | undefined): void {
    const wanted = id === undefined ? undefined : this.drafts.get(id);
    const draft = wanted && !wanted.deleted ? wanted : this.drafts.all()[0];
    remember(draft);
    this.show(draft ?? TOUR, draft);
  }

  private show(content: Content, draft?: Draft): void {
    [this.current, this.draft] = [content, draft];
    this.lineEnd = commonestLineEnd(content.text);
    for (const topic of ["document", "share", "command"] as const) dismiss(topic);
    this.tell();
    this.display.open(content.text);
  }

  private tell(): void {
    for (const listener of this.listeners) listener();
  }
}

function remember(draft: Draft | undefined): void {
  history.replaceState(draft?.id, "", location.pathname + location.search);
}

function commonestLineEnd(text: string): string {
  const ends = text.match(/\r\n?|\n/g) ?? [];
  const count = (end: string) => ends.filter((each) => each === end).length;
  return ["\n", "\r\n", "\r"].reduce((best, end) => (count(end) > count(best) ? end : best));
}
