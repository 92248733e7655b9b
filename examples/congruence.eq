# Congruence: equal arguments give equal results. Nothing else is known about a function.
# Hover over a term to see what it equals, or run `cclsp explain` on this file.

problem substitution {
  assume alias: morning_star = evening_star
  assume orbit(morning_star) = second
  goal same_orbit: orbit(evening_star) = second
  # Predicates respect equality too.
  goal bright(morning_star) -> bright(evening_star)
}

problem no_way_back {
  # Equal results say nothing about the arguments: two people can share a birthday.
  assume birthday(ann) = birthday(bob)
  expect sat twins_or_not: ann != bob
  # Different results do.
  goal birthday(ann) != birthday(cy) -> bob != cy
}

problem cycles {
  # If three steps and five steps both lead home, then so does one: gcd(3, 5) = 1.
  assume three: f^3(a) = a
  assume five: f^5(a) = a
  goal fixed_point: f(a) = a
}

problem cases {
  # Neither equality is known, but the goal follows from each.
  assume either: x = a or x = b
  assume f(a) = c
  assume f(b) = c
  goal by_cases: f(x) = c
  expect sat x != a
}

problem two_values {
  # On a set of two values, applying any function three times is the same as applying it once.
  let is_bit(v) := v = 0 or v = 1
  assume is_bit(x) and is_bit(f(0)) and is_bit(f(1))
  goal thrice_is_once: f^3(x) = f(x)
}
