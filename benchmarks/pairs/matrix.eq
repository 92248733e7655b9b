procedure transposed(m, i, j) {
  t := m[i][j]
  m[i][j] := m[j][i]
  m[j][i] := t
  return m
}

procedure by_rows(m, i, j) {
  upper := m[i]
  lower := m[j]
  x := upper[j]
  y := lower[i]
  upper[j] := y
  lower[i] := x
  m[i] := upper
  m[j] := lower
  return m
}

goal r != c -> transposed(grid, r, c) = by_rows(grid, r, c)
