procedure through_memory(stack, top, x, y) {
  stack[top] := x
  first := stack[top]
  stack[top] := y
  second := stack[top]
  stack[top] := combine(first, second)
  return [stack, inc(top)]
}

procedure in_registers(stack, top, x, y) {
  r := combine(x, y)
  after := inc(top)
  stack[top] := r
  return [stack, after]
}

goal through_memory(s, sp, a, b) = in_registers(s, sp, a, b)
