"""How a diagnostic is laid out. In the sources here, « and » mark its span."""

from textwrap import dedent

from cclsp.cli.reports.excerpts import Style, excerpt
from cclsp.source.diagnostics import GOAL_FAILS, Diagnostic, Fix, Related
from cclsp.source.positions import LineIndex, Span

PLAIN = Style()


def shown(marked, message="Wrong.", style=PLAIN, **details):
    span = Span(marked.index("«"), marked.index("»") - 1)
    lines = LineIndex(marked.replace("«", "").replace("»", ""))
    return excerpt("a.eq", lines, Diagnostic(GOAL_FAILS, message, span, **details), style)


def body(marked, **keywords):
    return [row.partition("| ")[2] for row in shown(marked, **keywords).splitlines()[1:]]


def test_related_places_notes_and_fixes_share_one_excerpt():
    text = "assume a = b\n" + "\n" * 8 + "goal «p» or q\n"
    related = (Related("first", Span(7, 12)), Related("second", Span(31, 32)))
    fixes = (Fix("Mend it", ()),)
    assert shown(text, "Wrong.\nA note.", related=related, fixes=fixes) == dedent("""\
        a.eq:10:6: error: Wrong. [goal-fails]
           1 | assume a = b
             |        ----- first
             :
          10 | goal p or q
             |      ^
             |           - second
             = A note.
             = fix: Mend it
        """)


def test_the_underline_allows_for_tabs_wide_letters_and_accents():
    assert body("\tgoal\t«a\tb»") == ["    goal    a   b", "            ^^^^^"]
    assert body("goal 猫\t= «犬犬»") == ["goal 猫 = 犬犬", "          ^^^^"]
    assert body("goal e\u0301 = «e\u0301»") == ["goal e\u0301 = e\u0301", "         ^"]


def test_an_empty_span_gets_one_caret():
    assert body("goal a =«»\r\n") == ["goal a =", "        ^"]
    assert shown("goal (\n«»").splitlines()[1:] == ["  2 |", "    | ^"]


def test_control_and_invisible_characters_are_spelt_out():
    assert body("\x1b[2J «a\u202eb»\f") == [
        "<U+001B>[2J a<U+202E>b<U+000C>",
        "            ^^^^^^^^^^",
    ]
    assert "Bad <U+0007>." in shown("«a»", "Bad \a.")


def test_the_underline_allows_for_a_console_without_unicode():
    assert body("α ≠ «β»", style=Style(encoding="ascii")) == [
        r"\u03b1 != \u03b2",
        "          ^^^^^^",
    ]


def test_a_long_line_is_cut_around_the_span():
    source, underline = body("x" * 9000 + "«here»" + "y" * 9000)
    assert source == "…" + "x" * 30 + "here" + "y" * 76 + "…"
    assert underline == " " * 31 + "^^^^"
    assert body("goal «" + "z" * 9000 + "»") == ["goal " + "z" * 105 + "…", " " * 5 + "^" * 106]


def test_a_span_of_many_lines_shows_its_ends():
    assert body("goal «a and\n   b» # why") == ["goal a and", "     ^^^^^", "   b # why", "   ^"]
    rows = shown("goal «a" + "\n or b" * 999 + "»").splitlines()
    assert [row.split()[0] for row in rows[1:]] == ["1", "|", "2", "|", ":", "1000", "|"]


def test_thousands_of_related_places_are_counted():
    related = tuple(Related("too", Span(2 * n, 2 * n + 1)) for n in range(3000))
    text = shown("a\n" * 3000 + "«b»", related=related)
    assert text.count("- too") == 12
    assert "2,988 more" in text
