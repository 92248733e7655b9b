/** The lists that drop from the toolbar: their lines, and their keys. */

import { element } from "../../shared/panel/elements";

/** A line of a list, which closes the list. */
export function choice(title: string, detail: string, choose: () => unknown): HTMLButtonElement {
  const made = element(
    "button",
    { class: "choice" },
    element("b", {}, title),
    element("small", {}, detail),
  );
  made.addEventListener("click", () => {
    made.closest<HTMLElement>("[popover]")?.hidePopover();
    choose();
  });
  return made;
}

export function connectMenus(): void {
  const openMenu = () => document.querySelector<HTMLElement>(":popover-open");
  addEventListener("keydown", (event) => {
    const focused = event.target as HTMLButtonElement;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      (focused.popoverTargetElement as HTMLElement | null)?.togglePopover(true);
    }
    const menu = openMenu();
    const next = menu && destination(menu, focused, event.key);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  addEventListener("focusin", ({ target }) => {
    const [menu, focused] = [openMenu(), target as HTMLButtonElement];
    if (menu && !menu.contains(focused) && focused.popoverTargetElement !== menu)
      menu.hidePopover();
  });
}

/** Up and down go from line to line, and left and right between the buttons of a file's line. */
function destination(menu: HTMLElement, focused: Element, key: string): HTMLElement | undefined {
  const lineOf = (button: Element) => button.closest(".draft") ?? button;
  const buttons = [...menu.querySelectorAll<HTMLElement>("button:enabled")].filter(
    (button) => button.offsetParent,
  );
  const own = buttons.filter((button) => lineOf(button) === lineOf(focused));
  const firsts = buttons.filter((button, index) => {
    const previous = buttons[index - 1];
    return !previous || lineOf(previous) !== lineOf(button);
  });
  const at = firsts.findIndex((button) => button === own[0]);
  return {
    ArrowDown: firsts[(at + 1) % firsts.length],
    ArrowUp: firsts.at(Math.max(at, 0) - 1),
    Home: firsts[0],
    End: firsts.at(-1),
    ArrowLeft: own[0],
    ArrowRight: own.at(-1),
  }[key];
}
