procedure textbook(next, prev, node) {
  next[prev[node]] := next[node]
  prev[next[node]] := prev[node]
  return [next, prev]
}

procedure cached(next, prev, node) {
  before := prev[node]
  after := next[node]
  prev[after] := before
  next[before] := after
  return [next, prev]
}

goal textbook(n, p, x) = cached(n, p, x)
