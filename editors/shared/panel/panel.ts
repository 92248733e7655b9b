/** The panel: a headline, and tabs for the explanation, the graph and the trace. */

import type { Cited, Explanation, FromPanel, Method, Tab, ToPanel } from "../protocol";
import { element, type Reveal, row } from "./elements";
import { Graph } from "./graph";

const TITLES: Record<Tab, string> = { explanation: "Explanation", graph: "Graph", trace: "Trace" };
const TABS = Object.keys(TITLES) as Tab[];
const METHODS = { "": "By their number", dnf: "Disjunctive normal form", dpll: "DPLL(T)" };

/** Its host gives it a place on a page, passes it messages, and hears its own through `send`. */
export class Panel {
  private readonly message = element("p", { id: "message", role: "status" });
  private readonly headline = element("h1");
  private readonly buttons = TABS.map((tab) =>
    element("button", { id: `${tab}-tab`, role: "tab" }, TITLES[tab]),
  );
  private readonly graph = new Graph();
  private readonly pages: Record<Tab, HTMLElement> = {
    explanation: element("div", { id: "lines", tabindex: "0" }),
    graph: this.graph.page,
    trace: element("div", { id: "trace", tabindex: "0" }),
  };
  private readonly methods = element(
    "select",
    {},
    ...Object.entries(METHODS).map(([value, title]) => element("option", { value }, title)),
  );
  private readonly choice = element("label", { id: "method" }, "Cases: ", this.methods);
  private readonly main: HTMLElement;
  private tab: Tab = "explanation";
  private explanation: Explanation | undefined;
  /** What each page has, so that an unchanged one keeps its scrolling, zoom, focus and selection. */
  private readonly drawn = new Map<Tab, string>();

  constructor(
    private readonly root: HTMLElement,
    private readonly send: (message: FromPanel) => void,
  ) {
    const tabs = element("nav", { role: "tablist" }, ...this.buttons);
    this.main = element(
      "main",
      { hidden: "" },
      this.headline,
      tabs,
      this.choice,
      ...Object.values(this.pages),
    );
    this.methods.addEventListener("change", () => {
      this.send({
        kind: "method",
        method: (this.methods.value || undefined) as Method | undefined,
      });
    });
    root.classList.add("cclsp-panel");
    root.append(this.message, this.main);
    for (const [index, tab] of TABS.entries()) {
      this.pages[tab].setAttribute("role", "tabpanel");
      this.pages[tab].setAttribute("aria-labelledby", `${tab}-tab`);
      this.buttons[index]?.addEventListener("click", () => this.choose(tab));
    }
    tabs.addEventListener("keydown", ({ key }) => {
      const move = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[key];
      if (!move) return;
      const next = this.buttons[(TABS.indexOf(this.tab) + move) % TABS.length];
      next?.focus();
      next?.click();
    });
  }

  receive(message: ToPanel): void {
    if (message.kind === "tab") {
      this.tab = message.tab;
    } else {
      this.main.inert = message.kind === "stale";
      this.root.classList.toggle("stale", message.kind === "stale");
      if (message.kind === "stale") return;
      this.message.textContent = message.kind === "message" ? message.text : "";
      this.explanation = message.kind === "explanation" ? message.explanation : undefined;
    }
    this.draw();
  }

  /** The host is told, since the trace comes only while its tab is open. */
  private choose(tab: Tab): void {
    this.receive({ kind: "tab", tab });
    this.send({ kind: "tab", tab });
  }

  private draw(): void {
    const { explanation, tab } = this;
    this.main.hidden = !explanation;
    if (!explanation) return;
    for (const [index, each] of TABS.entries()) {
      this.pages[each].hidden = each !== tab;
      this.buttons[index]?.setAttribute("aria-selected", String(each === tab));
      this.buttons[index]?.setAttribute("tabindex", each === tab ? "0" : "-1");
    }
    this.choice.hidden = tab !== "trace";
    const { claim, headline, version, lines, dot, nodes, steps, note, trace } = explanation;
    this.headline.className = claim.status;
    this.headline.textContent = headline;

    const content = { explanation: lines, graph: [dot, nodes, steps, note], trace }[tab];
    const key = JSON.stringify([version, claim.range, content]);
    if (this.drawn.get(tab) === key) return;
    this.drawn.set(tab, key);
    const reveal: Reveal = (range) => this.send({ kind: "reveal", range, version });
    // Another claim is read from its top. One that is being edited stays where it was.
    const page = this.pages[tab];
    const place = JSON.stringify(claim.range.start);
    if (page.dataset.place !== place) page.scrollTo(0, 0);
    page.dataset.place = place;
    if (tab === "graph") void this.graph.show(explanation, reveal);
    else this.write(page, tab === "trace" ? traceOf(explanation) : lines, reveal);
  }

  private write(page: HTMLElement, lines: Cited[], reveal: Reveal): void {
    const rows = document.createDocumentFragment();
    for (const line of lines) rows.append(row(line, reveal, page === this.pages.trace));
    page.replaceChildren(rows);
  }
}

function traceOf({ trace }: Explanation): Cited[] {
  const text = trace === null ? "Tracing…" : "This server is too old to send the trace.";
  return trace ?? [{ text, range: null }];
}
