procedure looped(c, x) {
  acc := c[0]
  k := 0
  repeat 3 {
    k := next(k)
    acc := acc * x + c[k]
  }
  return acc
}

procedure unrolled(c, x) {
  k1 := next(0)
  k2 := next(k1)
  k3 := next(k2)
  p := c[0] * x + c[k1]
  q := p * x + c[k2]
  return q * x + c[k3]
}

goal looped(coefficients, at) = unrolled(coefficients, at)
