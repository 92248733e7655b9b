/**
 * A frame round a picture. Until the user zooms, it fits the picture, if that leaves it readable.
 * A drag or the wheel moves it.
 */

import { element } from "./elements";

/** Screen pixels for each point of the picture. A small one is not blown up to fill the frame. */
const LARGEST_FIT = 1.35;
const LARGEST = 4;
/** A picture that would fit only below the first scale is shown at the second, and scrolls. */
const LEGIBLE = 0.7;
const READABLE = 0.92;
/** A press that moves no further than this, in pixels, is a click. */
const SLACK = 4;

export class Viewport {
  readonly frame = element("div", { id: "graph", tabindex: "0" });
  private picture: SVGSVGElement | undefined;
  /** The user's choice of scale, if there is one. Zero stands for the scale that fits. */
  private chosen: number | undefined;

  constructor() {
    const { frame } = this;
    new ResizeObserver(() => this.resize()).observe(frame);
    frame.addEventListener("pointerdown", (event) => this.drag(event));
    // A pinch on a touch pad comes as the wheel with Ctrl.
    frame.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 100), event);
    });
    frame.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (ctrlKey || metaKey) return;
      if (key === "+" || key === "=") this.zoom(1.4);
      if (key === "-") this.zoom(1 / 1.4);
      if (key === "0") this.fit();
    });
  }

  show(picture: SVGSVGElement): void {
    this.picture = picture;
    this.frame.replaceChildren(picture);
    this.chosen = undefined;
    this.resize();
  }

  scaleToFit(picture: SVGSVGElement): number {
    const { width, height } = picture.viewBox.baseVal;
    const room = this.frame.getBoundingClientRect();
    return Math.min(LARGEST_FIT, (room.width - 1) / width, (room.height - 1) / height);
  }

  fit(): void {
    this.chosen = 0;
    this.resize();
  }

  /** What is at the point, by default the middle of the frame, stays there. */
  zoom(factor: number, point: { x: number; y: number } = middle(this.frame)): void {
    if (!this.picture) return;
    const fitted = this.scaleToFit(this.picture);
    const scale = Math.min(LARGEST, this.scaleFrom(fitted) * factor);
    const before = this.picture.getBoundingClientRect();
    this.chosen = scale > 1.01 * fitted ? scale : 0;
    this.resize();
    const after = this.picture.getBoundingClientRect();
    this.frame.scrollBy(
      after.x + ((point.x - before.x) * after.width) / before.width - point.x,
      after.y + ((point.y - before.y) * after.height) / before.height - point.y,
    );
  }

  /** Only if none of it can be seen. */
  bringIntoView(part: Element): void {
    const [it, room] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const across = it.right > room.left && it.left < room.right;
    if (across && it.bottom > room.top && it.top < room.bottom) return;
    this.centre(part);
  }

  centre(part: Element): void {
    const [to, from] = [middle(part), middle(this.frame)];
    this.frame.scrollBy(to.x - from.x, to.y - from.y);
  }

  private scaleFrom(fitted: number): number {
    return Math.max(fitted, this.chosen ?? (fitted < LEGIBLE ? READABLE : 0));
  }

  private resize(): void {
    if (!this.picture || this.frame.clientWidth === 0) return;
    const fitted = this.scaleToFit(this.picture);
    const scale = this.scaleFrom(fitted);
    const { width, height } = this.picture.viewBox.baseVal;
    this.picture.style.width = `${width * scale}px`;
    this.picture.style.height = `${height * scale}px`;
    this.frame.classList.toggle("zoomed", scale > fitted);
  }

  private drag(press: PointerEvent): void {
    const { frame } = this;
    if (press.button !== 0 || press.pointerType === "touch" || press.target === frame) return;
    const { scrollLeft, scrollTop } = frame;
    const released = new AbortController();
    const until = { signal: released.signal };
    const move = ({ x, y, buttons }: PointerEvent) => {
      if (buttons === 0) released.abort();
      if (buttons === 0 || Math.hypot(x - press.x, y - press.y) <= SLACK) return;
      // The frame then gets the click, and the node under the pointer does not.
      frame.setPointerCapture(press.pointerId);
      frame.scrollTo(scrollLeft + press.x - x, scrollTop + press.y - y);
    };
    frame.addEventListener("pointermove", move, until);
    frame.addEventListener("pointerup", () => released.abort(), until);
  }
}

function middle(part: Element): { x: number; y: number } {
  const { x, y, width, height } = part.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}
