procedure nested(x, lo, hi) {
  if x < lo {
    r := lo
  } else if hi < x {
    r := hi
  } else {
    r := x
  }
  return r
}

procedure selects(x, lo, hi) {
  below := x < lo
  above := hi < x
  top := if above then hi else x
  return if below then lo else top
}

goal nested(v, min, max) = selects(v, min, max)
