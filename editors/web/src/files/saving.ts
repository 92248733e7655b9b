/** The file's name, and the lasting mark beside it that says whether the work is saved. */

import type { Documents } from "./documents";
import type { Trouble } from "./drafts";
import { fileName } from "./links";
import { dismiss, focusEditor, notify, part } from "../page";

const TROUBLES: Record<Trouble, string> = {
  full: "This browser's storage is full, so your changes are not being saved. Download your text, or make room under Open.",
  blocked:
    "This browser blocks storage, so your changes will be gone when the page closes. Download your text, or share it as a link.",
};

export function connectName(documents: Documents): void {
  const field = part("name") as HTMLInputElement;
  let shown = "";
  const show = () => {
    field.value = shown = documents.current.name;
    document.title = `${shown} · cclsp playground`;
  };
  documents.onChange(() => documents.current.name !== shown && show());
  field.addEventListener("change", () => {
    if (field.value.trim() && field.value !== shown) documents.rename(fileName(field.value));
    show();
  });
  field.addEventListener("keydown", (event) => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    if (event.key === "Escape") show();
    field.blur();
    focusEditor();
  });
}

export function connectSavedMark(documents: Documents): void {
  const mark = part("saved");
  let before: Trouble | undefined;
  documents.onChange(() => {
    const { trouble } = documents.drafts;
    const text = wordsFor(documents);
    if (mark.textContent !== text) mark.textContent = text;
    mark.classList.toggle("unsaved", !!trouble || !!documents.draft?.deleted);
    mark.title = trouble ? TROUBLES[trouble] : "Your files are kept in this browser.";
    if (trouble === before) return;
    if ((before = trouble)) notify("storage", TROUBLES[before]);
    else dismiss("storage");
  });
}

function wordsFor({ draft, drafts }: Documents): string {
  const { length } = drafts.unsaved();
  if (draft?.deleted) return "Deleted";
  if (draft && !drafts.isStored(draft)) return "Not saved";
  if (length > 0) return `${length} ${length === 1 ? "file" : "files"} not saved`;
  return draft ? "Saved" : "";
}
