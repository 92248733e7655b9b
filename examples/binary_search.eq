# Binary search, with its contract and its invariants. Each clause but a `requires` is a claim.
#
# Change `hi := mid` to `hi := mid - 1`, and see the array and the key on which it goes wrong.
# Change `lo := mid + 1` to `lo := mid`, and see the round that would go on for ever.
# Or delete the invariants: cclsp infers what it needs.

assume integers

# An index of `key` among the first `n` elements of `a`, or -1 if it has none.
procedure search(a, n, key)
  requires 0 <= n
  requires sorted: forall j, k. 0 <= j < k < n -> a[j] <= a[k]
  ensures found: 0 <= result -> result < n and a[result] = key
  ensures absent: result < 0 -> forall k. 0 <= k < n -> a[k] != key
{
  lo, hi := 0, n
  while lo < hi
    invariant bounds: 0 <= lo <= hi <= n
    invariant below: forall k. 0 <= k < lo -> a[k] < key
    invariant above: forall k. hi <= k < n -> key < a[k]
    decreases hi - lo
  {
    mid := (lo + hi) / 2
    if a[mid] = key {
      return mid
    } else if a[mid] < key {
      lo := mid + 1
    } else {
      hi := mid
    }
  }
  return -1
}
