procedure with_temporary(a, i, j) {
  t := a[i]
  a[i] := a[j]
  a[j] := t
  return a
}

procedure with_registers(a, i, j) {
  left := a[i]
  right := a[j]
  a[j] := left
  a[i] := right
  return a
}

goal with_temporary(m, p, q) = with_registers(m, p, q)
