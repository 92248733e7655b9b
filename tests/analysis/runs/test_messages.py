"""What is said of claims about runs."""

import re

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.source.diagnostics import apply_edits
from support.process import ROOT

PATIENT = Settings(timeout=1000.0, waits_for_checker=True)

COUNT = """assume integers
procedure count(n)
  requires 0 <= n
  ensures result = n
{
  i := 0
  while i < n
    decreases n - i
  {
    i := i + 1
  }
  return i
}
"""

# No inferred invariant says that `s` is a power of two.
DOUBLING = """assume integers
procedure doubling(n)
  ensures result != 48
{
  i, s := 0, 1
  while i < n
    invariant true
  {
    i, s := i + 1, 2 * s
  }
  return s
}
"""

PAIR = """assume uninterpreted
procedure before(a, n, x) {
  i := 0
  while i < n { a[i], i := a[i] + x, i + 1 }
  return a
}
procedure after(a, n, x) {
  j := 0
  while j < n {
    t := a[j] + x
    a[j], j := t, j + 1
  }
  return a
}
goal before(m, len, u) = after(m, len, u)
"""


def verdicts(text):
    return analyse(text, PATIENT).verdicts


def test_a_failing_run_is_the_shortest_and_is_shown_round_by_round():
    ensures, _ = verdicts(COUNT.replace("result = n", "result != 2"))
    assert ensures.diagnostic.code.name == "contract-fails"
    assert ensures.diagnostic.message.splitlines() == [
        "This `ensures` is false in a run with `n = 2`.",
        "At the head of the loop on line 7:",
        "  rounds  i",
        "  0       0",
        "  1       1",
        "  2       2",
        "It breaks with `result = 2`.",
    ]


def test_a_run_that_is_too_long_to_unroll_shows_its_start_and_its_end():
    text = COUNT.replace("0 <= n", "n = 2000").replace("result = n", "result < n")
    ensures, _ = verdicts(text)
    assert (ensures.status, ensures.is_certified, ensures.cause.run.rounds) == ("fails", True, 2000)
    rows = [line.split()[0] for line in ensures.diagnostic.message.splitlines()[3:-1]]
    assert rows == ["0", "1", "2", "3", "4", "5", "…", "1,998", "1,999", "2,000"]


def test_a_broken_decreases_shows_its_two_values():
    _, decreases = verdicts(COUNT.replace("n - i", "n + i"))
    assert "One more round takes it from 1 to 2." in decreases.diagnostic.message


def test_only_a_proved_decreases_drops_the_word_about_runs_that_end():
    assert "runs that end" not in verdicts(COUNT)[0].summary
    assert "runs that end" in verdicts(COUNT.replace("n - i", "i"))[0].summary
    assert "runs that end" in verdicts(COUNT.replace("decreases n - i", ""))[0].summary


def test_binary_search_that_skips_an_element_is_shown_the_array_and_the_key():
    text = (ROOT / "tests" / "cases" / "loops" / "arrays.eq").read_text("utf-8")
    wrong = re.search(r"(?ms)^procedure binary_search_skips_one.*?^}", text)[0]
    failing = next(x for x in verdicts(f"assume integers\n{wrong}") if x.status == "fails")
    array, size, key = failing.cause.run.inputs.values()
    cells = [array.entries.get(at, array.default) for at in range(size)]
    assert cells == sorted(cells) and key in cells and failing.cause.run.last == {"result": -1}
    assert max(map(abs, [*cells, key, size, array.default])) < 20
    assert re.match(r"This `ensures` is false in a run with `a = \{0: .*`key = ", failing.summary)


@pytest.mark.parametrize(
    ("invariant", "at", "fault", "state"),
    [
        ("true", 0, "do not imply it at the exit", "`s = 48`"),
        ("s != 48", 1, "a round is not known to keep it", "`s = 24`"),
    ],
)
def test_a_weak_invariant_is_unknown_and_shows_the_state(invariant, at, fault, state):
    verdict = verdicts(DOUBLING.replace("true", invariant))[at]
    assert verdict.status == "unknown" and fault in verdict.summary
    assert state in verdict.diagnostic.message
    assert "No run of up to 16 rounds" in verdict.diagnostic.message


def test_an_invariant_may_be_at_fault_on_entry():
    text = DOUBLING.replace("  return s", "  while p(s) invariant s != 48 { i := 0 }\n  return 0")
    assert "on entry" in verdicts(text)[-1].summary


def test_a_claim_that_leans_on_an_unproved_clause_names_it():
    ensures, _ = verdicts(DOUBLING.replace("true", "s != 48"))
    assert (ensures.status, ensures.diagnostic.code.name) == ("unchecked", "claim-unchecked")
    assert ensures.summary.endswith("It would hold if the `invariant` on line 7 did.")


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("0 <= n", "n < n", "no arguments meet the `requires`"),
        ("i < n", "0 <= i", "the loop on line 7 never ends"),
    ],
)
def test_a_vacuous_claim_names_the_cause(old, new, why):
    ensures = verdicts(COUNT.replace(old, new))[0]
    assert (ensures.status, ensures.summary) == ("vacuous", f"This claim is vacuous: {why}.")


def test_with_no_meaning_the_first_fix_assumes_integers_outside_the_procedure():
    text = COUNT.removeprefix("assume integers\n")
    ensures, decreases = verdicts(text)
    assert ensures.summary.startswith("This needs arithmetic: it would hold over the integers")
    assert (decreases.status, decreases.diagnostic.code.name) == ("unchecked", "meaning-needed")
    for verdict in (ensures, decreases):
        assert apply_edits(text, verdict.diagnostic.fixes[0].edits) == COUNT


def test_with_no_meaning_a_run_has_real_arithmetic():
    text = COUNT.removeprefix("assume integers\n").replace("result = n", "result != 2")
    ensures, _ = verdicts(text)
    assert ensures.cause.run.inputs == {"n": 2} and ensures.cause.run.rounds == 2


@pytest.mark.parametrize(
    ("old", "new", "repair"),
    [
        ("a[j] + x\n", "a[j] + n\n", "With `x` for `n` on line 10, the goal holds."),
        ("j < n", "j <= n", "With `<` for `<=` on line 9, the goal holds."),
        ("j := 0", "j := 1", "With `0` for `1` on line 8, the goal holds."),
        ("j := 0", "j := x", "With `0` for `x` on line 8, the goal holds."),
        ("a[j] + x\n", "a[j] + 1\n", "With `x` for `1` on line 10, the goal holds."),
        ("a[j] + x\n", "a[j] + other\n", "With `x` for `other` on line 10, the goal holds."),
    ],
)
def test_loops_that_part_get_a_proved_repair_and_a_run(old, new, repair):
    text = PAIR.replace(old, new)
    (goal,) = verdicts(text)
    assert goal.summary == f"This goal's sides can differ. {repair}"
    assert "At the head of the loop on line 9 of `after`:" in goal.diagnostic.message
    assert apply_edits(text, goal.diagnostic.fixes[0].edits) == PAIR


def test_with_no_repair_they_get_the_first_value_that_differs():
    (goal,) = verdicts(PAIR.replace("a[j] + x\n", "f(a[j], x)\n"))
    sentence = "In it, `t` (line 10, round 1) is the first value that `before` never computes."
    assert sentence in goal.diagnostic.message and not goal.diagnostic.fixes


def test_a_call_on_numerals_is_written_out():
    text = """assume integers
procedure factorial(n) {
  r := 1
  while 0 < n { r, n := r * n, n - 1 }
  return r
}
goal factorial(4) = 24
goal factorial(4) = 25
goal 0 <= k -> factorial(k) != 5040
goal 0 <= k -> factorial(k) != 7
"""

    assert [each.status for each in verdicts(text)] == ["holds", "fails", "fails", "unknown"]


@pytest.mark.parametrize(
    ("step", "warns"),
    [("i := i", True), ("i := i - 1", True), ("i := i + 1", False), ("i := f(i)", False)],
)
def test_a_loop_that_cannot_end_once_it_goes_round_gets_a_warning(step, warns):
    text = COUNT.replace("decreases n - i", "").replace("i := i + 1", step)
    codes = [each.code.name for each in analyse(text, PATIENT).diagnostics()]
    assert ("endless-loop" in codes) == warns


def test_a_misspelt_result_gets_a_fix():
    text = COUNT.replace("result", "reslt")
    assert apply_edits(text, verdicts(text)[0].diagnostic.fixes[0].edits) == COUNT


def test_a_list_that_is_indexed_is_named_as_the_cause():
    (ensures,) = verdicts("procedure p(x) ensures result[0] = x { return [x] }")
    assert "use `car` and `cdr`" in ensures.diagnostic.message


def test_a_search_that_meets_the_time_limit_says_so():
    ensures = analyse(DOUBLING.replace("assume integers", ""), Settings(timeout=1e-9)).verdicts[0]
    assert ensures.status == "unknown" and "time limit" in ensures.diagnostic.message


def test_no_repair_breaks_a_contract_that_is_proved():
    text = """assume integers
procedure before(n)
  requires 0 <= n
  ensures result = 2 * n
{
  i, s := 0, 0
  while i < n { i, s := i + 1, s + 2 }
  return s
}
procedure after(n) {
  j, t := 0, 0
  while j < n { j, t := j + 1, t + 1 }
  return t
}
goal 0 <= k -> after(k) = before(k)
"""

    def titles(text):
        return [fix.title for fix in verdicts(text)[-1].diagnostic.fixes]

    assert any("line 7" in title for title in titles(text.replace("ensures result = 2 * n", "")))
    assert titles(text) and all(title.endswith(("line 11", "line 12")) for title in titles(text))


def test_with_no_meaning_a_claim_that_would_be_vacuous_is_not_said_to_hold():
    ensures, _ = verdicts(COUNT.removeprefix("assume integers\n").replace("0 <= n", "n < n"))
    assert ensures.summary.startswith("This needs arithmetic: it would be vacuous over the int")


def test_a_loop_that_changes_nothing_gets_no_table():
    (ensures,) = verdicts("procedure p(x) ensures result = y { while q(x) { }; return x }")
    assert ensures.status == "fails" and "rounds" not in ensures.diagnostic.message


def test_no_repair_keeps_a_loop_from_ending():
    text = """assume integers
procedure before(n) requires 0 <= n { i := 0; while i < n { i := i + 1 }; return 2 * i }
procedure after(n) { j, t := 0, 0; while j < n { j, t := j + 1, t + 1 }; return t }
goal 0 <= k -> before(k) = after(k)
"""
    fixes = verdicts(text)[-1].diagnostic.fixes
    edited = [apply_edits(text, fix.edits) for fix in fixes]
    assert text.replace("t + 1", "t + 2") in edited
    assert all("i := i + 1" in each and "j, t := j + 1" in each for each in edited)


@pytest.mark.parametrize(
    "step", ["", "z := f(spare)", "if q(spare) { z := 1 }", "z := spare[2]", "spare[2] := 1"]
)
def test_a_long_run_is_found_beside_values_that_do_not_matter(step):
    text = f"""assume integers
procedure p(spare) ensures result != 200 {{
  i, z := 0, 0
  {step}
  while i < 200 {{ i := i + 1 }}
  return i
}}"""
    (ensures,) = verdicts(text)
    assert (ensures.status, ensures.is_certified, ensures.cause.run.rounds) == ("fails", True, 200)


@pytest.mark.parametrize(("bound", "status"), [("i < 99", "fails"), ("i <= 99", "holds")])
def test_a_long_run_that_misses_the_last_cell_is_found(bound, status):
    text = f"""assume integers
procedure clear(a) ensures forall k. 0 <= k < 100 -> result[k] = 0 {{
  i := 0
  while {bound} {{ a[i], i := 0, i + 1 }}
  return a
}}"""
    (ensures,) = verdicts(text)
    assert (ensures.status, ensures.is_certified) == (status, True)
    assert status == "holds" or re.search(r"result = \{.*99: -?[1-9]", ensures.diagnostic.message)
