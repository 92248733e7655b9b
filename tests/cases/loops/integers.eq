# Single loops over a few integers, with no invariant written. Each comment gives the claim's true
# status, as Z3's Spacer confirmed it, whether or not inference reaches it.

assume integers

# Counters and bounds.
procedure count_up(n)
  requires 0 <= n
  ensures result = n  # => holds
{
  i := 0
  while i < n {
    i := i + 1
  }
  return i
}

procedure count_down(n)
  requires 0 <= n
{
  while n > 0 {
    n := n - 1
  }
  assert n = 0  # => holds
  return 0
}

procedure up_to_a_large_bound(start)
  requires 0 <= start <= 10
  ensures result = 100000  # => holds
{
  i := start
  while i < 100000 {
    i := i + 1
  }
  return i
}

procedure down_from_a_large_bound(spare)
  requires 0 <= spare
{
  fuel := 250000 + spare
  while fuel > 0 {
    fuel := fuel - 1
  }
  assert fuel = 0  # => holds
  return 0
}

procedure strides(n)
  requires 0 <= n
  ensures n <= result < n + 3  # => holds
{
  i := 0
  while i < n {
    i := i + 3
  }
  return i
}

procedure strides_overshoot(n)
  requires 0 <= n
  ensures result <= n + 1  # => fails
{
  i := 0
  while i < n {
    i := i + 3
  }
  return i
}

procedure inclusive(first, last)
  requires first <= last
  ensures result = last - first + 1  # => holds
{
  i, seen := first, 0
  while i <= last {
    i, seen := i + 1, seen + 1
  }
  return seen
}

procedure fence_posts(first, last)
  requires first <= last
  ensures result = last - first  # => fails
{
  i, seen := first, 0
  while i <= last {
    i, seen := i + 1, seen + 1
  }
  return seen
}

procedure until_equal(n)
  requires 0 <= n
{
  i, left := 0, n
  while i != n {
    i := i + 1
    left := left - 1
  }
  assert left = 0  # => holds
  return 0
}

procedure meet_in_the_middle(lo, hi)
  requires lo <= hi
{
  while lo < hi {
    lo := lo + 1
    hi := hi - 1
  }
  assert 0 <= lo - hi <= 1  # => holds
  return 0
}

procedure growing_step(n)
  requires 1 <= n
{
  total, step := 0, 1
  while step <= n {
    total := total + step
    step := step + 1
  }
  assert total >= n  # => holds
  return 0
}

procedure doubling(limit)
  requires 1 <= limit
  ensures limit <= result < 2 * limit  # => holds
{
  size := 1
  while size < limit {
    size := 2 * size
  }
  return size
}

procedure halving(n)
  requires 1 <= n
  ensures result = 1  # => holds
{
  while n > 1 {
    n := n / 2
  }
  return n
}

# Linear equalities, and relations between initial values.
procedure wheels(cars)
  requires 0 <= cars
  ensures result = 4 * cars  # => holds
{
  built, used := 0, 0
  while built < cars {
    built := built + 1
    used := used + 4
  }
  return used
}

procedure exchange(dimes, cents)
  requires 0 <= dimes
  ensures result = cents + 10 * dimes  # => holds
{
  while dimes > 0 {
    dimes, cents := dimes - 1, cents + 10
  }
  return cents
}

procedure two_rates(n)
  requires 0 < n
{
  i, x, y := 0, 0, 0
  while i < n {
    x := x + 3
    y := y + 5
    i := i + 1
  }
  assert 5 * x = 3 * y  # => holds
  return 0
}

procedure two_rates_with_a_head_start(n)
  requires 0 < n
{
  i, x, y := 0, 4, 0
  while i < n {
    x := x + 3
    y := y + 5
    i := i + 1
  }
  assert x != y  # => fails
  return 0
}

procedure weeks(days)
  requires 0 <= days
{
  w, d := 0, days
  while d >= 7 {
    w, d := w + 1, d - 7
  }
  assert days = 7 * w + d and 0 <= d < 7  # => holds
  return 0
}

procedure drain_together(p, q)
  requires 0 <= p
{
  a, b := p, q
  while a > 0 {
    a := a - 1
    b := b - 2
  }
  if q = 2 * p {
    assert b = 0  # => holds
  }
  return 0
}

procedure keeps_its_lead(hare, tortoise, n)
  requires hare > tortoise
{
  i := 0
  while i < n {
    hare := hare + 2
    tortoise := tortoise + 1
    i := i + 1
  }
  assert hare > tortoise  # => holds
  return 0
}

procedure catches_up(gap)
  requires 0 <= gap
  ensures result = gap  # => holds
{
  front, back, hours := gap, 0, 0
  while back < front {
    front, back := front + 2, back + 3
    hours := hours + 1
  }
  return hours
}

procedure large_payroll(base)
  requires base = 50
{
  day, paid := 0, base
  while day < 100000 {
    day := day + 1
    paid := paid + 8
  }
  assert paid = 800050  # => holds
  return 0
}

procedure three_pots(a, b, c)
  requires 0 <= a
  ensures result = a + b + c  # => holds
{
  while a > 0 {
    a := a - 3
    b := b + 1
    c := c + 2
  }
  return a + b + c
}

procedure swapping(x, y, n)
  ensures result = x + y  # => holds
{
  i := 0
  while i < n {
    x, y := y, x
    i := i + 1
  }
  return x + y
}

procedure fibonacci(n)
  requires 0 <= n
  ensures 1 <= result  # => holds
{
  a, b := 0, 1
  while n > 0 {
    a, b := b, a + b
    n := n - 1
  }
  return b
}

# Disjunctions: a loop that may not run, phases, flags, and counters that wrap.
procedure may_not_run(n) {
  i := 0
  while i < n {
    i := i + 1
  }
  if n >= 0 {
    assert i = n  # => holds
  }
  return 0
}

procedure may_not_run_unguarded(n)
  ensures result = n  # => fails
{
  i := 0
  while i < n {
    i := i + 1
  }
  return i
}

procedure larger_by_counting(x, y)
  ensures result = (if x < y then y else x)  # => holds
{
  while x < y {
    x := x + 1
  }
  return x
}

procedure last_index(n, last) {
  i := 0
  while i < n {
    last := i
    i := i + 1
  }
  if n > 0 {
    assert last = n - 1  # => holds
  }
  return 0
}

procedure ran_at_all(n) {
  ran, i := 0, 0
  while i < n {
    ran := 1
    i := i + 1
  }
  if ran = 0 {
    assert n <= 0  # => holds
  }
  return 0
}

procedure up_then_down(n)
  requires 0 <= n
{
  t, height := 0, 0
  while t < 2 * n {
    if t < n {
      height := height + 1
    } else {
      height := height - 1
    }
    t := t + 1
  }
  assert height = 0  # => holds
  return 0
}

procedure overtime(hours)
  requires 40 <= hours
  ensures result = 3 * hours - 40  # => holds
{
  h, pay := 0, 0
  while h < hours {
    if h < 40 {
      pay := pay + 2
    } else {
      pay := pay + 3
    }
    h := h + 1
  }
  return pay
}

procedure free_samples(n)
  requires 3 <= n
  ensures result = n - 3  # => fails
{
  i, charged := 0, 0
  while i < n {
    if i > 3 {
      charged := charged + 1
    }
    i := i + 1
  }
  return charged
}

procedure clock(ticks)
  requires 0 <= ticks
  ensures 0 <= result < 60  # => holds
{
  second := 0
  while ticks > 0 {
    second := second + 1
    if second = 60 {
      second := 0
    }
    ticks := ticks - 1
  }
  return second
}

procedure carry(n)
  requires 0 <= n
{
  i, tens, ones := 0, 0, 0
  while i < n {
    if ones = 9 {
      tens, ones := tens + 1, 0
    } else {
      ones := ones + 1
    }
    i := i + 1
  }
  assert 10 * tens + ones = n  # => holds
  return 0
}

procedure deal_two_hands(cards)
  requires 0 <= cards
{
  mine, yours, turn := 0, 0, 0
  while cards > 0 {
    if turn = 0 {
      mine := mine + 1
    } else {
      yours := yours + 1
    }
    turn := 1 - turn
    cards := cards - 1
  }
  assert yours <= mine <= yours + 1  # => holds
  return 0
}

procedure toward_zero(x)
  ensures result = 0  # => holds
{
  while x != 0 {
    if x > 0 {
      x := x - 1
    } else {
      x := x + 1
    }
  }
  return x
}

procedure one_then_the_other(a, b)
  requires 0 <= a and 0 <= b
  ensures result = a + b  # => holds
{
  steps := 0
  while a > 0 or b > 0 {
    if a > 0 {
      a := a - 1
    } else {
      b := b - 1
    }
    steps := steps + 1
  }
  return steps
}

procedure smaller_by_counting(a, b)
  requires 0 <= a and 0 <= b
{
  i := 0
  while i < a and i < b {
    i := i + 1
  }
  if a <= b {
    assert i = a  # => holds
  }
  return 0
}

procedure euclid(a, b)
  requires 0 < a and 0 < b
  ensures 0 < result <= a  # => holds
{
  while a != b {
    if a > b {
      a := a - b
    } else {
      b := b - a
    }
  }
  return a
}

# Free choices: a predicate of the round, or a cell of an array.
procedure any_number_of_rounds(x, y)
  requires x = y + 5
{
  t := 0
  while more(t) {
    x, y := x + 2, y + 2
    t := t + 1
  }
  assert x - y = 5  # => holds
  return 0
}

procedure ballots(choices, n)
  requires 0 <= n
{
  t, yes, no := 0, 0, 0
  while t < n {
    if choices[t] != 0 {
      yes := yes + 1
    } else {
      no := no + 1
    }
    t := t + 1
  }
  assert yes + no = n  # => holds
  return 0
}

procedure never_a_tie(choices, n)
  requires 0 < n
{
  t, lead := 0, 0
  while t < n {
    if choices[t] != 0 {
      lead := lead + 1
    } else {
      lead := lead - 1
    }
    t := t + 1
  }
  assert lead != 0  # => fails
  return 0
}

procedure random_walk(choices, n)
  requires 0 <= n
  ensures -n <= result <= n  # => holds
{
  t, at := 0, 0
  while t < n {
    if choices[t] != 0 {
      at := at + 1
    } else {
      at := at - 1
    }
    t := t + 1
  }
  return at
}

procedure bounded_buffer(size)
  requires 0 < size
{
  t, used := 0, 0
  while more(t) {
    if puts(t) {
      if used < size {
        used := used + 1
      }
    } else if used > 0 {
      used := used - 1
    }
    t := t + 1
  }
  assert 0 <= used <= size  # => holds
  return 0
}

procedure overfull_buffer(size)
  requires 0 < size
{
  t, used := 0, 0
  while more(t) {
    if puts(t) {
      if used <= size {
        used := used + 1
      }
    } else if used > 0 {
      used := used - 1
    }
    t := t + 1
  }
  assert used <= size  # => fails
  return 0
}

procedure ring_index(size)
  requires 1 <= size
{
  t, at := 0, 0
  while more(t) {
    at := at + 1
    if at = size {
      at := 0
    }
    t := t + 1
  }
  assert at < size  # => holds
  return 0
}

procedure watchdog(choices) {
  t, idle := 0, 0
  while more(t) {
    if choices[t] != 0 {
      idle := 0
    } else if idle != 100000 {
      idle := idle + 1
    }
    t := t + 1
  }
  assert idle <= 100000  # => holds
  return 0
}

procedure scores(choices, n)
  requires 0 <= n
{
  t, wins, draws, points := 0, 0, 0, 0
  while t < n {
    if choices[t] > 0 {
      wins, points := wins + 1, points + 3
    } else if choices[t] = 0 {
      draws, points := draws + 1, points + 1
    }
    t := t + 1
  }
  if draws = 0 {
    assert points = 3 * wins  # => holds
  }
  return 0
}

procedure transfers(mine, yours)
  requires 0 <= mine and 0 <= yours
{
  t, total := 0, mine + yours
  while more(t) {
    if gives(t) and mine >= 5 {
      mine, yours := mine - 5, yours + 5
    } else if yours >= 2 {
      mine, yours := mine + 2, yours - 2
    }
    t := t + 1
  }
  assert mine <= total  # => holds
  return 0
}

procedure readers_and_a_writer(choices) {
  t, readers, writers := 0, 0, 0
  while more(t) {
    if choices[t] = 0 {
      if writers = 0 {
        readers := readers + 1
      }
    } else if choices[t] = 1 {
      if readers = 0 and writers = 0 {
        writers := 1
      }
    } else if readers > 0 {
      readers := readers - 1
    } else {
      writers := 0
    }
    t := t + 1
  }
  if writers != 0 {
    assert readers = 0  # => holds
  }
  return 0
}

procedure high_water_mark(choices) {
  t, level, mark := 0, 0, 0
  while more(t) {
    if choices[t] != 0 {
      level := level + 1
      if level > mark {
        mark := level
      }
    } else {
      level := level - 1
    }
    t := t + 1
  }
  assert level <= mark and mark <= t  # => holds
  return 0
}

procedure retries(limit)
  requires 0 < limit
{
  tries, done := 0, 0
  while done = 0 and tries < limit {
    if answers(tries) {
      done := 1
    }
    tries := tries + 1
  }
  if done = 0 {
    assert tries = limit  # => holds
  }
  return 0
}

procedure retries_to_spare(limit)
  requires 2 < limit
{
  tries, done := 0, 0
  while done = 0 and tries < limit {
    if answers(tries) {
      done := 1
    }
    tries := tries + 1
  }
  if done = 1 {
    assert tries < limit  # => fails
  }
  return 0
}

procedure longest_streak(choices, n)
  requires 0 <= n
  ensures 0 <= result <= n  # => holds
{
  t, streak, best := 0, 0, 0
  while t < n {
    if choices[t] != 0 {
      streak := streak + 1
    } else {
      streak := 0
    }
    if best < streak {
      best := streak
    }
    t := t + 1
  }
  return best
}

procedure one_or_two_stairs(top)
  requires 0 <= top
{
  t, at := 0, 0
  while at < top {
    if leaps(t) {
      at := at + 2
    } else {
      at := at + 1
    }
    t := t + 1
  }
  assert top <= 2 * t and t <= top  # => holds
  return 0
}

procedure latch(choices) {
  t, tripped, errors := 0, 0, 0
  while more(t) {
    if choices[t] != 0 {
      errors := errors + 1
      if errors >= 3 {
        tripped := 1
      }
    }
    t := t + 1
  }
  if tripped = 1 {
    assert t >= 3  # => holds
  }
  return 0
}

procedure thermostat(heat)
  requires 18 <= heat <= 22
{
  t, on := 0, 0
  while more(t) {
    if heat <= 18 {
      on := 1
    } else if heat >= 22 {
      on := 0
    }
    if on = 1 {
      heat := heat + 1
    } else {
      heat := heat - 1
    }
    t := t + 1
  }
  assert 18 <= heat <= 22  # => holds
  return 0
}

procedure stops_early(credit)
  requires credit = 100000
{
  t := 0
  while credit > 0 and more(t) {
    if heavy(t) and credit >= 4 {
      credit := credit - 4
    } else {
      credit := credit - 1
    }
    t := t + 1
  }
  assert 0 <= credit <= 100000  # => holds
  return 0
}

procedure tickets(choices) {
  t, issued, served, waiting := 0, 0, 0, 0
  while more(t) {
    if choices[t] != 0 {
      issued, waiting := issued + 1, waiting + 1
    } else if waiting > 0 {
      served, waiting := served + 1, waiting - 1
    }
    t := t + 1
  }
  assert served <= issued  # => holds
  return 0
}
