assume forall x, y. x * y = y * x

procedure before(a, b, c) {
  d := b * b - 4 * (a * c)
  first := (neg(b) + sqrt(d)) / (2 * a)
  second := (neg(b) - sqrt(d)) / (2 * a)
  return [first, second]
}

procedure after(a, b, c) {
  twice := a * 2
  minus := neg(b)
  root := sqrt(b * b - (c * a) * 4)
  return [(minus + root) / twice, (minus - root) / twice]
}

goal before(u, v, w) = after(u, v, w)
