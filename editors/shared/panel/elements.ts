/** Making the panel's elements. Whatever comes from the user's file is only ever set as text. */

import type { Range } from "vscode-languageserver-types";
import type { Cited } from "../protocol";

/** Goes to a place in the source. */
export type Reveal = (range: Range) => void;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(
  text: string,
  title: string,
  press: (click: MouseEvent) => void,
): HTMLButtonElement {
  const made = element("button", { title, "aria-label": title }, text);
  made.addEventListener("click", press);
  return made;
}

/** Makes a click or Enter go to the source. */
export function link(target: Element, range: Range, reveal: Reveal): void {
  target.setAttribute("role", "link");
  target.setAttribute("tabindex", "0");
  target.addEventListener("click", () => {
    if (getSelection()?.isCollapsed ?? true) reveal(range);
  });
  target.addEventListener("keydown", (event) => {
    if ((event as KeyboardEvent).key === "Enter") reveal(range);
  });
}

/**
 * A step's formula keeps its columns where there is room, and the prose after it wraps. If the text
 * is `tabular`, so do all columns of a line but the last.
 */
export function row(
  line: Cited & { indent?: number },
  reveal: Reveal,
  tabular = false,
): HTMLElement {
  const text = line.text.trimStart();
  const margin = 2 * (line.indent ?? 0) + line.text.length - text.length;
  const step = /^.*?\S {2,}(?=by )/.exec(text)?.[0];
  const start = step ?? (tabular ? /^.*\S {3,}/.exec(text)?.[0] : undefined) ?? "";
  const made = element(
    "div",
    { class: "row" },
    ...(start ? [element("span", { class: "aligned" }, start)] : []),
    element("span", { class: step ? "reason" : "prose" }, text.slice(start.length)),
  );
  made.style.setProperty("--margin", String(margin));
  if (line.range) link(made, line.range, reveal);
  return made;
}
