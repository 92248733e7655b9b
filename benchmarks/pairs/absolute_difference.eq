procedure plain(a, b) {
  if a > b {
    return norm(a - b)
  }
  return norm(b - a)
}

procedure swapped(a, b) {
  if not a > b {
    a, b := b, a
  }
  gap := a - b
  return norm(gap)
}

goal plain(p, q) = swapped(p, q)
