"""Kernels before and after changes that compilers make, as pairs of procedures."""

import random

_VARIABLES = [f"v{n}" for n in range(6)]

# Steps that do the same. a to f are variables, p to r are places in the memory m, and n counts.
CHANGES = {
    "merged conditions": (
        "if {a} < {b} {{ \n if {c} < {d} {{ \n {e} := g({e}, {f}) \n }} \n }}",
        "{e} := if {a} < {b} and {c} < {d} then g({e}, {f}) else {e}",
    ),
    "sunk code": (
        "{c} := if {a} < {b} then g(h({d}), {e}) else g(h({f}), {e})",
        "{c} := g(h(if {a} < {b} then {d} else {f}), {e})",
    ),
    "negated conditions": (
        "{c} := if not ({a} < {b} or {d} < {e}) then h({c}) else {f}",
        "{c} := if not {d} < {e} and not {a} < {b} then h({c}) else {f}",
    ),
    "threaded jumps": (
        "t := if {a} < {b} then 1 else 0 \n {c} := if t != 0 then g({c}, {d}) else h({e})",
        "{c} := if {a} < {b} then g({c}, {d}) else h({e})",
    ),
    "propagated equalities": (
        "{c} := if {a} = {b} then g({a}, {c}) else h({d})",
        "{c} := if {b} != {a} then h({d}) else g({b}, {c})",
    ),
    "sunk stores": (
        "if m[{p}] < {a} {{ \n m[{q}] := g({b}, {c}) \n }} else {{ \n m[{q}] := g({d}, {c}) \n }}",
        "m[{q}] := g(if m[{p}] < {a} then {b} else {d}, {c})",
    ),
    "dead stores": (
        "m[{p}] := {a} \n if {b} < {c} {{ \n m[{q}] := {d} \n }} \n m[{p}] := h(m[{r}])",
        "if {b} < {c} {{ \n m[{q}] := {d} \n }} \n m[{p}] := h(m[{r}])",
    ),
    "swaps": (
        "i, j := g({a}, {n}), g({b}, {n}) \n t := m[i] \n m[i] := m[j] \n m[j] := t",
        "i, j := g({a}, {n}), g({b}, {n}) \n t := m[j] \n m[j] := m[i] \n m[i] := t",
    ),
}


def kernel(changes, seed, slip=None):
    """A goal that holds, unless the optimised step numbered `slip` has one operand changed."""
    choose = random.Random(seed)
    bodies = [[], []]
    for number, change in enumerate(changes):
        names = dict(zip("abcdef", choose.sample(_VARIABLES, 6), strict=True))
        names.update(zip("pqr", choose.sample(range(8), 3), strict=True))
        names["n"] = number
        before, after = CHANGES[change]
        bodies[0].append(before.format(**names))
        if number == slip:
            names["b"] = "other"
        bodies[1].append(after.format(**names))
    parameters = ", ".join(["m", *_VARIABLES])
    result = "m"
    for variable in _VARIABLES:
        result = f"g({result}, {variable})"
    procedures = [
        "\n".join([f"procedure {name}({parameters}) {{", *body, f"return {result}", "}"])
        for name, body in zip(("source", "optimised"), bodies, strict=True)
    ]
    return "\n".join([*procedures, f"goal source({parameters}) = optimised({parameters})\n"])
