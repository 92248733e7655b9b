"""The worked examples, whose comments give each claim's status and some blocks' classes."""

import re

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.reduction import reduce_program
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.logic.printing import show
from support.process import CASES

TEXTS = {path.name: path.read_text(encoding="utf-8") for path in CASES}
frontends = pytest.mark.parametrize("frontend", ["dag", "ackermann"])


def marked(text):
    return re.findall(r"# => (\w+)", text)


def statuses(analysis):
    return [verdict.status for verdict in analysis.verdicts]


def test_all_the_claims_are_there():
    assert sum(len(marked(text)) for text in TEXTS.values()) == 186


@frontends
@pytest.mark.parametrize("name", TEXTS)
def test_statuses(name, frontend):
    analysis = analyse(TEXTS[name], Settings(frontend=frontend, certify=True))
    assert statuses(analysis) == marked(TEXTS[name])


@pytest.mark.parametrize("name", TEXTS)
def test_the_front_ends_say_the_same(name):
    direct, reduced = (analyse(TEXTS[name], Settings(frontend=f)) for f in ("dag", "ackermann"))
    assert direct.diagnostics() == reduced.diagnostics()


@pytest.mark.parametrize(
    "name", [name for name in TEXTS if name not in ("quantifiers.eq", "integers.eq", "loops.eq")]
)
def test_the_reduction_has_the_same_verdicts_and_no_functions(name):
    analysis = analyse(reduce_program(analyse(TEXTS[name]).program), Settings(certify=True))
    assert statuses(analysis) == marked(TEXTS[name])
    manager = analysis.program.manager
    assert not any(manager.head(term) >= 0 < manager.arity(term) for term in range(manager.count()))


@pytest.mark.parametrize(
    "text",
    [
        re.sub(r"(?m)^.*(forall|exists).*", "", TEXTS["integers.eq"]),
        "assume f(x + 1) < f(y)\nproblem p { assume integers; goal 1 + x != y } # => holds",
        "assume integers\ngoal 0 <= x % (size) # => fails",
        "let d := reals\nassume d\ngoal d -> x + 1 = 1 + x # => fails",
        "assume integers\nlet d(v) := v + v\ngoal d^60(x) != 1 # => holds",
    ],
    ids=["cases", "outer", "divisor", "name", "shared"],
)
def test_the_reduction_keeps_arithmetic(text):
    reduced = reduce_program(analyse(text).program)
    analysis = analyse(reduced, Settings(certify=True))
    assert statuses(analysis) == marked(text)
    assert not re.search(r"\w[(\[]", re.sub("#.*", "", reduced))


@frontends
@pytest.mark.parametrize("name", ["boolean.eq", "equality.eq"])
def test_classes(name, frontend):
    text = TEXTS[name]
    analysis = analyse(text, Settings(frontend=frontend))
    comments = list(re.finditer(r"# classes: (.*)", text))
    assert comments
    for comment in comments:
        found = analysis.classes(analysis.program.block_at(comment.start()), Budget())
        written = [
            "{" + ", ".join(show(analysis.manager, term) for term in members) + "}"
            for members in found.classes
        ]
        assert " ".join(written) == comment[1]
