# Arithmetic. Each block says what its signs mean. Hover over a sign, or over `x` in `squeezed`.

problem two_cases {
  assume integers
  # `x` is 1 or 2, and either way `f` would give two results for one argument.
  expect unsat 1 <= x <= 2 and f(x) != f(1) and f(x) != f(2)
}

problem room_between {
  assume reals
  # The same formula has a witness here.
  expect sat 1 <= x <= 2 and f(x) != f(1) and f(x) != f(2)
  goal x < y -> x < (x + y) / 2 < y
}

problem squeezed {
  assume integers
  assume x <= y <= x
  goal f(x) = f(y)
}

problem binary_search {
  assume integers
  assume lo < hi
  goal midpoint_in_range: lo <= (lo + hi) / 2 < hi
}

problem clearing_an_array {
  assume integers
  let clear(array, n) := forall k. 0 <= k < n -> array[k] = 0
  goal one_more: clear(a, i) -> clear(a[i := 0], i + 1)
}

problem floats_or_words {
  # Nothing is known of `+`, so a proof here is as good for any kind of number.
  assume uninterpreted
  goal a = b -> a + 1 = b + 1
  expect sat may_overflow: i + 1 < i
}
