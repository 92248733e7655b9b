procedure pairs(a, b) {
  repeat 3 {
    a, b := b, a + b
  }
  return [a, b]
}

procedure temporary(a, b) {
  repeat 3 {
    sum := a + b
    a := b
    b := sum
  }
  return [a, b]
}

goal pairs(x, y) = temporary(x, y)
