"""The README and docs/ stay true: their examples are run, and their lists are complete."""

import doctest
import re
import shlex
from textwrap import dedent

import pytest

import cclsp
from cclsp.cli.arguments import COMMANDS
from cclsp.cli.reports.findings import VERDICT_CODES
from cclsp.source.diagnostics import CODES
from support.process import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
STATUSES = {"holds", "fails", "vacuous", "unknown", "unchecked"}


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(page, language):
    """Each fenced block in the language, with its line in the page."""
    text = page.read_text(encoding="utf-8")
    for block in FENCED.finditer(text):
        if block[2] == language:
            yield text.count("\n", 0, block.start()) + 1, dedent(block[3])


def disagreements(source):
    """Where an example's `# =>` marks differ from what cclsp says of it."""
    marked = {
        (number, word)
        for number, line in enumerate(source.splitlines(), 1)
        for mark in re.findall(r"# => ([a-z-]+(?:, [a-z-]+)*)", line)
        for word in mark.split(", ")
    }
    result = cclsp.check(source, certify=True)
    statuses = {(claim.line, claim.status) for claim in result.claims}
    codes = {(found.range.start.line, found.code): found.severity for found in result.diagnostics}
    unchecked = {line for line, status in statuses if status == "unchecked"}
    explained = {line for line, word in marked if word not in STATUSES}
    required = {
        (line, status) for line, status in statuses if line not in unchecked & explained
    } | {
        (line, code)
        for (line, code), severity in codes.items()
        if code not in {each.name for each in VERDICT_CODES} and severity != "hint"
    }
    return {
        *(("unmarked", *each) for each in required - marked),
        *(("untrue", *each) for each in marked - statuses - codes.keys()),
    }


@pytest.mark.parametrize(
    "source",
    [
        pytest.param(source, id=f"{page.name}:{line}")
        for page in PAGES
        for line, source in blocks(page, "eq")
    ],
)
def test_an_example_does_what_its_marks_say(source):
    assert not disagreements(source)


def test_wrong_and_missing_marks_are_noticed():
    assert disagreements("goal a = b  # => holds\ngoal a = a\nproblem p {\nassume (\n}") == {
        ("untrue", 1, "holds"),
        ("unmarked", 1, "fails"),
        ("unmarked", 2, "holds"),
        ("unmarked", 4, "syntax-error"),
    }


@pytest.mark.parametrize("name", ["tutorial.md", "explanations.md"])
def test_a_page_shows_what_the_commands_print(name, tmp_path):
    """A block that starts with `# NAME.eq` is that file, for the sessions that follow it.

    If it is a `diff`, it changes one line of that file.
    """
    commands_run = 0
    for block in FENCED.finditer(text_of(name)):
        if named := re.match(r"# (\w+\.eq)\n", block[3]):
            path, text = tmp_path / named[1], block[3]
            if block[2] == "diff":
                [(old, new)] = re.findall(r"^-(.*\n)\+(.*\n)", text, re.M)
                text = path.read_text(encoding="utf-8").replace(old, new)
            path.write_text(text, encoding="utf-8")
        elif block[2] == "console":
            for command, shown in re.findall(r"^\$ cclsp (.*)\n((?:(?!\$ ).*\n)*)", block[3], re.M):
                # A line with only `…` stands for any lines that the page leaves out.
                rows = (
                    "(?:.*\n)*" if row == "…" else re.escape(row + "\n")
                    for row in shown.splitlines()
                )
                printed = run(*shlex.split(command), cwd=tmp_path).stdout
                assert re.fullmatch("".join(rows), printed), f"cclsp {command} prints:\n{printed}"
                commands_run += 1
    assert commands_run >= 3


def test_the_python_examples_run_and_every_public_name_is_described():
    page = ROOT / "docs" / "api.md"
    source = "\n".join(source for _, source in blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, None, 0)
    for outcome in (doctest.DocTestRunner().run(examples), doctest.testmod(cclsp)):
        assert outcome.attempted and not outcome.failed
    for name in cclsp.__all__:
        assert re.search(rf"`(cclsp\.)?{name}\b", text_of("api.md"))


def test_every_code_has_one_entry():
    text = text_of("diagnostics.md")
    assert sorted(re.findall(r"^## (.*)", text, re.MULTILINE)) == sorted(
        code.name for code in CODES
    )
    for name, severity, summary in CODES:
        assert f"| [{name}](#{name}) | {severity} | {summary} |" in text


def test_every_command_and_flag_is_described():
    sections = dict(re.findall(r"^## (\w+)\n(.*?)(?=^## |\Z)", text_of("commands.md"), re.M | re.S))
    for name in COMMANDS:
        flags = set(re.findall(r"--[\w-]+", run(name, "--help").stdout)) - {"--help"}
        synopsis = FENCED.search(sections[name])[3]
        assert set(re.findall(r"--[\w-]+", synopsis)) == flags


def anchors(page):
    headings = re.findall(
        r"^#+ (.*)", FENCED.sub("", page.read_text(encoding="utf-8")), re.MULTILINE
    )
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)
