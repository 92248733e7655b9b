/** Draws the side panel. Whatever comes from the user's file is only ever set as text. */

import { instance, type Viz } from "@viz-js/viz";
import type { Range } from "vscode-languageclient";
import type { Cited, Explanation, FromPanel, ToPanel } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

/** Any smaller, and the graph's text is hard to read. */
const LEAST_SCALE = 0.85;

const extension = acquireVsCodeApi();
let graphviz = instance();
const slider = part("slider") as HTMLInputElement;
const graph = part("graph");

/** What is on show, so that an unchanged part is left alone, with its focus and selection. */
let shown: Explanation | undefined;
/** The step that the slider has asked for and not yet got. */
let awaitedStep: number | undefined;
/** Chosen once for each explanation, so that the graph does not turn as the slider moves. */
let direction: "TB" | "LR" | undefined;

function part(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

/** Makes a click or Enter go to the source. */
function link(element: Element, range: Range, version: number): void {
  const reveal = () => extension.postMessage({ kind: "reveal", range, version });
  element.setAttribute("role", "link");
  element.setAttribute("tabindex", "0");
  element.addEventListener("click", () => {
    if (getSelection()?.isCollapsed ?? true) reveal();
  });
  element.addEventListener("keydown", (event) => {
    if ((event as KeyboardEvent).key === "Enter") reveal();
  });
}

function span(kind: string, text: string): HTMLElement {
  const element = document.createElement("span");
  element.className = kind;
  element.textContent = text;
  return element;
}

/** The margin and a step's formula keep their columns; the prose after them wraps. */
function row({ text, range }: Cited, version: number, indent = 0): HTMLElement {
  const element = document.createElement("div");
  const whole = "  ".repeat(indent) + text;
  const step = /^.*?\S {2,}(?=by )/.exec(whole)?.[0];
  const start = step ?? whole.slice(0, whole.length - whole.trimStart().length);
  element.append(
    span("aligned", start),
    span(step ? "reason" : "prose", whole.slice(start.length)),
  );
  if (range) link(element, range, version);
  return element;
}

function showText({ claim, headline, lines, note, version }: Explanation): void {
  part("headline").className = claim.status;
  part("headline").textContent = headline;
  part("lines").replaceChildren(...lines.map((line) => row(line, version, line.indent)));
  part("note").textContent = note;
}

function showStep({ steps, version }: Explanation, step: number): void {
  part("controls").hidden = steps.length === 0;
  slider.max = String(steps.length);
  slider.value = String(step);
  part("count").textContent = `${step} of ${steps.length}`;
  const start = { text: "Each term starts in a class of its own.", range: null };
  part("merge").replaceChildren(row(steps[step - 1] ?? start, version));
}

/** Top to bottom, unless that is too wide for the panel and left to right is narrower. */
function layOut(dot: string, viz: Viz): SVGSVGElement {
  const draw = (rankdir: string) =>
    viz.renderSVGElement(dot, { graphAttributes: { rankdir, bgcolor: "transparent" } });
  if (direction) return draw(direction);
  const width = (picture: SVGSVGElement) => picture.viewBox.baseVal.width;
  const upright = draw("TB");
  const turned = width(upright) * LEAST_SCALE > graph.clientWidth ? draw("LR") : upright;
  direction = width(turned) < width(upright) ? "LR" : "TB";
  return direction === "LR" ? turned : upright;
}

function showGraph({ dot, nodes, version }: Explanation, viz: Viz): void {
  part("closure").hidden = !dot;
  if (!dot) return;
  let picture: SVGSVGElement;
  try {
    picture = layOut(dot, viz);
  } catch (error) {
    // The proof stays. A failure can leave Graphviz's memory in any state, so it starts afresh.
    graph.style.cssText = "";
    graph.replaceChildren(span("reason", `Graphviz could not draw this graph. ${String(error)}`));
    graphviz = instance();
    return;
  }
  picture.setAttribute("aria-label", "The terms and their classes");
  // Graphviz's titles are its node names, which would show as tooltips.
  for (const title of picture.querySelectorAll("title")) title.remove();
  for (const node of picture.querySelectorAll(".node")) {
    const range = nodes[node.id];
    if (range) link(node, range, version);
  }
  const { width, height } = picture.viewBox.baseVal;
  graph.style.setProperty("--least", String(LEAST_SCALE));
  graph.style.setProperty("--width", `${width}px`);
  graph.style.setProperty("--height", `${height}px`);
  graph.replaceChildren(picture);
  for (const entry of part("legend").children) {
    (entry as HTMLElement).hidden = !picture.querySelector(`.edge.${entry.className}`);
  }
}

function showMessage(text: string): void {
  part("message").textContent = text;
  part("explanation").hidden = text !== "";
}

function receive(message: ToPanel, viz: Viz): void {
  const stale = message.kind === "stale";
  part("explanation").inert = stale;
  document.body.classList.toggle("stale", stale);
  if (message.kind === "message") showMessage(message.text);
  if (message.kind !== "explanation") {
    awaitedStep = undefined;
    return;
  }
  const { explanation, step } = message;
  const differs = (...fields: (keyof Explanation)[]) =>
    fields.some((field) => JSON.stringify(explanation[field]) !== JSON.stringify(shown?.[field]));
  const overtaken = awaitedStep !== undefined && step !== awaitedStep;
  if (overtaken && !differs("version", "claim")) return;
  awaitedStep = undefined;
  showMessage("");
  if (differs("version", "claim", "headline", "lines", "note")) showText(explanation);
  showStep(explanation, Math.min(step, explanation.steps.length));
  if (differs("version", "claim")) direction = undefined;
  if (differs("version", "dot", "nodes")) showGraph(explanation, viz);
  shown = explanation;
}

slider.addEventListener("input", () => {
  awaitedStep = slider.valueAsNumber;
  if (shown) showStep(shown, awaitedStep);
  extension.postMessage({ kind: "step", step: awaitedStep });
});
window.addEventListener("message", (event: MessageEvent<ToPanel>) => {
  graphviz
    .then((viz) => receive(event.data, viz))
    .catch((error: unknown) => showMessage(`The explanation could not be shown. ${String(error)}`));
});
extension.postMessage({ kind: "ready" });
