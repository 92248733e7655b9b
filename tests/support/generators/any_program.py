"""Programs over every feature of the language, and copies of them with one slip.

A new feature gets a part in `_PARTS`, and a new kind of mistake a line in `_MISTYPINGS`.
"""

import re
from random import Random

from support.generators import loop_programs, procedures
from support.generators.small_documents import array_document, quantified_document, random_document

_TOKEN = re.compile(r"\w+|:=|<->|->|[<>!]=|\S")
_NAME = re.compile(r"\b(?:[a-dijkmnt-y]|row|grid|[01])\b(?!\()")
_LAWS = "assume forall x, y. x + y = y + x\nassume forall x, y, z. (x + y) + z = x + (y + z)\n"
_LONGEST_WITH_LOOPS = 400  # Each command verifies it anew.
_MISTYPINGS = [
    ("!=", ["#", "<>", "6=", "≠", "=/=", "\\neq"]),
    (":=", ["=", "<-", "==", "≔"]),
    (" = ", [" := ", " == ", " === ", " // "]),
    (" and ", [", ", "; ", " AND ", " ∧ ", " \\land "]),
    (" or ", [" v ", " OR ", " xor ", " ∨ "]),
    ("not ", ["-", "NOT ", "~", "\\neg "]),
    ("goal ", ["", "Goal ", "assert ", "prove ", "φ := "]),
    ("assume ", ["", "Assume ", "requires ", "1. "]),
    ("return ", ["", "assert ", "Return "]),
    ("forall ", ["∀", "for all ", "Forall "]),
    (". ", [" :: ", ": ", " "]),
    ("cons", ["Cons", "head"]),
    ("integers", ["integer", "Int", "ints", "reals", "integers and p"]),
    (" % ", [" mod ", "\n% ", " // "]),
    (" - ", [" -- ", "\n-", " − ", " - -"]),
    ("while ", ["While ", "until ", "if ", "while (", "do "]),
    ("invariant ", ["", "inv ", "ensures ", "assume ", "loop_invariant "]),
    ("ensures ", ["", "ensure ", "invariant ", "goal "]),
    ("result", ["\\result", "Result", "return", "old(result)"]),
    ("repeat ", ["while ", "for "]),
    ("\n", [" # a remark\n", " --- UNSAT\n", " #SAT\n", "\r\n", ",\n", " ", "\n\n"]),
]


def _with_one_operand_changed(random, text):
    old = random.choice(list(_NAME.finditer(text)))
    return text[: old.start()] + random.choice(_NAME.findall(text)) + text[old.end() :]


def _two_procedures(random):
    """With branches, loops, rows and grids. The second is the first, but for one operand."""
    gives_formula = random.random() < 0.2
    callee = procedures.written("inner", procedures.Maker(random.random(), False).procedure())
    uses = "inner" if random.random() < 0.3 else None
    steps = procedures.Maker(random.random(), gives_formula, uses).procedure()
    one, other = (procedures.written(name, steps) for name in ("one", "other"))
    header, _, body = other.partition("\n")
    sides = [procedures.text_of(procedures.call(name)) for name in ("one", "other")]
    goal = (
        random.choice(["", "", "a != b -> "])
        + f"({(' <-> ' if gives_formula else ' = ').join(sides)})"
    )
    other = f"{header}\n{_with_one_operand_changed(random, body)}"
    return callee * bool(uses) + one + other + f"goal {goal}\n"


def _two_array_procedures(random):
    """Loads and stores at indices that may be equal, and the same with two steps exchanged."""

    def cell():
        return f"m[{random.choice(['i', 'j', 't', '0', 'm[i]'])}]"

    forms = ["{} := t", "{} := f({})", "t := {}", "{} := {} + t", "if i = j {{ {} := j }}"]
    steps = [form.format(cell(), cell()) for form in random.choices(forms, k=random.randint(2, 4))]
    result = random.choice(["m", "t", "[t, m]", cell()])
    other = steps.copy()
    other[:2] = other[1::-1]
    bodies = [
        "".join(f"  {step}\n" for step in [*each, f"return {result}"]) for each in (steps, other)
    ]
    if random.random() < 0.5:
        bodies[1] = _with_one_operand_changed(random, bodies[0])
    texts = [
        f"procedure {name}(m, i, j, t) {{\n{body}}}\n"
        for name, body in zip("pq", bodies, strict=True)
    ]
    return "".join(texts) + "goal p(a, u, v, w) = q(a, u, v, w)\n"


def _two_chains(random):
    """Single assignments, as `let`s or as assumptions."""
    line = random.choice(["let {} := {}\n", "assume {} = {}\n"])
    forms = ["f({})", "{} + {}", "m[{} := {}]", "{}[{}]", "if {} < {} then {} else {}", "[{}, {}]"]
    names, lines = ["a", "b", "0"], []
    for at in range(random.randint(1, 5)):
        lines.append(
            line.format(f"s{at}", random.choice(forms).format(*random.choices(names, k=4)))
        )
        names.append(f"s{at}")
    other = "".join(lines).replace("s", "r").replace("arrume", "assume").replace("elre", "else")
    other = _with_one_operand_changed(random, other) if _NAME.search(other) else other
    last = len(lines) - 1
    return _LAWS * (random.random() < 0.3) + "".join(lines) + other + f"goal s{last} = r{last}\n"


def _abbreviations(random):
    claim = random.choice(["goal", "expect sat", "expect unsat"])
    sides = random.choices(
        ["twice(a)", "f^2(a)", "f³(b)", "twice^2(b)", "pair", "m⟨a ◁ b⟩[a]"], k=2
    )
    lets = "let twice(v) := f(f(v))\nlet pair := [a, twice(b)]\nlet same(u, v) := u = v\n"
    return f"{lets}assume given: a = b\n{claim} wanted: same({', '.join(sides)})\n"


def _arithmetic(random):
    """Signs and numerals under each meaning or none, also by way of a `let` and a procedure."""
    meaning = random.choice(["integers", "integers", "reals", "uninterpreted", ""])
    leaves = ["x", "y", "x", "y", "0", "1", "-1", "3", *["0.5", "-2.50"] * (meaning != "integers")]
    forms = ["{} + {}", "{} - {}", "-({})", "2 * {}", "({}) / 2", "f({})", "m[{}]", "gap({}, {})"]
    forms += ["({}) % 3"] * (meaning != "reals")

    def term(depth):
        if depth == 0 or random.random() < 0.3:
            return random.choice(leaves)
        return random.choice(forms).format(term(depth - 1), term(depth - 1))

    def formula():
        return f"{term(2)} {random.choice(['=', '!=', '<', '<=', '>', '>='])} {term(2)}"

    return (
        f"assume {random.choice(['', 'signs: '])}{meaning}\n" * bool(meaning)
        + "procedure gap(u, v) {\n  d := u - v\n  if d < 0 { d := -d }\n  return d\n}\n"
        + f"let side := {term(2)}\nassume {formula()}\ngoal {formula()} -> side <= {term(1)}\n"
        + f"{random.choice(['goal', 'expect sat', 'expect unsat'])} {formula()} and {formula()}\n"
    )


def _contracts_and_loops(random):
    """Some have their clauses on the head's line, and some have other signs or none stated."""
    text = ""
    while not 0 < len(text) <= _LONGEST_WITH_LOOPS:
        text = loop_programs.random_program(random.randrange(10**6)).text
    if random.random() < 0.3:
        text = re.sub(r"\n *(?=requires|ensures|invariant|decreases|\{)", " ", text)
    meaning = random.choice([*["assume integers\n"] * 4, "assume uninterpreted\n", ""])
    return text.replace("assume integers\n", meaning)


_PARTS = [
    lambda random: random_document(random.random()),
    lambda random: array_document(random.random()),
    lambda random: quantified_document(random.random()),
    _two_procedures,
    _two_array_procedures,
    _two_chains,
    _abbreviations,
    _arithmetic,
    _contracts_and_loops,
]


def any_program(seed):
    """The seeds take the parts in turn. Some are in a block, beside another."""
    random = Random(seed)
    text = _PARTS[seed % len(_PARTS)](random)
    if random.random() < 0.7:
        return text
    blocks = [text, random.choice(_PARTS)(random)]
    indented = ["".join(f"  {line}\n" for line in block.splitlines()) for block in blocks]
    return "".join(f"# Part {n}\nproblem part{n} {{\n{each}}}\n" for n, each in enumerate(indented))


def with_a_slip(text, seed):
    """As a person might mistype it, paste it from elsewhere, or not have finished it."""
    random = Random(seed)
    old, news = random.choice([each for each in _MISTYPINGS if each[0] in text])
    if random.random() < 0.5:
        at = random.choice([found.start() for found in re.finditer(re.escape(old), text)])
        return text[:at] + random.choice(news) + text[at + len(old) :]
    tokens = list(_TOKEN.finditer(text))
    token = random.choice(tokens)
    if random.random() < 0.2:
        return text[: token.end()] + text[text.index("\n", token.end()) :]
    new = random.choice(["", f"{token[0]} {token[0]}", random.choice(tokens)[0]])
    return text[: token.start()] + new + text[token.end() :]
