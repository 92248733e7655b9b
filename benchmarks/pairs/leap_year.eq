procedure cases(year) {
  if mod(year, 400) = 0 { return true }
  if mod(year, 100) = 0 { return false }
  return mod(year, 4) = 0
}

procedure formula(year) {
  fourth := mod(year, 4) = 0
  century := mod(year, 100) = 0
  exception := mod(year, 400) = 0
  return exception or fourth and not century
}

goal cases(y) <-> formula(y)
