/** Files on the user's device. The server reads and writes their bytes, as `cclsp check` would. */

import { element } from "../../../shared/panel/elements";
import { fromBase64, toBase64 } from "./bytes";
import type { Documents } from "./documents";
import type { Content } from "./drafts";
import { LARGEST_TEXT } from "./links";
import { action, dismiss, notify } from "../page";
import type { Session } from "../session";

export class Files {
  constructor(
    private readonly session: Session,
    private readonly documents: Documents,
  ) {
    // Before the editor, which would put a dropped file's text into the open one.
    for (const type of ["dragover", "drop"] as const) {
      const take = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        if (type === "drop") void this.open([...event.dataTransfer.files]);
      };
      addEventListener(type, take, { capture: true });
    }
  }

  /** Keeps them all, and shows the last, unless the user has gone on with something meanwhile. */
  async open(files: File[]): Promise<void> {
    const { documents } = this;
    const before = documents.current;
    if (files.length === 0) return;
    if (this.session.phase.kind === "loading") {
      const names = files.map(({ name }) => name).join(", ");
      notify("file", `${names} will open once the checker has started.`);
    }
    const notes: (string | Node)[] = [];
    let last;
    for (const file of files) {
      try {
        last = documents.add(await this.read(file));
        if (last.name !== file.name)
          notes.push(`You have a file named ${file.name}, so this one is ${last.name}. `);
      } catch (error) {
        notes.push(`${file.name} was not opened. ${(error as Error).message} `);
      }
    }
    const draft = last;
    if (draft && documents.current === before) documents.openDraft(draft);
    else if (draft) {
      const open = () => {
        dismiss("file");
        documents.openDraft(draft);
      };
      notes.push(`${draft.name} is among your files now. `, action("Open it", open));
    }
    if (notes.length > 0) notify("file", ...notes);
    else dismiss("file");
  }

  /** In the encoding that the file was opened in, if it can be. */
  async download(): Promise<void> {
    const { name, text, original } = this.documents.current;
    dismiss("file");
    if (original === undefined) {
      save(name, text);
      return;
    }
    let isWanted = true;
    const saveOnce = (data: BlobPart, ...notes: string[]) => {
      if (!isWanted) return;
      isWanted = false;
      save(name, data);
      if (notes.length > 0) notify("file", ...notes);
      else dismiss("file");
    };
    if (this.session.phase.kind === "loading") {
      const now = action("Download it as UTF-8 now", () => saveOnce(text));
      notify("file", `${name} will download once the checker has started. `, now);
    }
    const otherwise = `${name} is downloaded as UTF-8, which it was not before. `;
    try {
      const encoded = await this.session.request<{ data: string } | null>("cclsp/encode", {
        text,
        like: original,
      });
      if (encoded) saveOnce(fromBase64(encoded.data));
      else saveOnce(text, otherwise, "Its old encoding cannot hold this text.");
    } catch (error) {
      saveOnce(text, otherwise, (error as Error).message);
    }
  }

  private async read(file: File): Promise<Content> {
    if (file.size > LARGEST_TEXT) throw new Error("It is larger than 1 MB.");
    const bytes = await file.arrayBuffer().catch((cause: unknown) => {
      throw new Error("It cannot be read as a file.", { cause });
    });
    const data = toBase64(new Uint8Array(bytes));
    const { text } = await this.session.request<{ text: string }>("cclsp/decode", { data });
    const isPlain = toBase64(new TextEncoder().encode(text)) === data;
    return { name: file.name, text, original: isPlain ? undefined : data };
  }
}

function save(name: string, data: BlobPart): void {
  const href = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
