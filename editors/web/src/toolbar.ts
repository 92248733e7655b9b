/** The toolbar's Edit, Download and Share. */

import { element } from "../../shared/panel/elements";
import type { Documents } from "./files/documents";
import type { Editor } from "./editor";
import type { Files } from "./files/files";
import { fragmentOf, Refusal, type Source } from "./files/links";
import { choice } from "./menus";
import { focusEditor, notify, part } from "./page";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

export function connectToolbar(documents: Documents, files: Files, editor: Editor): void {
  part("share").addEventListener("click", () => void share(documents.current));
  part("download").addEventListener("click", ({ detail: clicks }) => {
    // Or else each space that is typed next would press the button again.
    if (clicks > 0) focusEditor();
    void files.download();
  });
  addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() !== "s" || event.shiftKey || event.altKey) return;
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    // That confirms a name which is still being typed.
    if (event.target === part("name")) editor.view.focus();
    void files.download();
  });
  part("commands").append(
    ...editor.commands.map(({ title, key, run }) =>
      choice(title, keyName(key), () => {
        editor.view.focus();
        run(editor.view);
      }),
    ),
  );
}

function keyName(key: string): string {
  const keys = key.replace("Mod", IS_APPLE ? "Cmd" : "Ctrl").replaceAll("-", "+");
  return keys.replace(/\b[a-z]$/, (letter) => letter.toUpperCase());
}

async function share(source: Source): Promise<void> {
  try {
    const link = new URL(`#${await fragmentOf(source)}`, location.href).href;
    const field = element("input", { readonly: "", "aria-label": "The link", value: link });
    // There is no clipboard on a page that comes by plain HTTP.
    const isCopied = await (async () => navigator.clipboard.writeText(link))().then(
      () => true,
      () => false,
    );
    const lead = isCopied ? "The link is copied." : "Copy this link.";
    notify("share", `${lead} It holds the text itself, as it is now.`, field);
    field.addEventListener("focus", () => field.select());
    if (isCopied) focusEditor();
    else field.focus();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    notify("share", error.message);
  }
}
