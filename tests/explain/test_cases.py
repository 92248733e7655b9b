"""What is printed for every claim of the cases. A change to a snapshot is a change to a slide."""

import pytest

from cclsp.explain.explanation import explain, render
from cclsp.logic.budget import Budget
from support.generators.small_documents import CASES, decided


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_explanations_of_the_cases(path, snapshot):
    analysis = decided(path.read_text(encoding="utf-8"))
    texts = [render(explain(analysis, claim, Budget())) for claim in analysis.program.claims]
    snapshot(f"{path.stem}.txt", "\n\n".join(texts) + "\n")
