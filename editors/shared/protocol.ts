/** What the server adds to LSP, and what the extension and its panel say to each other. */

import type { Position, Range } from "vscode-languageserver-types";

export type ClaimStatus = "holds" | "fails" | "vacuous" | "unknown" | "unchecked" | "pending";

export interface Claim {
  range: Range;
  label: string | null;
  kind: string;
  status: ClaimStatus;
  summary?: string;
  /** Absent, like `certifying`, if the server is too old to certify. */
  certified?: boolean;
}

/** The notification `cclsp/status`. `problems` counts those that are not a claim's own. */
export interface Status {
  uri: string;
  version: number;
  done: boolean;
  certifying?: boolean;
  problems: number;
  claims: Claim[];
  /** Absent if the server is too old to infer invariants. */
  inferred?: Inferred[];
}

/** A loop's inferred invariants, and the place for their hint. */
export interface Inferred {
  position: Position;
  invariants: string[];
}

/** The request `cclsp/explanation`. */
export interface ExplanationParams {
  textDocument: { uri: string };
  position: Position;
  trace: boolean;
  method?: Method;
}

/** How the trace takes cases. With none, their number chooses. */
export type Method = "dnf" | "dpll";

export interface Cited {
  text: string;
  range: Range | null;
}

/** The optional fields are those that an older server lacks. */
export interface Explanation {
  version: number;
  claim: Claim;
  /** The claim's whole statement. */
  extent?: Range;
  headline: string;
  lines: (Cited & { indent: number })[];
  dot: string | null;
  steps: Cited[];
  frames?: Record<string, string>[];
  nodes: Record<string, Range>;
  note: string | null;
  trace?: Cited[] | null;
}

export type Tab = "explanation" | "graph" | "trace";

export type ToPanel =
  | { kind: "explanation"; explanation: Explanation }
  | { kind: "message"; text: string }
  | { kind: "stale" }
  | { kind: "tab"; tab: Tab };

export type FromPanel =
  | { kind: "ready" }
  | { kind: "tab"; tab: Tab }
  | { kind: "method"; method?: Method }
  | { kind: "reveal"; range: Range; version: number };
