# Translation validation: prove that one run of an optimiser kept a function's meaning.
#
# The operators are uninterpreted, so the proof is as good for floats as for integers that overflow.
# Hover on a variable of `source` to see which variables of `optimised` hold the same value. Then
# change an operand in `optimised`, and see the goal fail.

procedure source(mem, i, limit) {
  sum := 0
  repeat 2 {
    x := mem[i] * scale
    if limit < x {
      mem[i] := limit
    } else {
      mem[i] := x
    }
    sum := sum + mem[i]
    i := i + 1
  }
  return [sum, mem]
}

# The loop is unrolled, each branch has become a selection, and no store is read back.
procedure optimised(m0, i0, limit) {
  r1 := scale * m0[i0]
  over1 := r1 > limit
  r2 := if over1 then limit else r1
  m1 := m0[i0 := r2]
  i1 := i0 + 1
  r3 := scale * m1[i1]
  over2 := r3 > limit
  r4 := if over2 then limit else r3
  m2 := m1[i1 := r4]
  return [0 + r2 + r4, m2]
}

problem with_the_law_it_used {
  # The optimiser swapped the operands of `*`, so state the law that it relied on.
  assume commutes: forall x, y. x * y = y * x
  goal same_result: source(heap, k, top) = optimised(heap, k, top)
}

problem equality_alone {
  # Without that law, the two could differ.
  assume uninterpreted
  expect sat may_differ: source(heap, k, top) != optimised(heap, k, top)
}
