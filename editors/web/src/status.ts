/** The status line, and the notice of a server that has stopped or stalled. */

import { summarise, type Summary } from "../../shared/summary";
import { action, dismiss, notify, part } from "./page";
import { type Phase, type Session, STALL_SECONDS } from "./session";

/** The server's core, which the build puts here. */
declare const CORE: "compiled" | "interpreted";

export function connectStatus(session: Session): void {
  part("core").textContent = `Core: ${CORE}`;
  const toggle = part("toggle");
  const showProblems = (shown: boolean) => {
    toggle.ariaExpanded = String(shown);
    part("problems").hidden = !shown;
  };
  showProblems(matchMedia("(min-width: 761px) and (min-height: 500px)").matches);
  toggle.addEventListener("click", () => {
    if (session.phase.kind === "stopped") session.start();
    else showProblems(toggle.ariaExpanded !== "true");
  });

  let before: Phase | undefined;
  session.onChange(() => {
    showSummary(summaryOf(session));
    part("source").classList.toggle("stale", !session.status);
    if (session.phase !== before) showPhase((before = session.phase), () => session.start());
  });
}

function summaryOf({ phase, status }: Session): Summary {
  if (phase.kind === "stopped") return { text: "Not running: start again", tone: "warning" };
  if (status) return summarise(status);
  if (phase.kind === "running") return { text: "Checking", tone: "busy" };
  const { percent } = phase;
  return {
    text: percent < 100 ? `Loading the checker: ${percent}%` : "Starting the checker",
    tone: "busy",
  };
}

function showSummary({ text, tone }: Summary): void {
  const line = part("status");
  // A screen reader need not hear of each percent and each keystroke.
  line.ariaBusy = String(tone === "busy");
  line.className = tone;
  if (line.textContent !== text) line.textContent = text;
}

function showPhase(phase: Phase, restart: () => void): void {
  const bar = part("progress") as HTMLProgressElement;
  bar.hidden = phase.kind !== "loading";
  if (phase.kind === "loading" && phase.percent < 100) bar.value = phase.percent;
  else bar.removeAttribute("value");
  const trouble = troubleOf(phase);
  if (trouble) notify("server", `${trouble} `, action("Start it again", restart));
  else dismiss("server");
}

function troubleOf(phase: Phase): string | undefined {
  if (phase.kind === "stopped") return `The checker has stopped. ${phase.reason}`;
  if (phase.kind === "running" || !phase.isStalled) return undefined;
  return phase.percent < 100
    ? `The checker's download has stalled: nothing has come for ${STALL_SECONDS} seconds.`
    : `The checker is slow to start: it has shown no progress for ${STALL_SECONDS} seconds.`;
}
