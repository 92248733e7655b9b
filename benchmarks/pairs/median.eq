procedure min(x, y) {
  if y < x { return y }
  return x
}

procedure max(x, y) {
  if y < x { return x }
  return y
}

procedure median(a, b, c) {
  return max(min(a, b), min(max(a, b), c))
}

procedure inlined(a, b, c) {
  lo, hi := a, b
  if b < a {
    lo, hi := b, a
  }
  if c < hi {
    hi := c
  }
  return if hi < lo then lo else hi
}

goal median(p, q, r) = inlined(p, q, r)
