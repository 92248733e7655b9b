import assert from "node:assert/strict";
import { test } from "node:test";
import type { ClaimStatus } from "../protocol";
import { summarise, worstOfEachLine } from "../summary";

function summary(
  statuses: ClaimStatus[],
  { problems = 0, done = true, certifying = false, certified = true } = {},
): string {
  const start = { line: 0, character: 0 };
  const claim = { range: { start, end: start }, label: null, kind: "goal", certified };
  const claims = statuses.map((status) => ({ ...claim, status }));
  const { text, tone } = summarise({ uri: "", version: 1, done, certifying, problems, claims });
  return `${tone}: ${text}`;
}

test("claims are counted by status", () => {
  assert.equal(summary(["holds"]), "success: 1 holds");
  assert.equal(summary(["holds", "fails", "holds"]), "error: 2 hold, 1 fails");
  assert.equal(summary(["fails", "fails"]), "error: 2 fail");
  assert.equal(summary([]), "neutral: No claims");
});

test("the tick waits for the checker", () => {
  assert.equal(summary(["holds"], { certifying: true, certified: false }), "busy: 1 holds");
  assert.equal(summary(["holds"], { certified: false }), "warning: 1 holds, 1 not certified");
});

test("nothing broken, vacuous, unknown or unfinished is a success", () => {
  for (const status of ["vacuous", "unknown", "unchecked"] as const) {
    assert.equal(summary(["holds", status]), `warning: 1 holds, 1 ${status}`);
  }
  assert.equal(summary(["holds", "pending"], { done: false }), "busy: 1 holds, 1 to check");
  assert.equal(summary(["holds"], { done: false }), "busy: 1 holds");
  assert.equal(summary(["holds"], { problems: 1 }), "error: 1 holds, 1 problem");
});

test("a line's mark is that of its worst claim, wherever that stands", () => {
  const lines: ClaimStatus[][] = [
    ["holds", "fails"],
    ["unknown", "fails", "holds"],
    ["pending", "vacuous"],
    ["holds", "pending"],
    ["holds"],
  ];
  const claims = lines.flatMap((statuses, line) =>
    statuses.map((status, character) => {
      const start = { line, character };
      return { range: { start, end: start }, label: null, kind: "goal", status };
    }),
  );
  assert.deepEqual(
    worstOfEachLine(claims).map(({ status }) => status),
    ["fails", "fails", "vacuous", "pending", "holds"],
  );
});
