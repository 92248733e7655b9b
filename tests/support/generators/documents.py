"""Random sound documents, made together with their meaning and with no help from the reader.

A formula is made as a tree, and written with only the parentheses that the table in
docs/language.md calls for. A `let` is expanded by plain substitution.
"""

import random
from typing import NamedTuple

IFF, IMPLIES, OR, AND, NOT, COMPARISON, CONDITIONAL, SUM, PRODUCT, PRIMARY = range(10)
SPELLINGS = {
    "<->": ["<->", "<=>", "↔", "⇔"],
    "->": ["->", "=>", "==>", "→", "⇒", "⟹"],
    "or": ["or", "|", "||", "∨", "\\/"],
    "and": ["and", "&", "&&", "∧", "/\\"],
    "not": ["not", "!", "~", "¬"],
    "=": ["=", "==", "≈"],
    "!=": ["!=", "≠", "≉"],
    "<=": ["<=", "≤"],
    ">=": [">=", "≥"],
    "-": ["-", "−"],
    "forall": ["forall", "∀"],
    "true": ["true", "⊤"],
    "false": ["false", "⊥"],
}
RELATIONS = {
    "=": lambda a, b: ("=", a, b),
    "!=": lambda a, b: ("not", ("=", a, b)),
    "<": lambda a, b: ("<", a, b),
    "<=": lambda a, b: ("<=", a, b),
    ">": lambda a, b: ("<", b, a),
    ">=": lambda a, b: ("<=", b, a),
}
# For each sort, a name's arguments and what it stands for. `t` is a term and `f` a formula.
FREE_NAMES = {
    "t": {
        "a": "",
        "b'": "",
        "é₁": "",
        "f": "t",
        "g": "tt",
        "cons": "tt",
        "car": "t",
        "select": "tt",
    },
    "f": {"p": "", "q": "", "r": "t", "atom": "t"},
}


class Written(NamedTuple):
    words: list
    strength: int
    tree: tuple


def substitute(tree, values):
    return values.get(tree[0]) or (tree[0], *(substitute(each, values) for each in tree[1:]))


class Document:
    """`expected` has the keyword, the block's path and the tree of each assumption and claim."""

    def __init__(self, seed, untidy=True):
        self.random = random.Random(seed)
        self.untidy = untidy
        self.line_end = self.random.choice(["\n", "\r\n", "\r"]) if untidy else "\n"
        self.count = 0
        names = {
            name: (sort, arguments, lambda *trees, name=name: (name, *trees))
            for sort, each in FREE_NAMES.items()
            for name, arguments in each.items()
        }
        self.text, self.expected = self._block((), names)

    def _block(self, path, names):
        choose = self.random
        names = dict(names)
        pieces = [(self._line(self._let(names)), []) for _ in range(choose.randrange(3))]
        for _ in range(choose.randrange(1, 5)):
            if len(path) < 2 and choose.random() < 0.25:
                self.count += 1
                name = f"block{self.count}"
                text, expected = self._block((*path, name), names)
                pieces.append(
                    (self._line(["problem", name, "{"]) + text + self._line("}"), expected)
                )
            else:
                keyword, words, tree = self._stated(names)
                pieces.append((self._line(words), [(keyword, path, tree)]))
        choose.shuffle(pieces)
        return "".join(text for text, _ in pieces), [e for _, each in pieces for e in each]

    def _let(self, names):
        self.count += 1
        name, sort = f"d{self.count}", self.random.choice("tf")
        sorts = "".join(self.random.choices("ttf", k=self.random.randrange(3)))
        parameters = ["u", "v"][: len(sorts)]
        local = {p: (s, "", lambda p=p: ("$" + p,)) for p, s in zip(parameters, sorts, strict=True)}
        body = self._make(sort, names | local, self.random.randrange(3))
        slots = ["$" + each for each in parameters]
        names[name] = (
            sort,
            sorts,
            lambda *trees: substitute(body.tree, dict(zip(slots, trees, strict=True))),
        )
        listed = ["(", *" , ".join(parameters).split(), ")"] if parameters else []
        return ["let", name, *listed, ":=", *body.words]

    def _stated(self, names):
        choose = self.random
        keyword = choose.choice(["assume", "assume", "goal", "goal", "expect sat", "expect unsat"])
        words = keyword.split() + ["label", ":"] * (choose.random() < 0.2)
        if keyword == "goal" and choose.random() < 0.3:
            words += ["forall", "a", ",", "w", "."]
            names = names | {name: ("t", "", lambda name=name: ("?" + name,)) for name in "aw"}
        formula = self._make("f", names, choose.randrange(4))
        return keyword, words + formula.words + [";"] * (choose.random() < 0.1), formula.tree

    def _make(self, sort, names, depth, least=IFF):
        maker = self._name if depth <= 0 or self.random.random() < 0.3 else None
        maker = maker or (self._term if sort == "t" else self._formula)
        made = maker(sort, names, depth - 1)
        if made.strength < least or self.random.random() < 0.05:
            return Written(["(", *made.words, ")"], PRIMARY, made.tree)
        return made

    def _name(self, sort, names, depth):
        fitting = [
            n for n, (s, sorts, _) in names.items() if s == sort and (depth > -2 or not sorts)
        ]
        name = self.random.choice(fitting + fitting[-2:] * 2)
        _, sorts, build = names[name]
        arguments = [self._make(each, names, depth) for each in sorts]
        words = ["(", *_joined(arguments, ","), ")"] if arguments else []
        if (sort, sorts) == ("t", "t") and self.random.random() < 0.3:
            times, tree = self.random.randrange(3), arguments[0].tree
            for _ in range(times):
                tree = build(tree)
            exponent = self.random.choice([["^", str(times)], ["⁰¹²"[times]]])
            return Written([name, *exponent, *words], PRIMARY, tree)
        return Written([name, *words], PRIMARY, build(*_trees(arguments)))

    def _term(self, _, names, depth):
        form = self.random.choice(["+", "-", "*", "/", "if", "list", "numeral", "read", "write"])
        if form == "numeral":
            numeral = self.random.choice(["0", "1", "007"])
            return Written([numeral], PRIMARY, (str(int(numeral)),))
        if form == "list":
            items = [self._make("t", names, depth) for _ in range(self.random.randrange(3))]
            tree = ("[]",)
            for item in reversed(items):
                tree = ("cons", item.tree, tree)
            return Written(["[", *_joined(items, ","), "]"], PRIMARY, tree)
        if form in ("read", "write"):
            array = self._make("t", names, depth, PRIMARY)
            parts = [self._make("t", names, depth) for _ in range(1 + (form == "write"))]
            opener, sign, closer = self.random.choice([["[", ":=", "]"], "⟨◁⟩"][: len(parts)])
            words = [*array.words, opener, *_joined(parts, sign), closer]
            head = "select" if form == "read" else "store"
            return Written(words, PRIMARY, (head, array.tree, *_trees(parts)))
        if form == "if":
            test = self._make("f", names, depth)
            then, otherwise = (self._make("t", names, depth, CONDITIONAL) for _ in range(2))
            words = ["if", *test.words, "then", *then.words, "else", *otherwise.words]
            return Written(words, CONDITIONAL, ("if", test.tree, then.tree, otherwise.tree))
        strength = SUM if form in "+-" else PRODUCT
        parts = [self._make("t", names, depth, least) for least in (strength, strength + 1)]
        return Written(_joined(parts, form), strength, (form, *_trees(parts)))

    def _formula(self, _, names, depth):
        choose = self.random
        form = choose.choice(["<->", "->", "or", "and", "not", "=", "=", "=", "distinct", "truth"])
        count = choose.choice([2, 2, 3])
        if form == "truth":
            truth = choose.choice(["true", "false"])
            return Written([truth], PRIMARY, (truth,))
        if form == "not":
            part = self._make("f", names, depth, NOT)
            return Written(["not", *part.words], NOT, ("not", part.tree))
        if form == "distinct":
            parts = [self._make("t", names, depth) for _ in range(count)]
            return Written([form, "(", *_joined(parts, ","), ")"], PRIMARY, (form, *_trees(parts)))
        if form == "=":
            left = self._make("t", names, depth, CONDITIONAL)
            words, links = list(left.words), []
            for relation in choose.choices(["=", "=", *RELATIONS], k=count - 1):
                right = self._make("t", names, depth, CONDITIONAL)
                words += [relation, *right.words]
                links.append(RELATIONS[relation](left.tree, right.tree))
                left = right
            return Written(words, COMPARISON, ("and", *links) if links[1:] else links[0])
        strength, operands = {
            "<->": (IFF, [IFF, IMPLIES]),
            "->": (IMPLIES, [OR, IMPLIES]),
            "or": (OR, [AND] * count),
            "and": (AND, [NOT] * count),
        }[form]
        parts = [self._make("f", names, depth, least) for least in operands]
        return Written(_joined(parts, form), strength, (form, *_trees(parts)))

    def _line(self, words):
        choose = self.random
        if not self.untidy:
            return " ".join(words) + "\n"
        binary = {"<->", "->", "or", "and", *RELATIONS, *"+-*/", "then", "else"}
        text, brackets = choose.choice(["", " ", "\t", "     "]), 0
        for word, following in zip(words, [*words[1:], None], strict=True):
            text += choose.choice(SPELLINGS.get(word, [word]))
            brackets += (word in "([⟨") - (word in ")]⟩")
            if following is None:
                break
            if (brackets or word in binary or following in binary) and choose.random() < 0.05:
                text += self._end_of_line() + " " * choose.randrange(9)
            elif not ({word, following} & set("()[],") and choose.random() < 0.6):
                text += choose.choice([" ", " ", " ", "  ", "\t", "\xa0", " \u200b"])
        return text + self._end_of_line()

    def _end_of_line(self):
        """With comments and blank lines."""
        endings = ["", "", "", "", " ", " # one note", " // two notes (", "      # goal }"]
        count = self.random.choice([1, 1, 1, 1, 2, 4])
        return "".join(self.random.choice(endings) + self.line_end for _ in range(count))


def _trees(parts):
    return [part.tree for part in parts]


def _joined(parts, separator):
    return [word for part in parts for word in (separator, *part.words)][1:]
