"""Small random kernels beside optimised versions, and an independent reading of them for Z3."""

import random
import re

import z3

_INPUTS = ["v0", "v1", "v2", "v3"]


def kernel(seed, as_procedures):
    """The optimiser forwards loads, negates conditions, swaps sums and sinks calls past an `if`."""
    chance = random.Random(seed)
    sides = {"a": [], "b": []}

    def emit(side, kind, body):
        name = f"{kind}{len(sides[side])}_{side}"
        sides[side].append((name, body))
        return name

    values = [(name, name) for name in _INPUTS]
    memory, stored = ("mem", "mem"), {}
    for _ in range(10):
        (x, x2), (y, y2), (z, z2) = values[-1], *chance.sample(values[:-1], 2)
        index, step = chance.randrange(3), chance.randrange(5)
        if step == 0:
            memory = (
                emit("a", "m", f"{memory[0]}[{index} := {x}]"),
                emit("b", "m", f"{memory[1]}[{index} := {x2}]"),
            )
            stored[index] = x2
            new = emit("a", "t", f"mix({x}, {y})"), emit("b", "t", f"mix({x2}, {y2})")
        elif step == 1:
            old = emit("a", "t", f"{memory[0]}[{index}]")
            old2 = stored.get(index) or emit("b", "t", f"mem[{index}]")
            new = emit("a", "t", f"mix({old}, {x})"), emit("b", "t", f"mix({old2}, {x2})")
        elif step == 2:
            new = emit("a", "t", f"{x} + {y}"), emit("b", "t", f"{y2} + {x2}")
        elif step == 3:
            test, test2 = emit("a", "c", f"{x} < {y}"), emit("b", "c", f"not {x2} < {y2}")
            new = (
                emit("a", "t", f"if {test} then {x} else {z}"),
                emit("b", "t", f"if {test2} then {z2} else {x2}"),
            )
        else:
            test, test2 = emit("a", "c", f"{z} < {y}"), emit("b", "c", f"{z2} < {y2}")
            then, otherwise = emit("a", "t", f"rot({x})"), emit("a", "t", f"rot({y})")
            chosen = emit("b", "t", f"if {test2} then {x2} else {y2}")
            new = (
                emit("a", "t", f"if {test} then {then} else {otherwise}"),
                emit("b", "t", f"rot({chosen})"),
            )
        values.append(new)
    lines = ["assume forall x, y. x + y = y + x"]
    for at, (side, steps) in enumerate(sides.items()):
        if as_procedures:
            body = [f"  {name} := {term}" for name, term in steps]
            result = f"  return [{values[-1][at]}, {memory[at]}]"
            lines += [f"procedure {side}(mem) {{", *body, result, "}"]
        else:
            lines += [
                f"assume {name} {'<->' if name[0] == 'c' else '='} {term}" for name, term in steps
            ]
    equations = f"{values[-1][0]} = {values[-1][1]} and {memory[0]} = {memory[1]}"
    return "\n".join([*lines, f"goal {'a(mem) = b(mem)' if as_procedures else equations}", ""])


def as_z3_goal(text):
    """Of a `kernel`, changed or not. Sorting its operands makes `+` commutative and no more."""
    number = z3.IntSort()
    plus, mix = (z3.Function(name, number, number, number) for name in ("plus", "mix"))
    less, rot = (
        z3.Function("less", number, number, z3.BoolSort()),
        z3.Function("rot", number, number),
    )
    known = {"mem": z3.Array("mem", number, number)} | {name: z3.Int(name) for name in _INPUTS}
    known |= {str(index): z3.IntVal(index) for index in range(3)}
    forms = {
        r"(\w+)\[(\w+) := (\w+)\]": z3.Store,
        r"(\w+)\[(\w+)\]": z3.Select,
        r"mix\((\w+), (\w+)\)": mix,
        r"rot\((\w+)\)": rot,
        r"(\w+) \+ (\w+)": lambda x, y: z3.If(x < y, plus(x, y), plus(y, x)),
        r"(\w+) < (\w+)": less,
        r"not (\w+) < (\w+)": lambda x, y: z3.Not(less(x, y)),
        r"if (\w+) then (\w+) else (\w+)": z3.If,
    }
    for name, body in re.findall(r"^(?:assume| ) (\w+) (?::=|=|<->) (.*)", text, re.MULTILINE):
        for form, meaning in forms.items():
            if match := re.fullmatch(form, body):
                known[name] = meaning(*(known[operand] for operand in match.groups()))
    results = re.findall(r"return \[(\w+), (\w+)\]", text)
    pairs = (
        zip(*results, strict=True)
        if results
        else re.findall(r"(\w+) = (\w+)", text.splitlines()[-1])
    )
    return z3.And([known[one] == known[other] for one, other in pairs])
