procedure rounds(left, right, keys) {
  n := 0
  repeat 2 {
    left, right := right, xor(left, f(right, keys[n]))
    n := succ(n)
  }
  return join(left, right)
}

procedure in_place(left, right, keys) {
  k0 := keys[0]
  k1 := keys[succ(0)]
  left := xor(left, f(right, k0))
  right := xor(right, f(left, k1))
  return join(left, right)
}

goal rounds(l, r, schedule) = in_place(l, r, schedule)
