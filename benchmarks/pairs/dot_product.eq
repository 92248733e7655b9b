assume forall x, y. x + y = y + x
assume forall x, y, z. (x + y) + z = x + (y + z)

procedure serial(u, v, start) {
  s := start
  s := s + u[0] * v[0]
  s := s + u[1] * v[1]
  s := s + u[2] * v[2]
  s := s + u[3] * v[3]
  return s
}

procedure two_lanes(u, v, start) {
  even := u[0] * v[0] + u[2] * v[2]
  odd := u[1] * v[1] + u[3] * v[3]
  both := even + odd
  return both + start
}

goal serial(p, q, z) = two_lanes(p, q, z)
