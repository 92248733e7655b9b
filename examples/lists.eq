# Lists as in Lisp. cons(x, y) is a pair, car and cdr are its halves, and an atom is anything else.
# [a, b] is short for cons(a, cons(b, [])).

problem taking_apart {
  let second(list) := car(cdr(list))
  goal second([a, b, c]) = b
  goal injective: cons(a, b) = cons(c, d) -> a = c and b = d
  goal lengths_differ: [a] != [a, b]
}

problem same_halves {
  assume heads: car(x) = car(y)
  assume tails: cdr(x) = cdr(y)
  # That is not enough: x and y may be atoms, whose car and cdr can be anything.
  expect sat atoms_differ: x != y

  problem of_pairs {
    assume pairs: not atom(x) and not atom(y)
    goal extensional: x = y
  }
}

problem swapping {
  let swap(pair) := cons(cdr(pair), car(pair))
  goal twice_is_nothing: forall p. not atom(p) -> swap(swap(p)) = p
}

problem cyclic {
  # No axiom forbids a list that is its own tail.
  assume endless: ones = cons(1, ones)
  goal car(cdr^100(ones)) = 1
}
