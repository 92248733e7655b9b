# Classic procedures, and slips in them. Each comment gives the claim's true status.

assume integers

procedure divide(x, y)
  requires 0 <= x and 0 < y
  ensures result * y <= x < result * y + y  # => holds
{
  q, r := 0, x
  while y <= r {
    q, r := q + 1, r - y
  }
  return q
}

procedure remainder(x, y)
  requires 0 <= x and 0 < y
  ensures 0 <= result < y  # => holds
{
  while y <= x
    decreases x  # => holds
  {
    x := x - y
  }
  return x
}

# It stops a round early when y divides x.
procedure remainder_stops_early(x, y)
  requires 0 <= x and 0 < y
  ensures 0 <= result < y  # => fails
{
  while y < x {
    x := x - y
  }
  return x
}

# It never ends when y is 0.
procedure remainder_by_zero(x, y)
  requires 0 <= x and 0 <= y
  ensures 0 <= result < y  # => holds
{
  while y <= x
    decreases x  # => fails
  {
    x := x - y
  }
  return x
}

procedure times_seven(n)
  requires 0 <= n
  ensures result = 7 * n  # => holds
{
  i, product := 0, 0
  while i < n
    decreases n - i  # => holds
  {
    product := product + 7
    i := i + 1
  }
  return product
}

procedure fill(a, n, v)
  ensures forall k. 0 <= k < n -> result[k] = v  # => holds
  ensures forall k. n <= k -> result[k] = a[k]  # => holds
{
  i := 0
  while i < n {
    a[i] := v
    i := i + 1
  }
  return a
}

procedure clear_downwards(a, n)
  ensures forall k. 0 <= k < n -> result[k] = 0  # => holds
{
  while 0 < n
    decreases n  # => holds
  {
    n := n - 1
    a[n] := 0
  }
  return a
}

# It leaves the first cell.
procedure clear_all_but_one(a, n)
  ensures forall k. 0 <= k < n -> result[k] = 0  # => fails
{
  i := n - 1
  while 0 < i {
    a[i] := 0
    i := i - 1
  }
  return a
}

procedure copy(a, b, n)
  ensures forall k. 0 <= k < n -> result[k] = a[k]  # => holds
{
  i := 0
  while i < n {
    b[i] := a[i]
    i := i + 1
  }
  return b
}

procedure increment_each(a, n)
  ensures forall k. 0 <= k < n -> result[k] = a[k] + 1  # => holds
{
  i := 0
  while i < n {
    a[i] := a[i] + 1
    i := i + 1
  }
  return a
}

# It reads a cell that it has just written.
procedure shift_right(a, n)
  ensures forall k. 1 <= k < n -> result[k] = a[k - 1]  # => fails
{
  i := 1
  while i < n {
    a[i] := a[i - 1]
    i := i + 1
  }
  return a
}

procedure search_and_return(a, n, key)
  ensures 0 <= result -> result < n and a[result] = key  # => holds
  ensures result < 0 -> forall k. 0 <= k < n -> a[k] != key  # => holds
{
  i := 0
  while i < n {
    if a[i] = key {
      return i
    }
    i := i + 1
  }
  return -1
}

procedure search_with_a_flag(a, n, key)
  ensures result = 1 -> exists k. 0 <= k < n and a[k] = key  # => holds
  ensures result = 0 -> forall k. 0 <= k < n -> a[k] != key  # => holds
{
  i, found := 0, false
  while i < n and not found {
    if a[i] = key {
      found := true
    } else {
      i := i + 1
    }
  }
  return if found then 1 else 0
}

procedure search_and_break(a, n, key)
  requires 0 <= n
  ensures 0 <= result <= n  # => holds
  ensures result < n -> a[result] = key  # => holds
  ensures forall k. 0 <= k < result -> a[k] != key  # => holds
{
  i := 0
  while i < n {
    if a[i] = key {
      break
    }
    i := i + 1
  }
  return i
}

procedure index_of_minimum(a, n)
  requires 0 < n
  ensures 0 <= result < n  # => holds
  ensures forall k. 0 <= k < n -> a[result] <= a[k]  # => holds
{
  best, i := 0, 1
  while i < n {
    if a[i] < a[best] {
      best := i
    }
    i := i + 1
  }
  return best
}

# It compares with the neighbour, and not with the best so far.
procedure index_of_last_dip(a, n)
  requires 0 < n
  ensures 0 <= result < n  # => holds
  ensures forall k. 0 <= k < n -> a[result] <= a[k]  # => fails
{
  best, i := 0, 1
  while i < n {
    if a[i] < a[i - 1] {
      best := i
    }
    i := i + 1
  }
  return best
}

procedure maximum_from_the_right(a, n)
  requires 0 < n
  ensures forall k. 0 <= k < n -> a[k] <= result  # => holds
{
  top, i := a[n - 1], n - 2
  while 0 <= i {
    if top < a[i] {
      top := a[i]
    }
    i := i - 1
  }
  return top
}

procedure all_equal(a, n)
  ensures result = 1 -> forall k. 0 <= k < n -> a[k] = a[0]  # => holds
  ensures result = 0 -> exists k. 0 <= k < n and a[k] != a[0]  # => holds
{
  i := 1
  while i < n {
    if a[i] != a[0] {
      return 0
    }
    i := i + 1
  }
  return 1
}

procedure count_positive(a, n)
  requires 0 <= n
  ensures 0 <= result <= n  # => holds
{
  count, left := 0, n
  while 0 < left
    decreases left  # => holds
  {
    left := left - 1
    if a[left] <= 0 {
      continue
    }
    count := count + 1
  }
  return count
}

procedure binary_search(a, n, key)
  requires 0 <= n
  requires forall j, k. 0 <= j < k < n -> a[j] <= a[k]
  ensures 0 <= result -> result < n and a[result] = key  # => holds
  ensures result < 0 -> forall k. 0 <= k < n -> a[k] != key  # => holds
{
  lo, hi := 0, n
  while lo < hi
    invariant 0 <= lo <= hi <= n  # => holds
    invariant forall k. 0 <= k < lo -> a[k] < key  # => holds
    invariant forall k. hi <= k < n -> key < a[k]  # => holds
    decreases hi - lo  # => holds
  {
    mid := (lo + hi) / 2
    if a[mid] < key {
      lo := mid + 1
    } else if key < a[mid] {
      hi := mid
    } else {
      return mid
    }
  }
  return -1
}

# It drops the cell before the middle unseen.
procedure binary_search_skips_one(a, n, key)
  requires 0 <= n
  requires forall j, k. 0 <= j < k < n -> a[j] <= a[k]
  ensures 0 <= result -> result < n and a[result] = key  # => holds
  ensures result < 0 -> forall k. 0 <= k < n -> a[k] != key  # => fails
{
  lo, hi := 0, n
  while lo < hi
    invariant 0 <= lo <= hi <= n  # => fails
    invariant forall k. 0 <= k < lo -> a[k] < key  # => holds
    invariant forall k. hi <= k < n -> key < a[k]  # => fails
    decreases hi - lo  # => holds
  {
    mid := (lo + hi) / 2
    if a[mid] < key {
      lo := mid + 1
    } else if key < a[mid] {
      hi := mid - 1
    } else {
      return mid
    }
  }
  return -1
}

procedure three_for_each(n)
  requires 0 <= n
  ensures result = 3 * n  # => holds
{
  i, total := 0, 0
  while i < n {
    j := 0
    while j < 3 {
      total, j := total + 1, j + 1
    }
    i := i + 1
  }
  return total
}

procedure has_duplicate(a, n)
  ensures result = 0 -> forall j, k. 0 <= j < k < n -> a[j] != a[k]  # => holds
{
  i := 0
  while i < n {
    before := 0
    while before < i {
      if a[before] = a[i] {
        return 1
      }
      before := before + 1
    }
    i := i + 1
  }
  return 0
}

procedure sum_of_remainders(a, n)
  requires 0 <= n
  requires forall k. 0 <= k < n -> 0 <= a[k]
  ensures 0 <= result <= 2 * n  # => holds
{
  i, sum := 0, 0
  while i < n {
    sum := sum + remainder(a[i], 3)  # => holds
    i := i + 1
  }
  return sum
}

# The last call divides by 0.
procedure remainders_down_to_zero(x, n)
  requires 0 <= x and 0 <= n
{
  sum := 0
  while 0 <= n {
    sum := sum + remainder(x, n)  # => fails
    n := n - 1
  }
  return sum
}

# It forgets to move on, so the loop can never end.
procedure stuck(a, n)
  requires 0 < n
  ensures result[0] = 1  # => vacuous
{
  i := 0
  while i < n {
    a[i] := 0
  }
  return a
}
