"""Hard claims of every kind. The tests use these too."""

import random
from itertools import combinations

_ENDLESS = [
    "assume forall x, y, z. x < y and y < z -> x < z",
    "assume forall x. x < s(x) and not x < x",
]
_GROUP = [
    "assume forall x, y, z. (x * y) * z = x * (y * z)",
    "assume forall x. e * x = x and inv(x) * x = e",
]


def _pigeons(holes: int) -> list[str]:
    """One too many to fit. Without the first formula, they do."""
    facts = [" or ".join(f"in_{p}_{h}" for h in range(holes)) for p in range(holes + 1)]
    return facts + [
        f"not (in_{p}_{h} and in_{q}_{h})"
        for p, q in combinations(range(holes + 1), 2)
        for h in range(holes)
    ]


def _all_of(facts: list[str]) -> str:
    return " and\n".join(f"({fact})" for fact in facts)


def _assumed(facts: list[str]) -> list[str]:
    return [f"assume {fact}" for fact in facts]


def _stores(count: int) -> list[str]:
    """The same writes in two orders."""
    shuffled = random.Random(1).sample(range(count), count)
    one, other = ("".join(f"[i{n} := v{n}]" for n in each) for each in (range(count), shuffled))
    indices = ", ".join(f"i{n}" for n in range(count))
    return [f"assume distinct({indices})", f"goal m{one} = m{other}"]


def hard_claims(holes: int) -> dict[str, tuple[list[str], str]]:
    """Each with the status that its claims have."""
    first, *rest = pigeons = _pigeons(holes)
    computed = ["assume u = g(a)", "assume v = g(b)", "assume x = h(u)", "assume y = h(w)"]
    spare = [f"assume spare{n} = g(c{n})" for n in range(2_000)]
    fewer = _pigeons(holes - 2)
    shuffled = [random.Random(seed).sample(fewer, len(fewer)) for seed in range(20)]
    return {
        "holds": ([*_assumed(rest), f"goal not ({first})"], "holds"),
        "holds, among many assumptions": (
            [*spare, *_assumed(rest), f"goal not ({first})"],
            "holds",
        ),
        "twenty of middling difficulty": (
            [f"expect unsat {_all_of(each)}" for each in shuffled],
            "holds",
        ),
        "fails, being false by itself": (["assume a = b", f"goal {_all_of(pigeons)}"], "fails"),
        "fails in its second part": (
            [*_assumed(rest), f"goal not ({first}) and a + b = b + a"],
            "fails",
        ),
        "fails, and is located": (
            [*computed, *_assumed(rest), f"assume a != b -> {first}", "goal x = y"],
            "fails",
        ),
        "vacuous": ([*_assumed(pigeons), "goal a = b"], "vacuous"),
        "out of time": ([f"expect unsat {_all_of(_pigeons(12))}"], "unknown"),
        "quantified, holds": ([*_GROUP, "goal inv(a * b) = inv(b) * inv(a)"], "holds"),
        "quantified, undecided": ([*_ENDLESS, "goal a < b"], "unknown"),
        "arrays": (_stores(3 * holes**2), "holds"),
    }
