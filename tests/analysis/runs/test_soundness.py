"""For each rule of the trusted code, a program whose verdict would be wrong without it."""

import math
import re

import pytest

from cclsp.analysis.document import Analysis, analyse
from cclsp.analysis.runs.subjects import subjects_of
from cclsp.analysis.settings import Settings
from cclsp.contracts.conditions import Invariant
from cclsp.contracts.lowering import Inlining, lower
from cclsp.contracts.proofs import Options, Proofs
from cclsp.contracts.rewriting import rotated, unrolled
from cclsp.logic.budget import Budget
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from cclsp.prover.cache import QueryCache
from cclsp.source.diagnostics import LIMIT_EXCEEDED

SETTINGS = Settings(timeout=1000.0, certify=True, waits_for_checker=True)
SPIN = "procedure spin(n) { while true { }; return n }\n"
COUNT = "procedure count(n) { i := 0; while i < n { i := i + 1 }; return i }\n"
POSITIVE = "procedure positive(n) requires 0 < n { return n }\n"

OVER_INTEGERS = {
    # Loops
    "a loop forgets what a branch or an inner loop assigns": """
        procedure p(n, a) {
          x, y, b := 0, 0, a
          while 0 < n {
            if n = 2 { x := 1 }
            while q(y) { y := y + 1; a[0] := 1 }
            n := n - 1
          }
          assert x = 0    # => fails
          assert y = 0    # => fails
          assert a = b    # => fails
          return 0
        }""",
    "an invariant is claimed on entry and after each round": """
        procedure p(n) {
          x, y := 1, 0
          while 0 < n
            invariant x = 0    # => fails
            invariant y = 0    # => fails
          { n := n - 1; if n = 1 { y := 1; continue } }
          return 0
        }""",
    "an early exit has the values of its last round": """
        procedure p(n) ensures result = 0 {    # => fails
          x := 0
          while 0 < n invariant x = 0 {        # => holds
            if n = 1 { x := 1; break }
            if n = 2 { return 2 }
            n := n - 1
          }
          assert x = 0     # => fails
          assert n <= 0    # => fails
          assert n <= 1    # => holds
          return 0
        }""",
    "a jump belongs to the innermost loop, and a `repeat` is one": """
        procedure p(n) {
          x := 0
          while x = 0 {
            repeat 3 { x := x + 1; if x = 1 { continue }; break }
            x := x + 10
          }
          repeat 0 { assert false }    # => vacuous
          assert x = 12                # => holds
          assert x = 2                 # => fails
          return x
        }""",
    "targets are assigned all at once": """
        procedure p(x, y) {
          while q(x) { x, y := y, x; assert x = y; break }    # => fails
          return x
        }""",
    "paths that meet keep their own values": """
        procedure p(n) {
          if 0 < n { b, x := false, 1 } else { b, x := true, 2 }
          assert b <-> n <= 0    # => holds
          assert b <-> x = 2     # => holds
          return x
        }""",
    # Clauses
    "a clause may lean only on those that are proved": """
        procedure p(n) ensures 0 < result {    # => fails
          assert 0 < n                         # => fails
          assert 0 <= n                        # => fails
          return n
        }""",
    "a clause that is dropped takes with it those that leaned on it": """
        procedure p(n) {
          x, y := 0, 0
          while q(n)
            invariant x = 0    # => fails
            invariant y = 0    # => fails
          { x, y, n := y, 1, n + 1 }
          return 0
        }""",
    "a claim is a fact only on its own path": """
        procedure p(n) {
          if 0 < n { assert 0 < n }                               # => holds
          if 1 < n { while q(n) invariant 1 < n { n := n + 1 } }  # => holds
          assert 0 < n                                            # => fails
          return n
        }""",
    "`old`, parameters and quantified names": """
        procedure p(n)
          ensures result = n                    # => fails
          ensures result = n + 1                # => holds
          ensures exists result. result = n     # => holds
        {
          n := n + 1
          assert old(n) = n                           # => fails
          assert forall n. old(n) = n                 # => holds
          assert old(forall k. k = n -> k = n + 0)    # => holds
          return n
        }""",
    "a `decreases` is bounded below, and falls on every way back": """
        procedure p(n) {
          while q(n) decreases n { n := n - 1 }                            # => fails
          while 0 < n decreases n { if n = 2 { continue }; n := n - 1 }    # => fails
          while 0 < n decreases n { n := n - 1 }                           # => holds
          return n
        }""",
    # Calls
    "a call claims its `requires` just where it is made": POSITIVE
    + """
        procedure p(n, a) {
          x := n < 0 or n = 0 or positive(n) = 1                   # => holds
          x := 0 < n or positive(n) = 1                            # => fails
          x := 0 < n -> 1 < n -> positive(n - 1) = 1               # => holds
          x := positive(n) = 1 and 0 < n                           # => fails
          y := if 0 < n then positive(n) else positive(1 - n)      # => holds holds
          a[positive(n)] := 0                                      # => fails
          while 0 < n and positive(n) < 5 { n := n - 1 }           # => holds
          n := 1
          while positive(n) = 1 { n := 0 }                         # => fails
          return 0
        }""",
    "a contract needs its `requires`, and its proof": """
        procedure p(n)
          requires 0 < n
          ensures 0 < result    # => holds
          ensures 1 < result    # => fails
        { while false { }; return n }
        goal 0 < p(0)    # => fails
        goal 1 < p(1)    # => fails""",
    "a contract says nothing of a call that is not made, and would not end": """
        procedure p(n) ensures 0 < n { while n <= 0 { }; return n }    # => holds
        goal x <= 0 or p(x) = x -> 0 < x                               # => fails
        goal (if 0 < x then p(x) else x) != 0                          # => fails
        procedure r(n) { if 0 < n { n := p(n) }; assert 0 < n; return n }           # => fails
        procedure s(n) ensures p(n) = p(n) and 0 < n { while false { }; return n }  # => holds
        goal s(x) = x -> 0 < x                                                      # => fails""",
    "a call is proved to end only within its `requires`": """
        procedure p(n) requires 0 < n { while n <= 0 decreases 0 { }; return n }    # => holds
        procedure r(n) { assert p(n) = n; assert 0 < n; return n }    # => holds fails""",
    "a run goes on without the calls of its claims": SPIN
    + """
        procedure p(n) {
          assert spin(n) = 0    # => vacuous
          assert n = 0          # => fails
          return n
        }""",
    "a call in a branch that is not taken need not end": SPIN
    + """
        procedure p(n) {
          if n = 0 { n := spin(n) }
          assert n = 0     # => fails
          assert n != 0    # => holds
          return n
        }""",
    "an assumption's calls are run": COUNT
    + """
        problem possible { assume count(x) = 2; goal x = 2; goal x = 3 }    # => holds fails
        problem impossible { assume count(1) = 2; expect sat true }         # => vacuous""",
    "a `let` and a procedure with no parameters are calls too": COUNT
    + """
        let twice(v) := count(v) + count(v)
        procedure two() { return count(2) }
        expect sat twice(1) = 3    # => fails
        expect sat two = 2         # => holds
        expect unsat two = 2       # => fails""",
    "a formula may be passed and returned": """
        procedure same(b) { while false { }; return b }
        goal same(r) <-> r    # => holds
        goal same(x) = x      # => holds
        goal same(r)          # => fails""",
    # Vacuity
    "a loop that only some runs enter leaves the others": """
        procedure p(n) { if n < 0 { while true { } }; return n }
        goal p(x) = x           # => holds
        goal p(-1) = 3          # => vacuous
        expect sat p(x) != x    # => fails
        procedure r(n) { assert 0 <= p(n); return n }    # => holds""",
    "a `requires` that cannot be met": """
        procedure p(n) requires n < n ensures false { while false { }; return n }    # => vacuous
        goal p(0) = 1    # => fails""",
    # Lock step
    "loops that go round different numbers of times": COUNT
    + """
        procedure more(n) { i := 0; while i <= n { i := i + 1 }; return i }
        procedure early(n) { i := 0; while i < n { if i = 4 { break }; i := i + 1 }; return i }
        goal count(x) = more(x)     # => fails
        goal count(x) = early(x)    # => fails
        goal count(x) = count(y)    # => fails""",
    "a loop that is rotated without its first test": COUNT
    + """
        procedure late(n) { i := 0; while true { i := i + 1; if n <= i { break } }; return i }
        goal count(x) = late(x)             # => fails
        goal 0 < x -> count(x) = late(x)    # => holds""",
}

OTHERS = {
    "over the reals, to fall is not enough": """
        assume reals
        procedure p(n) { while 0 < n decreases n { n := n / 2 }; return n }    # => fails
        procedure r(n) { while 0 < n decreases n { n := n - 1 }; return n }    # => holds""",
    "a `decreases` needs numbers": """
        assume forall x. 0 <= x and x <= x - 1
        procedure p(n) { while true decreases n { }; return n }    # => unchecked""",
    "signs with no meaning, in the assumptions alone": """
        assume x + 1 = 2
        procedure p(n) { while q(n) { }; return n }
        expect sat p(x) != 1    # => unchecked
        goal p(x) = 1           # => fails""",
    "an assumption that leaves no room for the numerals": """
        assume forall x. x = c
        procedure p(n) ensures q(result) { if r { return 0 }; return 1 }    # => vacuous""",
    "a broken assumption might rule a run out": """
        assume 0 < < c
        procedure p(n)
          ensures result = c    # => unchecked
          ensures result = n    # => holds
        { while q(n) { }; return n }""",
    "a broken clause leaves out its procedure": """
        procedure p(n) requires 0 < < n ensures q(n) { while r { }; return n }    # => unchecked
        goal p(a) = b    # => unchecked""",
}
PROGRAMS = {name: f"assume integers\n{text}" for name, text in OVER_INTEGERS.items()} | OTHERS


def marks(text):
    return [word for words in re.findall(r"# => (.*)", text) for word in words.split()]


@pytest.mark.parametrize("name", PROGRAMS)
def test_statuses(name):
    verdicts = analyse(PROGRAMS[name], SETTINGS).verdicts
    assert [each.status for each in verdicts] == marks(PROGRAMS[name])


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("while true { }; assert false", "the loop on line 3 never ends"),
        ("if q { n := spin(n); assert false }", "the loop on line 2 never ends"),
        ("while n = n { }; assert false", "the loop on line 3 never ends"),
        ("if q { while true { } }; return n; assert false", "no run reaches it"),
        ("if q { while true { } }; if n < n { assert false }", "no run reaches it"),
    ],
)
def test_a_loop_is_blamed_only_if_it_is_in_the_way(body, why):
    text = f"assume integers\n{SPIN}procedure p(n) {{ {body}; return n }}"
    messages = [each.message for each in analyse(text, SETTINGS).diagnostics()]
    assert f"This claim is vacuous: {why}." in messages


@pytest.mark.parametrize(
    ("body", "always_ends"),
    [
        ("while 0 < n decreases n { n := n - 1 }", True),
        ("while 0 < n decreases n { n := n - 1; while q { } }", False),
        ("while 0 < n decreases 1 { n := n - 1 }", False),
        ("if n < n { n := spin(n) }", True),
        ("if q { n := spin(n) }", False),
        ("if q and forall k. spin(k) = 0 { n := 0 }", False),
        ("if 0 <= n { n := down(n) }", True),
        ("n := down(n)", False),
    ],
)
def test_when_a_procedure_is_said_to_end(body, always_ends):
    text = f"""assume integers
procedure p(n) ensures true {{ {body}; return n }}
procedure down(n) requires 0 <= n {{ while n != 0 decreases n {{ n := n - 1 }}; return n }}
{SPIN}"""
    assert analyse(text, SETTINGS).verdicts[0].cause.report.always_ends == always_ends


# Inference drops wrong guesses before they reach the trusted code, so these tests make their own.


def proved(text, guess=None, lags=(), rewrite=lambda manager, code: code):
    """Whether the last claim is proved, and whether the guess about the last loop or pair is."""
    program = read_program(f"assume integers\n{COUNT}{text}")
    task = subjects_of(program, program.manager.copy())[-1].task({})
    inlining = Inlining(lambda at, _: rewrite(task.manager, task.routines[at].code), lags)
    conditions = lower(task, task.routines[0].code, inlining, Budget())
    guesses = [Invariant(x, guess(task.manager, x)) for x in conditions.cuts[-1:] if guess]
    proofs = Proofs(task, Options(*SETTINGS), Budget())
    proofs.prove(conditions, task.claims, math.inf, guesses)
    return task.claims[-1] in proofs.granted(), not proofs.granted().isdisjoint(guesses)


def are_equal(manager, cut):
    return manager.equal(*cut.entering)


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("x, y := n, n; while q(x) { x, y := g(x), g(y) }", (True, True)),
        ("x, y := n, m; while q(x) { x, y := g(x), g(y) }", (False, False)),
        ("x, y := n, n; while q(x) { x, y := g(x), h(y) }", (False, False)),
    ],
)
def test_a_guess_is_proved_as_a_written_invariant_is(steps, expected):
    assert proved(f"procedure p(n, m) {{ {steps}; assert x = y; return x }}", are_equal) == expected


def test_a_guess_is_a_fact_only_on_its_loop_s_path():
    text = "procedure p(n) { if 0 < n { while q { } }; assert 0 < n; return n }"
    assert proved(text, lambda _, cut: cut.path[0]) == (False, True)


@pytest.mark.parametrize(
    ("loop", "expected"),
    [
        ("while j < n { j := j + 1 }", True),
        ("while j <= n { j := j + 1 }", False),
        ("while j < n { if j = 40 { break }; j := j + 1 }", False),
    ],
)
def test_a_relation_needs_loops_that_stay_in_step(loop, expected):
    text = f"procedure other(n) {{ j := 0; {loop}; return j }}\ngoal count(x) = other(x)"
    assert proved(text, are_equal, lags=(0,)) == (expected, expected)


@pytest.mark.parametrize("n", range(3))
def test_rotation_keeps_the_runs(n):
    def rewrite(manager, code):
        assert rotated(manager, code) != code
        return unrolled(rotated(manager, code), 3, Budget())

    assert proved(f"goal count({n}) = {n}", rewrite=rewrite)[0]
    assert not proved(f"goal count({n}) != {n}", rewrite=rewrite)[0]


CHAIN = "".join(f"procedure f{i + 1}(n) {{ return f{i}(n) }}\n" for i in range(300))


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("procedure p(n) { repeat 101 { while q { } }; assert r; return n }", "100 loops"),
        ("procedure p(n) { repeat 1001 { if q { break } }; assert r; return n }", "1,000 tests"),
        ("procedure p(n) { repeat 1001 { assert r }; return n }", "300 claims"),
        ("procedure p(n) { repeat 20000 { n := g(n) }; assert r; return n }", "20,000 assignments"),
        ("procedure p(n) { repeat 1001 { n := f0(n) }; assert r; return n }", "1,000 calls"),
        ("goal q(f0^1001(x))", "1,000 calls"),
        (f"{CHAIN}goal q(f300(x))", "100 procedures"),
    ],
    ids=range(7),
)
def test_what_is_too_large_is_refused(text, limit):
    program = read_program(f"procedure f0(n) {{ while false {{ }}; return n }}\n{text}")
    (error,) = program.diagnostics
    assert error.code == LIMIT_EXCEEDED
    assert f"more than {limit}" in error.message
    assert [each.formula for each in program.claims] == [NO_TERM]


EDITED = """assume integers
assume 0 < c
procedure callee(n) requires 0 <= n ensures 0 <= result {
  i := 0
  while i < n { i := i + 1 }
  return i
}
procedure caller(m) requires 0 <= m ensures 0 < result { return callee(m) + c }
goal callee(x) != 2
"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("i := 0", "i := -1"),
        ("return i", "return 0 - i"),
        ("i < n", "i < n and i < 1"),
        ("requires 0 <= n", "requires 1 <= n"),
        ("ensures 0 <= result", "ensures 1 <= result"),
        ("0 < c", "0 <= c"),
        ("integers", "uninterpreted"),
        ("(x)", "(y)"),
        ("  i := 0\n", "\n\n  i := 0\n"),
    ],
)
def test_no_report_outlives_an_edit_that_matters(old, new):
    def findings(text, cache):
        analysis = Analysis(read_program(text), SETTINGS)
        analysis.decide(Budget(), cache=cache)
        return [each.status for each in analysis.verdicts], analysis.diagnostics()

    cache, edited = QueryCache(), EDITED.replace(old, new)
    assert findings(EDITED, cache) != findings(edited, cache) == findings(edited, None)


def test_a_contract_for_all_formulas_does_not_hang_the_search():
    text = """assume integers
        procedure p(b, n) ensures result <-> b { while false decreases n { }; return b }
        goal exists j. p(j < j, j)"""
    verdicts = analyse(text, SETTINGS, Budget(quantifier_steps=5_000)).verdicts
    assert [each.status for each in verdicts] == ["holds", "holds", "unknown"]


@pytest.mark.parametrize("timeout", [1e-6, 0.002])
def test_running_out_of_time_only_leaves_claims_undecided(timeout):
    for name in (name for name in OVER_INTEGERS if "call" in name or "loops" in name):
        verdicts = analyse(PROGRAMS[name], Settings(timeout=timeout)).verdicts
        for verdict, mark in zip(verdicts, marks(PROGRAMS[name]), strict=True):
            assert mark == "vacuous" or verdict.status in (mark, "unknown", "unchecked"), name
