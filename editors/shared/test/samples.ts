/** Files that more than one test needs. */

/** More pigeons than holes: too hard to refute in the time that any test here allows. */
export function hardGoal(holes = 14): string {
  const range = (length: number) => Array.from({ length }, (_, index) => index);
  const placed = range(holes + 1).map((p) => range(holes).map((h) => `in_${p}_${h}`));
  const rules = placed.flatMap((own, p) => [
    own.join(" | "),
    ...placed
      .slice(0, p)
      .map((other) => own.map((a, h) => `!(${a} & ${other[h] ?? ""})`).join(" & ")),
  ]);
  return `expect unsat (${rules.join(") &\n  (")})\n`;
}

/** With six claims, which all hold. Line 16 has `hi := mid`. */
export const BINARY_SEARCH = `assume integers
procedure search(a, n, key)
  requires 0 <= n and forall j, k. 0 <= j < k < n -> a[j] <= a[k]
  ensures 0 <= result -> a[result] = key
  ensures result < 0 -> forall k. 0 <= k < n -> a[k] != key
{
  lo, hi := 0, n
  while lo < hi
    invariant 0 <= lo <= hi <= n
    invariant forall k. 0 <= k < lo -> a[k] < key
    invariant forall k. hi <= k < n -> key < a[k]
    decreases hi - lo
  {
    mid := (lo + hi) / 2
    if a[mid] = key { return mid }
    if a[mid] < key { lo := mid + 1 } else { hi := mid }
  }
  return -1
}
`;

/** Its claim needs the invariant `i <= n`, at the loop on line 7. */
export const COUNT = `assume integers
procedure count(n)
  requires 0 <= n
  ensures result = n
{
  i := 0
  while i < n {
    i := i + 1
  }
  return i
}
`;

export const COUNT_WRITTEN = COUNT.replace("i < n {", "i < n\n    invariant i <= n\n  {");
