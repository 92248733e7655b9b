# Translation validation: prove that one run of an optimiser kept a program's meaning.
#
#   source                      optimised
#     s = a * b + c               t = a * b
#     if (a * b < limit)          s = t + c
#       r = s * 2                 u = t < limit ? s : t
#     else                        r = u * 2
#       r = a * b * 2
#
# Each assignment becomes an equation, and primed names belong to the optimised program. The
# operators are uninterpreted, so the proof is as good for floats and for integers that overflow.

assume inputs: a = a' and b = b' and c = c' and limit = limit'

# The source.
assume s = a * b + c
assume source: r = if a * b < limit then s * 2 else a * b * 2

# The optimised program computes a * b once, and multiplies after the branch.
assume t' = a' * b'
assume u' = if t' < limit' then s' else t'
assume optimised: r' = u' * 2

problem as_compiled {
  assume s' = t' + c'
  goal same_result: r' = r
}

problem operands_swapped {
  # Had the optimiser emitted c + t, equality alone would not justify it...
  assume s' = c' + t'
  expect sat may_differ: r' != r

  problem with_the_rule_it_used {
    # ...so it must state the instance of the rule that it relied on.
    assume commutes: c' + t' = t' + c'
    goal same_result: r' = r
  }
}
