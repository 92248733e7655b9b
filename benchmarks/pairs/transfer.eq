procedure spec(balance, from, to, amount) {
  if balance[from] < amount {
    return balance
  }
  balance[from] := balance[from] - amount
  balance[to] := balance[to] + amount
  return balance
}

procedure fast(balance, from, to, amount) {
  have := balance[from]
  other := balance[to]
  if not have < amount {
    balance[to] := other + amount
    balance[from] := have - amount
  }
  return balance
}

goal alice != bob -> spec(bank, alice, bob, sum) = fast(bank, alice, bob, sum)
