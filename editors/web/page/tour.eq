# A short tour. Edit anything.

# Hover over a term to see what it
# equals. The panel explains the claim
# at the cursor: try its Graph tab.
problem cycles {
  assume three: f(f(f(a))) = a
  assume five: f(f(f(f(f(a))))) = a
  goal f(a) = a
}

# cclsp infers this loop's invariant.
# Ctrl+. on `while` writes it in.
problem loops {
  assume integers
  procedure count(n)
    requires 0 <= n
    ensures result = n
  {
    i := 0
    while i < n { i := i + 1 }
    return i
  }
}

# Compiler output must be written as
# procedures. This one returns the wrong
# register. Can you mend it?
procedure source(a, i) {
  a[i] := a[i] * 2
  return a[i] + a[0]
}

procedure optimised(a, i) {
  old := a[i]
  new := old * 2
  a[i] := new
  return old + a[0]
}

goal source(m, k) = optimised(m, k)
