# Each problem here is wrong on purpose. Run `cclsp check` on this file, or open it in an editor
# and try the quick fixes.

problem missing_assumption {
  assume x = f(a, c)
  assume y = f(b, c)
  goal g(x) = g(y)
}

problem contradiction {
  assume same: a = b
  assume c = d
  assume differ: f(a) != f(b)
  goal anything: a = d
}

problem misspelt {
  assume pair = cons(a, b)
  goal can(pair) = a
}

problem not_arithmetic {
  goal a + b = b + a
}

problem two_arities {
  assume f(a) = f(a, b)
}

problem other_notation {
  assume f(a) = b, f(b) <> c
}

problem division_or_comment {
  let half(n) := n // 2
  goal half(a) = a
}
