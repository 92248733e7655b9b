# An optimiser hoisted a load out of a loop. That is right if the loop never stores to its cell.
#
# The two loops are compared in lock step, for any number of rounds, with no invariant written.
# Delete the assumption `no_alias`, and see a run in which they differ.

assume integers

# Multiplies the first `n` cells of memory by the one at `p`.
procedure source(mem, n, p) {
  i := 0
  while i < n {
    mem[i] := mem[i] * mem[p]
    i := i + 1
  }
  return mem
}

procedure optimised(mem, n, p) {
  j, factor := 0, mem[p]
  while j < n {
    mem[j] := mem[j] * factor
    j := j + 1
  }
  return mem
}

assume no_alias: len <= q
goal same_memory: source(heap, len, q) = optimised(heap, len, q)
