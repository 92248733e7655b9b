# Compiled by mypyc.
"""The values of terms in a few made-up interpretations, as if a program were run on test inputs.

A function is a hash of its arguments. Terms that are always equal get the same *samples*, one for
each run, and few others do.
"""

from typing import Final

from mypy_extensions import i64

from cclsp.logic.terms import AND, DISTINCT, IMPLIES, ITE, NOT, OR, TermManager, mix

RUNS: Final = 40


def some_value(seed: i64, run: i64, is_formula: bool) -> i64:
    """A made-up value. Every other run favours small ones, so that equations are sometimes true."""
    code = mix(mix(seed, run), run)
    if is_formula or (run & 1 and code & 4):
        return code >> 3 & 1
    if run & 1 and code & 3 == 0:
        return code >> 3 & 15
    return code


def arbitrary(name: i64, is_formula: bool, parts: list[list[int]]) -> list[int]:
    """The samples of an unknown function, given those of its arguments."""
    samples: list[int] = []
    seed = mix(1, name)
    for run in range(i64(RUNS)):
        code = seed
        for part in parts:
            code = mix(code, part[run])
        samples.append(some_value(code, run, is_formula))
    return samples


def evaluate(manager: TermManager, term: i64, parts: list[list[int]]) -> list[int]:
    if manager.head(term) >= 0:
        return arbitrary(manager.head(term), manager.is_formula(term), parts)
    kind = manager.kind(term)
    first = parts[0]
    if kind == NOT:
        return [1 - each for each in first]
    if kind in (AND, OR):
        for part in parts[1:]:
            first = [x & y if kind == AND else x | y for x, y in zip(first, part, strict=True)]
        return first
    if kind == ITE:
        return [parts[1 if first[run] else 2][run] for run in range(RUNS)]
    if kind == IMPLIES:
        return [1 if first[run] <= parts[1][run] else 0 for run in range(RUNS)]
    if kind == DISTINCT:
        return [1 if len({part[run] for part in parts}) == len(parts) else 0 for run in range(RUNS)]
    return [1 if first[run] == parts[1][run] else 0 for run in range(RUNS)]
