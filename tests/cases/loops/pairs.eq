# Procedures with loops, before and after a compiler's pass. Each goal's comment gives its true status.
# In a wrong pair, a comment marks the line at fault.

problem hoisted_product {
  assume uninterpreted

  procedure before(mem, n, x, y) {
    i := 0
    while i < n {
      mul := x * y
      add := mem[i] + mul
      mem[i] := add
      inc := i + 1
      i := inc
    }
    return mem
  }

  procedure after(mem, n, x, y) {
    mul := x * y
    i := 0
    while i < n {
      add := mem[i] + mul
      mem[i] := add
      inc := i + 1
      i := inc
    }
    return mem
  }

  goal before(m, n, x, y) = after(m, n, x, y)  # => holds
}

problem hoisted_load {
  assume uninterpreted

  procedure before(mem, p, q, n) {
    i, sum := 0, 0
    while true {
      cmp := i < n
      if not cmp {
        break
      }
      scale := mem[q]
      ptr := gep(p, i)
      mul := mem[ptr] * scale
      add := sum + mul
      inc := i + 1
      i, sum := inc, add
    }
    return sum
  }

  procedure after(mem, p, q, n) {
    scale := mem[q]
    i, sum := 0, 0
    while true {
      cmp := i < n
      if not cmp {
        break
      }
      ptr := gep(p, i)
      mul := mem[ptr] * scale
      add := sum + mul
      inc := i + 1
      i, sum := inc, add
    }
    return sum
  }

  goal before(m, p, q, n) = after(m, p, q, n)  # => holds
}

problem hoisted_from_a_branch {
  assume uninterpreted

  procedure before(mem, n, lo, width) {
    i := 0
    while i < n {
      v := mem[i]
      if lo < v {
        hi := lo + width
        if hi < v {
          mem[i] := hi
        }
      }
      i := i + 1
    }
    return mem
  }

  procedure after(mem, n, lo, width) {
    hi := lo + width
    i := 0
    while i < n {
      v := mem[i]
      if lo < v and hi < v {
        mem[i] := hi
      }
      i := i + 1
    }
    return mem
  }

  goal before(m, n, lo, width) = after(m, n, lo, width)  # => holds
}

problem sunk_past_the_exit {
  assume uninterpreted

  procedure before(mem, n, k) {
    i := 0
    while true {
      v := mem[i]
      mul := v * k
      inc := i + 1
      if not inc < n {
        break
      }
      i := inc
    }
    return mul
  }

  procedure after(mem, n, k) {
    i := 0
    while true {
      v := mem[i]
      inc := i + 1
      if not inc < n {
        break
      }
      i := inc
    }
    mul := v * k
    return mul
  }

  goal before(m, n, k) = after(m, n, k)  # => holds
}

problem sunk_stores {
  assume uninterpreted

  procedure before(mem, n, t) {
    i := 0
    while i < n {
      v := mem[i]
      if v < t {
        mem[i] := v + t
      } else {
        mem[i] := v - t
      }
      i := i + 1
    }
    return mem
  }

  procedure after(mem, n, t) {
    i := 0
    while i < n {
      v := mem[i]
      sink := if v < t then v + t else v - t
      mem[i] := sink
      i := i + 1
    }
    return mem
  }

  goal before(m, n, t) = after(m, n, t)  # => holds
}

problem rotated_sum {
  assume uninterpreted

  procedure before(mem, p, n) {
    i, sum := 0, 0
    while i < n {
      add := sum + mem[gep(p, i)]
      inc := i + 1
      i, sum := inc, add
    }
    return sum
  }

  procedure after(mem, p, n) {
    lcssa := 0
    if 0 < n {
      i, sum := 0, 0
      while true {
        add := sum + mem[gep(p, i)]
        inc := i + 1
        if not inc < n {
          break
        }
        i, sum := inc, add
      }
      lcssa := add
    }
    return lcssa
  }

  goal before(m, p, n) = after(m, p, n)  # => holds
}

problem rotated_header {
  assume uninterpreted

  procedure before(mem, s) {
    p, hash := s, 5381
    while true {
      c := mem[p]
      conv := sext(c)
      if conv = 0 {
        break
      }
      add := hash * 33 + conv
      next := gep(p, 1)
      p, hash := next, add
    }
    return hash
  }

  procedure after(mem, s) {
    conv1 := sext(mem[s])
    if conv1 = 0 {
      return 5381
    }
    p, hash, conv2 := s, 5381, conv1
    while true {
      add := hash * 33 + conv2
      next := gep(p, 1)
      conv := sext(mem[next])
      if conv = 0 {
        break
      }
      p, hash, conv2 := next, add, conv
    }
    return add
  }

  goal before(m, s) = after(m, s)  # => holds
}

problem rotated_header_with_a_store {
  assume uninterpreted

  procedure before(mem, d, s) {
    while true {
      c := mem[s]
      mem[d] := c
      if c = 0 {
        break
      }
      d, s := gep(d, 1), gep(s, 1)
    }
    return mem
  }

  procedure after(mem, d, s) {
    c1 := mem[s]
    mem[d] := c1
    if c1 != 0 {
      while true {
        d1, s1 := gep(d, 1), gep(s, 1)
        c := mem[s1]
        mem[d1] := c
        if c = 0 {
          break
        }
        d, s := d1, s1
      }
    }
    return mem
  }

  goal before(m, d, s) = after(m, d, s)  # => holds
}

problem rotated_list_walk {
  assume uninterpreted

  procedure before(mem, first) {
    node, count := first, 0
    while node != 0 {
      inc := count + 1
      next := mem[gep(node, 8)]
      node, count := next, inc
    }
    return count
  }

  procedure after(mem, first) {
    if first = 0 {
      return 0
    }
    node, count := first, 0
    while true {
      inc := count + 1
      next := mem[gep(node, 8)]
      if next = 0 {
        return inc
      }
      node, count := next, inc
    }
  }

  goal before(m, first) = after(m, first)  # => holds
}

problem repeated_loads {
  assume uninterpreted

  procedure before(mem, p, n) {
    i, top := 0, 0
    while i < n {
      ptr := gep(p, i)
      if top < mem[ptr] {
        ptr2 := gep(p, i)
        top1 := mem[ptr2]
      } else {
        top1 := top
      }
      inc := i + 1
      i, top := inc, top1
    }
    return top
  }

  procedure after(mem, p, n) {
    i, top := 0, 0
    while i < n {
      v := mem[gep(p, i)]
      top1 := if top < v then v else top
      inc := i + 1
      i, top := inc, top1
    }
    return top
  }

  goal before(m, p, n) = after(m, p, n)  # => holds
}

problem congruent_counters {
  assume uninterpreted

  procedure before(mem, src, n) {
    i, j := 0, 0
    while i < n {
      mem[j] := src[i]
      inc, inc2 := i + 1, j + 1
      i, j := inc, inc2
    }
    return [mem, j]
  }

  procedure after(mem, src, n) {
    i := 0
    while i < n {
      mem[i] := src[i]
      inc := i + 1
      i := inc
    }
    return [mem, i]
  }

  goal before(m, src, n) = after(m, src, n)  # => holds
}

problem load_carried_round {
  assume integers

  procedure before(mem, n) {
    i := 1
    while i < n {
      prev := mem[i - 1]
      add := prev + mem[i]
      mem[i] := add
      i := i + 1
    }
    return mem
  }

  procedure after(mem, n) {
    i, prev := 1, mem[0]
    while i < n {
      add := prev + mem[i]
      mem[i] := add
      i, prev := i + 1, add
    }
    return mem
  }

  goal before(m, n) = after(m, n)  # => holds
}

problem strength_reduced {
  assume integers

  procedure before(mem, base, n) {
    i := 0
    while i < n {
      offset := 8 * i
      mem[base + offset] := 3 * i + 1
      i := i + 1
    }
    return mem
  }

  procedure after(mem, base, n) {
    i, ptr, value := 0, base, 1
    while i < n {
      mem[ptr] := value
      i, ptr, value := i + 1, ptr + 8, value + 3
    }
    return mem
  }

  goal before(m, base, n) = after(m, base, n)  # => holds
}

problem counter_replaced_by_a_pointer {
  assume integers

  procedure before(mem, base, n) {
    i, sum := 0, 0
    while i < n {
      sum := sum + mem[base + 4 * i]
      i := i + 1
    }
    return sum
  }

  procedure after(mem, base, n) {
    ptr, end, sum := base, base + 4 * n, 0
    while ptr < end {
      add := sum + mem[ptr]
      ptr, sum := ptr + 4, add
    }
    return sum
  }

  goal before(m, base, n) = after(m, base, n)  # => holds
}

problem counting_down {
  assume integers

  procedure before(x, n) {
    i := 0
    while i < n {
      call := step(x)
      inc := i + 1
      i, x := inc, call
    }
    return x
  }

  procedure after(x, n) {
    if n <= 0 {
      return x
    }
    left := n
    while true {
      call := step(x)
      dec := left - 1
      if dec = 0 {
        break
      }
      left, x := dec, call
    }
    return call
  }

  goal before(x, n) = after(x, n)  # => holds
}

problem cell_in_a_register {
  assume uninterpreted

  procedure before(mem, src, p, n) {
    i := 0
    while i < n {
      add := mem[p] + src[i]
      mem[p] := add
      i := i + 1
    }
    return mem
  }

  procedure after(mem, src, p, n) {
    i, promoted := 0, mem[p]
    while i < n {
      add := promoted + src[i]
      i, promoted := i + 1, add
    }
    mem[p] := promoted
    return mem
  }

  goal before(m, src, p, n) = after(m, src, p, n)  # => holds
}

problem cell_beside_the_range {
  assume integers

  procedure before(mem, n) {
    i := 0
    while i < n {
      mem[n] := mem[n] + mem[i]
      i := i + 1
    }
    return mem
  }

  procedure after(mem, n) {
    if 0 < n {
      i, promoted := 0, mem[n]
      while true {
        add := promoted + mem[i]
        inc := i + 1
        if not inc < n {
          break
        }
        i, promoted := inc, add
      }
      mem[n] := add
    }
    return mem
  }

  goal before(m, n) = after(m, n)  # => holds
}

problem nested_hoisting {
  assume uninterpreted

  procedure before(mem, rows, columns, k) {
    i := 0
    while i < rows {
      j := 0
      while j < columns {
        at := i * columns + j
        mem[at] := mem[at] * (k + 1)
        j := j + 1
      }
      i := i + 1
    }
    return mem
  }

  procedure after(mem, rows, columns, k) {
    factor := k + 1
    i := 0
    while i < rows {
      row := i * columns
      j := 0
      while j < columns {
        at := row + j
        mem[at] := mem[at] * factor
        j := j + 1
      }
      i := i + 1
    }
    return mem
  }

  goal before(m, rows, columns, k) = after(m, rows, columns, k)  # => holds
}

problem nested_rotation {
  assume uninterpreted

  procedure before(mem, rows, columns) {
    i, sum := 0, 0
    while i < rows {
      j := 0
      while j < columns {
        add := sum + mem[gep(i, j)]
        j, sum := j + 1, add
      }
      i := i + 1
    }
    return sum
  }

  procedure after(mem, rows, columns) {
    sum := 0
    if 0 < rows {
      i := 0
      while true {
        inner := sum
        if 0 < columns {
          j := 0
          while true {
            add := inner + mem[gep(i, j)]
            inc := j + 1
            if not inc < columns {
              break
            }
            j, inner := inc, add
          }
          inner := add
        }
        inc2 := i + 1
        if not inc2 < rows {
          break
        }
        i, sum := inc2, inner
      }
      sum := inner
    }
    return sum
  }

  goal before(m, rows, columns) = after(m, rows, columns)  # => holds
}

problem nested_strength_reduction {
  assume integers

  procedure before(mem, n) {
    i := 0
    while i < n {
      j := 0
      while j < i {
        mem[16 * i + j] := i - j
        j := j + 1
      }
      i := i + 1
    }
    return mem
  }

  procedure after(mem, n) {
    i, row := 0, 0
    while i < n {
      at, left := row, i
      while 0 < left {
        mem[at] := left
        at, left := at + 1, left - 1
      }
      i, row := i + 1, row + 16
    }
    return mem
  }

  goal before(m, n) = after(m, n)  # => holds
}

problem two_loops_in_a_row {
  assume uninterpreted

  procedure before(mem, n) {
    i, sum := 0, 0
    while i < n {
      i, sum := i + 1, sum + mem[i]
    }
    j := 0
    while j < n {
      mean := sum / n
      mem[j] := mem[j] - mean
      j := j + 1
    }
    return mem
  }

  procedure after(mem, n) {
    i, sum := 0, 0
    while i < n {
      i, sum := i + 1, sum + mem[i]
    }
    mean := sum / n
    if 0 < n {
      j := 0
      while true {
        mem[j] := mem[j] - mean
        inc := j + 1
        if not inc < n {
          break
        }
        j := inc
      }
    }
    return mem
  }

  goal before(m, n) = after(m, n)  # => holds
}

problem early_return_merged {
  assume uninterpreted

  procedure before(mem, p, n, key) {
    i := 0
    while i < n {
      if mem[gep(p, i)] = key {
        return i
      }
      i := i + 1
    }
    return -1
  }

  procedure after(mem, p, n, key) {
    retval := -1
    if 0 < n {
      i := 0
      while true {
        if mem[gep(p, i)] = key {
          retval := i
          break
        }
        inc := i + 1
        if not inc < n {
          break
        }
        i := inc
      }
    }
    return retval
  }

  goal before(m, p, n, key) = after(m, p, n, key)  # => holds
}

problem skip_and_stop {
  assume uninterpreted

  procedure before(mem, n, x, y) {
    i, sum := 0, 0
    while i < n {
      v := mem[i]
      i := i + 1
      if v = 0 {
        continue
      }
      if x * y < v {
        break
      }
      sum := sum + v
    }
    return sum
  }

  procedure after(mem, n, x, y) {
    limit := x * y
    i, sum := 0, 0
    while i < n {
      v := mem[i]
      sum1 := sum
      if v != 0 {
        if limit < v {
          break
        }
        sum1 := sum + v
      }
      i, sum := i + 1, sum1
    }
    return sum
  }

  goal before(m, n, x, y) = after(m, n, x, y)  # => holds
}

problem unswitched {
  assume uninterpreted

  procedure before(mem, n, mode) {
    i := 0
    while i < n {
      if mode = 0 {
        mem[i] := 0
      } else {
        mem[i] := mem[i] * mode
      }
      i := i + 1
    }
    return mem
  }

  procedure after(mem, n, mode) {
    i := 0
    if mode = 0 {
      while i < n {
        mem[i] := 0
        i := i + 1
      }
    } else {
      while i < n {
        mem[i] := mem[i] * mode
        i := i + 1
      }
    }
    return mem
  }

  goal before(m, n, mode) = after(m, n, mode)  # => holds
}

problem load_hoisted_past_a_store {
  assume integers

  procedure before(mem, q, n) {
    i := 0
    while i < n {
      step := mem[q]
      mem[i] := mem[i] + step
      i := i + 1
    }
    return mem
  }

  procedure after(mem, q, n) {
    step := mem[q]  # wrong: the loop may write this cell
    i := 0
    while i < n {
      mem[i] := mem[i] + step
      i := i + 1
    }
    return mem
  }

  goal before(m, q, n) = after(m, q, n)  # => fails
}

problem rotated_with_the_wrong_guard {
  assume integers

  procedure before(mem, n) {
    i, sum := 0, 0
    while i < n {
      i, sum := i + 1, sum + mem[i]
    }
    return sum
  }

  procedure after(mem, n) {
    lcssa := 0
    if 0 <= n {  # wrong: the guard is 0 < n
      i, sum := 0, 0
      while true {
        add := sum + mem[i]
        inc := i + 1
        if not inc < n {
          break
        }
        i, sum := inc, add
      }
      lcssa := add
    }
    return lcssa
  }

  goal before(m, n) = after(m, n)  # => fails
}

problem stale_value_at_the_exit {
  assume uninterpreted

  procedure before(mem, n) {
    i, acc := 0, 1
    while i < n {
      mul := acc * mem[i]
      i, acc := i + 1, mul
    }
    return acc
  }

  procedure after(mem, n) {
    lcssa := 1
    if 0 < n {
      i, acc := 0, 1
      while true {
        mul := acc * mem[i]
        inc := i + 1
        if not inc < n {
          break
        }
        i, acc := inc, mul
      }
      lcssa := acc  # wrong: the last value is mul
    }
    return lcssa
  }

  goal before(m, n) = after(m, n)  # => fails
}

problem wrong_stride {
  assume integers

  procedure before(mem, base, n) {
    i := 0
    while i < n {
      mem[base + 8 * i] := i
      i := i + 1
    }
    return mem
  }

  procedure after(mem, base, n) {
    i, ptr := 0, base
    while i < n {
      mem[ptr] := i
      next := ptr + 4  # wrong: the stride is 8
      i, ptr := i + 1, next
    }
    return mem
  }

  goal before(m, base, n) = after(m, base, n)  # => fails
}

problem phis_assigned_in_turn {
  assume uninterpreted

  procedure before(x, y, n) {
    i := 0
    while i < n {
      add := x + y
      i, x, y := i + 1, y, add
    }
    return x
  }

  procedure after(x, y, n) {
    i := 0
    while i < n {
      add := x + y
      y := add
      x := y  # wrong: y has already changed
      i := i + 1
    }
    return x
  }

  goal before(x, y, n) = after(x, y, n)  # => fails
}

problem hoisted_one_loop_too_far {
  assume uninterpreted

  procedure before(mem, rows, columns) {
    i := 0
    while i < rows {
      j := 0
      while j < columns {
        mem[i * columns + j] := j
        j := j + 1
      }
      i := i + 1
    }
    return mem
  }

  procedure after(mem, rows, columns) {
    i := 0
    row := i * columns  # wrong: i changes in the outer loop
    while i < rows {
      j := 0
      while j < columns {
        mem[row + j] := j
        j := j + 1
      }
      i := i + 1
    }
    return mem
  }

  goal before(m, rows, columns) = after(m, rows, columns)  # => fails
}
