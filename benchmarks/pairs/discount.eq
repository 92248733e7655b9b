procedure rules(price, count, member) {
  total := price * count
  if member = 1 {
    if 10 <= count {
      total := total - percent(total, 20)
    } else {
      total := total - percent(total, 5)
    }
  }
  return total + tax(total)
}

procedure by_rate(price, count, member) {
  gross := price * count
  if member != 1 {
    return gross + tax(gross)
  }
  rate := if count >= 10 then 20 else 5
  net := gross - percent(gross, rate)
  return net + tax(net)
}

goal rules(p, n, m) = by_rate(p, n, m)
