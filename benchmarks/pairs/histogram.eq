procedure counted(bins, x, y) {
  bins[bucket(x)] := inc(bins[bucket(x)])
  bins[bucket(y)] := inc(bins[bucket(y)])
  return bins
}

procedure merged(bins, x, y) {
  i := bucket(x)
  j := bucket(y)
  first := inc(bins[i])
  if i = j {
    bins[i] := inc(first)
  } else {
    second := inc(bins[j])
    bins[j] := second
    bins[i] := first
  }
  return bins
}

goal counted(h, a, b) = merged(h, a, b)
