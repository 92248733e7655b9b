let mix(a, b, t) := a + (b - a) * t

procedure bilinear(p, q, r, s, x, y) {
  top := mix(p, q, x)
  bottom := mix(r, s, x)
  return mix(top, bottom, y)
}

procedure expanded(p, q, r, s, x, y) {
  d1 := q - p
  d2 := s - r
  top := p + d1 * x
  bottom := r + d2 * x
  d3 := bottom - top
  return top + d3 * y
}

goal bilinear(a, b, c, d, u, v) = expanded(a, b, c, d, u, v)
