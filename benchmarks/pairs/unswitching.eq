procedure inside(a, i, k, mode) {
  repeat 2 {
    if mode = 0 {
      a[i] := a[i] + k
    } else {
      a[i] := a[i] * k
    }
    i := i + 1
  }
  return a
}

procedure outside(a, i, k, mode) {
  j := i + 1
  if mode != 0 {
    a[i] := a[i] * k
    a[j] := a[j] * k
  } else {
    a[i] := a[i] + k
    a[j] := a[j] + k
  }
  return a
}

goal inside(m, start, c, flag) = outside(m, start, c, flag)
