"""Reads a proof from its printed lines alone, as a sceptical student would.

Each step gives an obligation: its conclusion must follow from just the reasons that it names, and
each reason from just the place that it cites.
"""

import re
from typing import NamedTuple

from cclsp.logic.numbers import meaning_named
from cclsp.logic.printing import UNLIMITED, show
from cclsp.program.build import read_program
from support.generators.problems import z3_satisfiable

_CITATION = re.compile(
    r" (?:by (\(\d+\))|\((?:\w+, )?"
    r"(line \d+|case [\d.]+|supposed|choice of \w+(?:(?:,| and) \w+)*|\w+ axiom|numerals differ)\))"
    r"(?:, | and |$)"
)
_SOURCE = re.compile(
    r"by (?:what is left of )?(?:\w+ \((line \d+)\)|(line \d+|case [\d.]+|\(\d+\)|choice of .*))"
)
_NO_SOURCE = re.compile(
    r"|trivially|by (congruence|substitution|evaluating the if|equal branches|swapping the branches"
    r"|moving the if inside|the (axiom|rule).*|taking .*|read over write.*)"
)
_LAWS = re.compile(
    r"by (?:[a-z ]+ivity of \S+|arithmetic|(?:rounding to|counting the) integers|antisymmetry"
    r"|trichotomy|the definition of /(?: and %)?) \((.*)\)"
)
_MEANING = "true or true"  # What a meaning's line stands for. All obligations are put under it.
_REASON = r"(?:by|from|since) .*|trivially"


class _Node(NamedTuple):
    text: str
    children: list


def _tree(lines):
    """Lines by their indentation, with reasons that were wrapped put back on one line."""
    root = _Node("", [])
    path = [(-1, root)]
    lines = iter(lines)
    for line in lines:
        text = line.text
        if text.endswith((" since", " but")):
            while (item := next(lines).text).endswith((",", " and")):
                text += f" {item}"
            text += f" {item}"
        text = re.sub(r" \(by (\(\d+\))\)", r" by \1", _without_bindings(text))
        while path[-1][0] >= line.indent:
            path.pop()
        path[-1][1].children.append(node := _Node(text, []))
        path.append((line.indent, node))
    return root.children


def _without_bindings(text):
    """A reason must follow from the whole of the formula that it is an instance of."""
    while found := re.search(r", with \w+ := ", text):
        end, depth = found.end(), 0
        while depth or not re.match(r"\)|, since|\.?$", text[end:]):
            depth += (text[end] in "([") - (text[end] in ")]")
            end += 1
        text = text[: found.start()] + text[end:]
    return text


def _all(formulas):
    return " and ".join(f"({formula})" for formula in formulas) or "true"


class _Reader:
    """`known` gives what each citation stands for, at one place in the proof."""

    def __init__(self):
        self.obligations = []

    def require(self, reasons, conclusion):
        self.obligations.append(f"{_all(reasons)} -> ({conclusion})")
        return conclusion

    def argument(self, nodes, known):
        """The formula that the lines establish."""
        known, nodes = dict(known), list(nodes)
        while lemma := re.fullmatch(r"(\(\d+\)) (.*)", nodes[0].text):
            assert lemma[1] not in known
            known[lemma[1]] = self.lemma(lemma[2], nodes.pop(0).children, known)
        if nodes[0].text == "Then:":
            del nodes[0]
        first, *rest = nodes
        opening = r"Suppose(?:, for a contradiction, that)? (.*?)(?: \(otherwise .*\))?\."
        if supposed := re.fullmatch(opening, first.text):
            supposition = _all(supposed[1].split("; and "))
            known["supposed"] = _all([known["supposed"], supposition])
            return f"({supposition}) -> ({self.argument(rest, known)})"
        if first.text.startswith("By extensionality"):
            return self.naming(first.text, rest, known)
        if first.text.startswith(("To show", "Let ", "Since ")):
            return self.choice(first.text, rest, known)
        if first.text.startswith(("There are", "Either")):
            return self.cases(first.text, rest, known)
        if first.text.startswith("Add up"):
            return self.sum(first, rest, known)
        if first.text.startswith("  "):
            return self.chain(first.text.strip(), rest, known)
        assert not rest
        return self.sentence(first.text, first.children, known)

    def lemma(self, text, children, known):
        if not text.endswith(":"):
            return self.sentence(text, children, known)
        stated = text[:-1].replace("a contradiction", "false")
        return self.require([self.argument(children, known)], stated)

    def naming(self, text, nodes, known):
        since = re.fullmatch(r"By extensionality, since (.*), they differ at some index\.", text)
        (differ,) = self.mentions(since[1], [], known)
        name, fact = re.fullmatch(r"Call it (\w+), so that (.*)\.", nodes[0].text).groups()
        self.require([" != ".join(f"({side})[{name}]" for side in differ.split(" != "))], fact)
        result = self.argument(nodes[1:], known | {f"choice of {name}": fact})
        assert not re.search(rf"\b{name}\b", " ".join([result, *known.values()]))
        return result

    def choice(self, text, nodes, known):
        shown = re.fullmatch(r"To show (.*), take any (.*)\.", text)
        since = re.fullmatch(r"Since (.*), there is an (?:example|exception)\.", text)
        inside = known
        if since:
            called = re.fullmatch(r"Call (?:it|its values) (.*?), so that (.*)\.", nodes[0].text)
            listed, nodes = called[1], nodes[1:]
            exists = f"exists {listed.replace(' and', ',')}. {called[2]}"
            self.require(self.mentions(since[1], [], known), exists)
            inside = known | {f"choice of {listed}": called[2]}
        else:
            listed = shown[2] if shown else re.fullmatch(r"Let (.*) be any values?\.", text)[1]
        names = listed.replace(" and", ",")
        result = self.argument(nodes, inside)
        if shown:
            result = self.require([f"forall {names}. {result}"], shown[1])
        outside = " ".join([result * bool(since), *known.values()])
        assert not re.search(rf"\b({names.replace(', ', '|')})\b", outside)
        return result

    def cases(self, heading, nodes, known):
        options, results = [], []
        for node in nodes:
            case = re.fullmatch(r"Case ([\d.]+): (.*?)\.( That is what we want\.)?", node.text)
            options.append(f"({case[2]})")
            inside = known | {f"case {case[1]}": case[2]}
            results.append(f"({case[2] if case[3] else self.argument(node.children, inside)})")
        basis = re.fullmatch(rf"There are {len(nodes)} cases, (.*)\.|Either .*", heading)[1]
        self.require(self.reasons(basis or "", [], known), " or ".join(options))
        return " or ".join(results)

    def chain(self, start, nodes, known):
        term, sign = start, nodes[0].text.split()[0]
        for node in nodes:
            if but := re.fullmatch(r"But (.*): a contradiction\.", node.text):
                assert node is nodes[-1]
                denial = self.mentions(but[1], [], known)
                return self.require([f"({start}) {sign} ({term})", *denial], "false")
            link = re.fullmatch(rf"{sign} (.*?)   +({_REASON})", node.text)
            self.require(
                self.reasons(link[2], node.children, known), f"({term}) {sign} ({link[1]})"
            )
            term = link[1]
        return f"({start}) {sign} ({term})"

    def sum(self, heading, nodes, known):
        line = re.fullmatch(
            r"Add up, as (?:integers|reals) \((?:\w+, )?(line \d+)\):", heading.text
        )
        assert known[line[1]] == _MEANING
        rows = []
        for node in heading.children:
            row, reason = re.split("   +", node.text)
            reason = re.sub(r"^(twice|\d+ times) ", "from ", reason)
            rows.append(self.require(self.reasons(reason, [], known), row))
        (last,) = nodes
        said = re.fullmatch(r"That gives (.*?)(?:, so (.*)|(: a contradiction))?\.", last.text)
        total = self.require(rows, said[1])
        return self.require([total], "false" if said[3] else said[2] or total)

    def sentence(self, text, children, known):
        text = text.removesuffix(".")
        if clash := re.fullmatch(r"Contradiction: (.*?)(?: is never true|, but (.*))", text):
            both = [*self.mentions(clash[1], [], known), *self.mentions(clash[2] or "", [], known)]
            return self.require(both, "false")
        if text.startswith(("Both sides are the same", "It is an instance", "That is trivial")):
            return "true"
        said = re.fullmatch(rf"(?:So |Then )?(.*?), ({_REASON})", text)
        reasons = self.reasons(said[2], children, known)
        if said[1] == "That follows":
            return _all(reasons)
        return self.require(reasons, said[1].replace("a contradiction", "false"))

    def reasons(self, text, children, known):
        basis, _, since = f", {text}".partition(", since ")
        basis, found = basis[2:], self.mentions(since, children, known)
        if basis.startswith("from "):
            return found + self.mentions(basis[5:], [], known)
        if basis == "by supposition":
            return [*found, known["supposed"]]
        if laws := _LAWS.fullmatch(basis):
            return [*found, *(known[line] for line in re.findall(r"line \d+|supposed", laws[1]))]
        if source := _SOURCE.fullmatch(basis):
            return [*found, known[source[1] or source[2]]]
        assert _NO_SOURCE.fullmatch(basis), basis
        return found

    def mentions(self, text, children, known):
        found = []
        while citation := _CITATION.search(text):
            cited = known[citation[1] or citation[2]]
            found.append(self.require([cited], text[: citation.start()]))
            text = text[citation.end() :]
        if text or children:
            assert text.endswith(":")
            found.append(self.require([self.argument(children, known)], text[:-1]))
        return found


def verify_printed(analysis, claim, lines, goal):
    """Assert that the lines prove `goal`, which is text, from the claim's assumptions."""
    known = dict.fromkeys(["supposed", "list axiom", "array axiom", "numerals differ"], "true")
    for each in analysis.assumptions(claim.block):
        is_meaning = meaning_named(analysis.manager, each.formula)
        text = show(analysis.manager, each.formula, UNLIMITED)
        known[f"line {each.line}"] = _MEANING if is_meaning else text
    reader = _Reader()
    reader.require([reader.argument(_tree(lines), known)], goal)
    stated = f"assume {claim.block.meaning}\n" * bool(claim.block.meaning)
    program = read_program(f"{stated}goal {_all(reader.obligations)}")
    assert not program.diagnostics
    manager = program.manager.copy()
    formulas = [each.formula for each in program.assumptions]
    formulas.append(manager.negate(program.claims[0].formula))
    assert not z3_satisfiable(manager, formulas), reader.obligations
