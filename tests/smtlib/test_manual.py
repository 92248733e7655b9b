"""docs/smtlib.md shows what the commands print."""

import re

from support.process import ROOT, run

PAGE = (ROOT / "docs" / "smtlib.md").read_text(encoding="utf-8")


def examples(given, printed):
    blocks = (re.findall(rf"^```{name}\n(.*?)^```", PAGE, re.M | re.S) for name in (given, printed))
    pairs = list(zip(*blocks, strict=True))
    assert pairs
    return pairs


def test_scripts_get_the_responses_shown():
    for script, responses in examples("smt2", "responses"):
        assert run("solve", "-", stdin=script).stdout == responses


def test_files_are_exported_as_shown():
    for text, script in examples("eq", "exported"):
        assert run("export", "-", stdin=text).stdout == script
