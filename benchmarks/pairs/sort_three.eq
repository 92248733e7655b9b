procedure by_swaps(a, b, c) {
  if b < a { a, b := b, a }
  if c < b { b, c := c, b }
  if b < a { a, b := b, a }
  return [a, b, c]
}

procedure by_selects(a, b, c) {
  lo := if b < a then b else a
  hi := if b < a then a else b
  mid := if c < hi then c else hi
  last := if c < hi then hi else c
  if mid < lo {
    return [mid, lo, last]
  }
  return [lo, mid, last]
}

goal by_swaps(x, y, z) = by_selects(x, y, z)
