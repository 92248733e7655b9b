/** The graph's tab. The graph is laid out once; the slider only restyles it, so nothing moves. */

import type { Viz } from "@viz-js/viz";
import type { Explanation } from "../protocol";
import { button, element, link, type Reveal, row } from "./elements";
import { Viewport } from "./viewport";

/** By the class that the elements have in the picture. */
const LEGEND = {
  argument: "argument",
  asserted: "asserted =",
  derived: "derived =",
  apart: "respected ≠",
  violated: "violated ≠",
  member: "one colour, one class",
};

const STALL_MS = 20_000;
const STALLED = "Graphviz, which draws the graph, is slow to load.";

export class Graph {
  private readonly viewport = new Viewport();
  private readonly slider = element("input", { id: "slider", type: "range", min: "0" });
  private readonly count = element("output", { id: "count", for: "slider" });
  private readonly stepper = element(
    "div",
    { id: "stepper" },
    element("label", { for: "slider" }, "Merges"),
    this.slider,
    this.count,
  );
  private readonly merge = element("div", { id: "merge" });
  private readonly legend = element("ul", { id: "legend" });
  private readonly note = element("p", { id: "note" });
  private readonly enlarger = button("⤢", "Fill the window with the graph", () =>
    this.enlarge(this.enlarger.ariaPressed !== "true"),
  );
  readonly page = element(
    "div",
    { id: "closure" },
    element(
      "div",
      { id: "controls" },
      this.stepper,
      button("−", "Zoom out", () => this.viewport.zoom(1 / 1.4)),
      button("+", "Zoom in", () => this.viewport.zoom(1.4)),
      button("Fit", "Fit the whole graph", () => this.viewport.fit()),
      this.enlarger,
    ),
    this.merge,
    this.viewport.frame,
    this.legend,
    this.note,
  );
  private graphviz: Promise<Viz> | undefined;
  private shown: { explanation: Explanation; reveal: Reveal } | undefined;

  constructor() {
    this.slider.addEventListener("input", () => this.showStep());
    this.page.addEventListener("keydown", ({ key }) => key === "Escape" && this.enlarge(false));
    this.enlarge(false);
  }

  async show(explanation: Explanation, reveal: Reveal): Promise<void> {
    const showSource: Reveal = (range) => {
      this.enlarge(false);
      reveal(range);
    };
    const shown = (this.shown = { explanation, reveal: showSource });
    const { dot, frames, nodes, note, steps } = explanation;
    this.note.textContent = note;
    this.stepper.hidden = this.merge.hidden = !frames || steps.length === 0;
    this.slider.max = String(steps.length);
    this.slider.value = this.slider.max;
    if (!this.graphviz) this.viewport.frame.replaceChildren("Drawing…");
    try {
      // It is large, so a page fetches it only when it is needed.
      this.graphviz ??= import("@viz-js/viz").then(({ instance }) => instance());
      const stall = setTimeout(() => this.viewport.frame.replaceChildren(STALLED), STALL_MS);
      const viz = await this.graphviz.finally(() => clearTimeout(stall));
      if (this.shown !== shown) return;
      const picture = this.layOut(dot ?? "digraph {}", viz);
      picture.setAttribute("aria-label", "The terms and their classes");
      // Graphviz's titles are its node names, which would show as tooltips.
      for (const title of picture.querySelectorAll("title")) title.remove();
      for (const node of picture.querySelectorAll(".node")) {
        const range = nodes[node.id];
        if (range) link(node, range, showSource);
      }
      this.showLegend(picture, frames ?? []);
      this.viewport.show(picture);
      this.showStep();
      // Of a picture that does not fit, the part to start from.
      const heart = [".violated", ".current", ".member", ".node"]
        .map((kind) => picture.querySelector(kind))
        .find(Boolean);
      if (heart) this.viewport.centre(heart);
    } catch (error) {
      // A failure can leave Graphviz's memory in any state, so it starts afresh.
      this.graphviz = undefined;
      this.viewport.frame.replaceChildren(`Graphviz could not draw this graph. ${String(error)}`);
    }
  }

  private enlarge(isLarge: boolean): void {
    this.enlarger.ariaPressed = String(isLarge);
    this.page.classList.toggle("enlarged", isLarge);
  }

  /** Top to bottom, unless left to right would be clearly larger in this panel. */
  private layOut(dot: string, viz: Viz): SVGSVGElement {
    const draw = (rankdir: string) =>
      viz.renderSVGElement(dot, { graphAttributes: { rankdir, bgcolor: "transparent" } });
    const upright = draw("TB");
    const scale = this.viewport.scaleToFit(upright);
    if (scale > 0.85) return upright;
    const turned = draw("LR");
    return this.viewport.scaleToFit(turned) > 1.15 * scale ? turned : upright;
  }

  /** It has what any step draws, so that it too stays put. */
  private showLegend(picture: SVGSVGElement, frames: Record<string, string>[]): void {
    const drawn = new Set(frames.flatMap((frame) => Object.values(frame).join(" ").split(" ")));
    this.legend.replaceChildren(
      ...Object.entries(LEGEND)
        .filter(([kind]) => drawn.has(kind) || picture.querySelector(`.${kind}`))
        .map(([kind, meaning]) => element("li", { class: kind }, meaning)),
    );
  }

  private showStep(): void {
    if (!this.shown) return;
    const { explanation, reveal } = this.shown;
    const step = this.slider.valueAsNumber;
    this.count.textContent = `${step} of ${explanation.steps.length}`;
    const start = { text: "Each term starts in a class of its own.", range: null };
    this.merge.replaceChildren(row(explanation.steps[step - 1] ?? start, reveal));
    const frame = explanation.frames?.[step] ?? {};
    for (const part of this.viewport.frame.querySelectorAll(".node, .edge, .cluster")) {
      const look = frame[part.id];
      // The first class is Graphviz's own.
      if (look) part.setAttribute("class", `${part.classList.item(0) ?? ""} ${look}`);
    }
    const current = this.viewport.frame.querySelector(".current");
    if (current) this.viewport.bringIntoView(current);
  }
}
