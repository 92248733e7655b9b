/** The list under Open: the user's files, the examples, and the files that were deleted. */

import { button, element } from "../../../shared/panel/elements";
import { EXAMPLES } from "./addresses";
import type { Documents } from "./documents";
import type { Draft } from "./drafts";
import type { Files } from "./files";
import { choice } from "../menus";
import { focusEditor, part } from "../page";

export function connectLibrary(documents: Documents, files: Files): void {
  const { drafts } = documents;
  const opening = (title: string, detail: string, open: () => void) =>
    choice(title, detail, () => {
      focusEditor();
      open();
    });

  /** A deleted file's line stays where it is, so that no other comes under the pointer. */
  function line(draft: Draft): HTMLElement {
    const isStored = drafts.isStored(draft);
    const open = opening(draft.name, stateOf(draft, isStored), () => documents.openDraft(draft));
    open.disabled = !!draft.deleted;
    const [sign, verb] = draft.deleted ? ["Restore", "Restore"] : ["×", "Delete"];
    const other = button(sign, `${verb} ${draft.name}`, ({ detail: clicks }) => {
      if (clicks > 1) return;
      if (draft.deleted) documents.openDraft(draft);
      else documents.remove(draft);
      const now = draft.deleted ? documents.draft : drafts.get(draft.id);
      const renewed = line(now ?? { ...draft, deleted: true });
      made.replaceWith(renewed);
      renewOthers();
      renewed.querySelector<HTMLElement>("button:last-child")?.focus();
    });
    const made = element(
      "div",
      { class: isStored ? "draft" : "draft unsaved", "data-id": draft.id },
      open,
      other,
    );
    return made;
  }

  /** A deletion may have made room for them. */
  function renewOthers(): void {
    for (const old of part("drafts").querySelectorAll<HTMLElement>(".unsaved")) {
      const draft = drafts.get(old.dataset.id ?? "");
      if (draft && drafts.isStored(draft)) old.replaceWith(line(draft));
    }
  }

  function list(): void {
    part("drafts").replaceChildren(...drafts.all().map(line));
    part("deleted").replaceChildren(...drafts.deleted().map(line));
  }

  part("files").addEventListener("beforetoggle", list);
  part("erase").addEventListener("click", () => {
    const names = drafts.deleted().map(({ name }) => name);
    if (names.length > 0 && confirm(`Erase for good? ${names.join(", ")}`))
      documents.eraseDeleted();
    list();
  });

  const picker = part("picker") as HTMLInputElement;
  picker.addEventListener("change", () => {
    void files.open([...(picker.files ?? [])]);
    picker.value = "";
  });
  part("beginnings").append(
    opening("New file", "", () => documents.openNew()),
    opening("From this device…", "", () => picker.click()),
  );
  part("examples").append(
    ...EXAMPLES.map((example) => {
      const firstSentence = /^#\s*(.*?\.(?= |$)|.*)/m.exec(example.text)?.[1] ?? "";
      return opening(example.name, firstSentence.replaceAll("`", ""), () =>
        documents.openExample(example),
      );
    }),
  );
}

function stateOf({ time, deleted }: Draft, isStored: boolean): string {
  if (!isStored) return deleted ? "Gone when this page closes" : "Not saved";
  if (deleted) return "Deleted";
  return new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
}
