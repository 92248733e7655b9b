/** A document's status in a few words, and a line's in one mark. */

import type { Claim, ClaimStatus, Status } from "./protocol";

export interface Summary {
  text: string;
  tone: "success" | "error" | "warning" | "busy" | "neutral";
}

/** Only a finished check, in which every claim holds, certified, and nothing is wrong, succeeds. */
export function summarise({ claims, problems, done, certifying }: Status): Summary {
  const count = (status: ClaimStatus) => claims.filter((claim) => claim.status === status).length;
  const [holds, fails, pending] = [count("holds"), count("fails"), count("pending")];
  const unconfirmed = claims.filter(
    (claim) => claim.status === "holds" && claim.certified === false,
  );
  const late = done && !certifying ? unconfirmed.length : 0;
  const parts: [number, string][] = [
    [holds, holds === 1 ? "holds" : "hold"],
    [fails, fails === 1 ? "fails" : "fail"],
    [count("vacuous"), "vacuous"],
    [count("unknown"), "unknown"],
    [count("unchecked"), "unchecked"],
    [late, "not certified"],
    [pending, "to check"],
    [problems, problems === 1 ? "problem" : "problems"],
  ];
  const counted = parts.filter(([number]) => number > 0).map((part) => part.join(" "));
  const text = counted.join(", ") || (done ? "No claims" : "Checking");
  if (fails + problems > 0) return { text, tone: "error" };
  if (!done || certifying || pending > 0) return { text, tone: "busy" };
  if (holds < claims.length || late > 0) return { text, tone: "warning" };
  return { text, tone: holds > 0 ? "success" : "neutral" };
}

const GRAVITY: Record<ClaimStatus, number> = {
  holds: 0,
  pending: 1,
  unknown: 2,
  unchecked: 3,
  vacuous: 4,
  fails: 5,
};

/** The claim that each line's mark stands for: the first of those with the worst status. */
export function worstOfEachLine(claims: Claim[]): Claim[] {
  const lines = new Map<number, Claim>();
  for (const claim of claims) {
    const { line } = claim.range.start;
    const before = lines.get(line);
    if (!before || GRAVITY[claim.status] > GRAVITY[before.status]) lines.set(line, claim);
  }
  return [...lines.values()];
}
