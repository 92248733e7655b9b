/** The parts of index.html, and the notices at its top. */

import { EditorView } from "@codemirror/view";
import { button, element } from "../../shared/panel/elements";

export function part(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no ${id}.`);
  return found;
}

export function action(text: string, press: () => unknown): HTMLButtonElement {
  const made = element("button", { class: "action" }, text);
  made.addEventListener("click", press);
  return made;
}

/** There is at most one notice on each topic. */
export type Topic = "server" | "storage" | "document" | "file" | "share" | "command";

export function notify(topic: Topic, ...content: (Node | string)[]): void {
  dismiss(topic);
  const close = button("×", "Dismiss", () => dismiss(topic));
  const text = element("p", {}, ...content);
  part("notices").append(element("div", { id: `${topic}-notice`, class: "notice" }, text, close));
}

export function dismiss(topic: Topic): void {
  const notice = document.getElementById(`${topic}-notice`);
  // Or else the keys that follow would go nowhere.
  if (notice?.contains(document.activeElement)) focusEditor();
  notice?.remove();
}

/** Not on a phone, where that would bring up the keyboard over what is being read. */
export function focusEditor(): void {
  if (matchMedia("(pointer: coarse)").matches) return;
  const content = document.querySelector<HTMLElement>(".cm-content");
  if (content) EditorView.findFromDOM(content)?.focus();
}
