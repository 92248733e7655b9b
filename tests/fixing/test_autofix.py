"""From pasted exercises to claims that hold, with no assumption made up and no text lost."""

import random
import re
from collections import Counter

import pytest

import cclsp
from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.fixing.autofix import autofix
from cclsp.fixing.draft import Draft
from cclsp.fixing.exercises import Problems
from cclsp.ide.actions import quick_fixes
from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from cclsp.syntax.limits import MOST_LISTED
from cclsp.syntax.parser import parse
from support.commands import pigeonhole


def autofixed(text, problems=None, timeout=10.0):
    result = autofix(text, problems and Problems(problems), Settings(timeout), Budget())
    assert result.draft.text.count("\n") == text.count("\n")
    return result


def answers(text, problems=None):
    """What the fixed text expects. All of it must hold, and be left alone by a second run."""
    fixed = autofixed(text, problems).draft.text
    checked = cclsp.check(fixed, certify=True)
    assert not checked.diagnostics, fixed
    assert {claim.status for claim in checked.claims} == {"holds"}
    assert "assume" not in fixed and autofixed(fixed, problems).draft.text == fixed
    return " ".join(claim.kind.removeprefix("expect ") for claim in checked.claims)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("f(a,b) = a ∧ f(f(a,b),b) ≠ a", "unsat"),
        ("g(u) = g(v) & u != v", "sat"),
        ("u=v; g(u)!=g(v);", "unsat"),
        ("u = v, g(u) <> g(v).", "unsat"),
        ("u#v&v#w&u=w", "sat"),
        ("u # v & u = v", "unsat"),
        ("u = v; g(u) # g(v); -atom(u)  // slide 4/7", "unsat"),
        ("-atom(l) & car(l) = h & cdr(l) = t & l # cons(h, t)", "unsat"),
        ("NOT ATOM(l) AND CAR(l) = h AND CDR(l) = t AND l ! CONS(h, t)", "unsat"),
        ("u = v AND\ng(u) != g(v)", "unsat"),
        ("[[u = v | u = w] & ~[u = v]] & ~[u = w]", "unsat"),
        ("u = v | p; u != v; -p", "unsat"),
        ("g(u) = v ^ g(u) != v", "unsat"),
        ("{u = v, g(u) != g(v)}", "unsat"),
        ("i = k; select(store(m, i, e), k) != e", "unsat"),
        ("F : m⟨i ◁ e⟩[k] ≠ e", "sat"),
        (r"\[ m\langle i \triangleleft e\rangle[i] \ne e \]", "unsat"),
        ("$$\ng^{2}(u_{1}) = u_1 \\land \\neg (g^4(u_1) = u_1)\n$$", "unsat"),
        ("\\begin{align*}\n & u = v \\\\\n \\land\\; & g(u) \\neq g(v)\n\\end{align*}", "unsat"),
        ("_Sheet 2, page 31, result UNSAT_\n\nu = v & v != u", "unsat"),
        ("_ From the lecture on lists,\n_ \n_ second week.\np | q", "sat"),
        ("Problem 1\n=========\nDecide the following formula:\n(b) p & ~p", "unsat"),
        ("Exercise #2\nLists and arrays\nUNSAT\nu != u", "unsat"),
        (
            "Course: Logic <logic@example.org>\nSee: https://example.org\nDate: 2024-01-05\nu = v",
            "sat",
        ),
        ("problem 2\n* u = v ∧ g(u) ≠ g(v) is unsatisfiable", "unsat"),
        (r"\forall x. p(x) \land \neg p(u)", "unsat"),
        (r"\forall x. ~[\exists y. r(x,y)] | q(x)", "sat"),
        ("Given formulas\nu = v", "sat"),
        ("/* tests\n * let us see\n */\n% one\n-- two\nu = v", "sat"),
        ("Exercise 4.2: u = v & u != v -> UNSAT", "unsat"),
        ("3. u = v & u != v   (unsatisfiable)\nResult: unsat", "unsat"),
        ("expect sat g(u) = u\ng(u, v) != g(u, v)", "sat unsat"),
        ("c = d & g(c) # g(d) (question 2)", "unsat"),
        ("c = d & g(c) != g(d) --- UNSAT", "unsat"),
        ("c = d & c # d -> UNSAT", "unsat"),
        ("c = d ~\\land \\\\ & g(c) \\neq g(d)", "unsat"),
        ("\\begin{align*}\n& c = d ~\\land \\\\\n& g(c) \\neq g(d)\n\\end{align*}", "unsat"),
        ("c = d ∧ g(c) 6= g(d)", "unsat"),
        ("∀x (p(x) → q(x)) ∧ p(u) ∧ ¬q(u)", "unsat"),
        ("u = v ∧ v = w → g(u) = g(w)", "goal"),
        ("(∀x. p(x)) → p(u)", "goal"),
        ("Prove that this is valid:\np | ~p", "goal"),
        ("p | ~p  (satisfiable)", "sat"),
        ("g(u) = g(v) → u = v", "sat"),
        ("g(u) = g(v) → u = v  # invalid", "sat"),
        ("Is this satisfiable?\nu != u # sat or unsat", "unsat"),
        ("Lecture 3: SAT\nu != u # from the SAT solver", "unsat"),
        ("F := u = v\nG := g(u) != g(v)\nF & G", "unsat"),
        ("let same := u = v\nsame & g(u) != g(v)", "unsat"),
    ],
)
def test_one_formula_gets_its_answer(text, answer):
    assert answers(text) == answer
    words = re.findall(r"(?<![\\\w{])[A-Za-z]+\d*", text.lower())
    kept = re.findall(r"[A-Za-z]+\d*", autofixed(text).draft.text.lower())
    assert not Counter(words) - Counter(kept)


SHEET = "Part one\nu = v;\nw = v | p\n-p\nu # w\n\nPart two\ng(u) = u\n-atom(u)\n"


@pytest.mark.parametrize(
    ("problems", "expected"),
    [("one", "unsat"), ("paragraphs", "unsat sat"), ("lines", "sat sat sat sat sat sat")],
)
def test_the_user_says_what_the_problems_are(problems, expected):
    assert answers(SHEET, problems) == expected


def test_with_no_choice_made_the_formulas_stay_as_they_are():
    result = autofixed(SHEET)
    assert result.draft.text == SHEET.replace("Part", "# Part")
    [choice] = result.choices
    assert (choice.formulas, choice.readings) == (6, ["paragraphs", "one", "lines"])


@pytest.mark.parametrize(
    "text",
    [
        *("φ := c = d ∧ g(c) ≠ g(d)", "φ ≔ (c = d ∧ c ≠ d)", "φ: c ≠ c", "φ := c # d & c = d"),
        *("Decide φ.\n(a) φ := c ≠ c", "Let φ := c ≠ c"),
    ],
)
def test_a_named_formula_becomes_a_labelled_claim(text):
    assert answers(text) == "unsat"
    assert cclsp.check(autofixed(text).draft.text).claims[0].label == "φ"


def test_the_names_of_joined_formulas_become_comments():
    fixed = autofixed("F := p | q\nG: ~p", "one").draft.text
    assert fixed == "expect sat (p | q)  ## F\n  and ~p  ## G"


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"c = d & g(c) != g(d){answer}"
            for answer in (
                *(" #SAT", " // sat", " SAT", " -- sat", " => SAT", " [SAT]", " /* SAT */"),
                *(
                    " is satisfiable",
                    " # expected: satisfiable",
                    "\nAnswer: SAT",
                    "\n# SAT",
                    " (valid)",
                ),
            )
        ),
        *(
            "c = d & c # d # SAT",
            "SAT: c != c",
            "Show that this is satisfiable:\nc != c",
            "c = d # UNSAT",
        ),
        *("c = d // not satisfiable", "c = d -> d = c is not valid", "c = d &\nd != c # SAT"),
    ],
)
def test_a_wrong_answer_that_is_pasted_too_becomes_a_claim_that_fails(text):
    assert [claim.status for claim in cclsp.check(autofixed(text).draft.text).claims] == ["fails"]


@pytest.mark.parametrize("text", ["p\nUNSAT\nq & ~q\nUNSAT\nr\n", "UNSAT\np\nUNSAT\nq & ~q\nr\n"])
def test_answers_between_formulas_all_follow_or_all_precede(text):
    claims = cclsp.check(autofixed(text, "lines").draft.text).claims
    assert [claim.status for claim in claims] == ["fails", "holds", "holds"]


def test_a_comparison_with_a_truth_value_is_autofixed():
    assert answers("p(u) = true ∧ p(v) = false ∧ u = v") == "unsat"


def test_separate_problems_may_use_a_name_differently():
    text = "g(u)=v and g(u)!=v\ng(u,v)=v and p\np(u) and not p(u)\n"
    assert answers(text, "lines") == "unsat sat unsat"
    written = "expect sat g(u) = v\nexpect sat g(u, v) = v\n"
    assert autofixed(written).draft.text == written
    assert answers(written, "lines") == "sat sat"


@pytest.mark.parametrize(
    "text",
    [
        "assume a = b\nb = c\ngoal a = c\n",
        "assume a = b\nensure p\n",
        "Suppose that a = b\nf(a) != f(b)\n",
        "Assume that a = b\n",
        "resume p\n",
        "assert p\n",
        "z = g(y))\n",
        "assume rain # premise\n",
        "assume x = Cons(a, b)\n",
        "goal a = b\n-p(a)\n",
        "p # q\n",
        "procedure g(x) {\n  % if p(x) {\n  }\n  return x\n}\n",
        "goal a !\n= b\n",
        "y = x // 2 & y != x\n",
        "∀x p(x) → p(a)\n",
        "$p \\land ~p$\n",
        "for all x: p(x)\n",
        "Goal a <> b & f(\n",
        "1. a \\neq b \\land UNSAT &\n",
        "goal x = y\n% 2\n",
        "# note\u2028goal a <> b\n",
        "procedure g(x) {\n  assert x = y\n  %x := f(x)\n  return x\n}\n",
        "procedure g(x)\n  requires x = y\n  ensures sorted\n{\n  return x\n}\n",
        "Only words here\nand nothing else at all\n",
        ";; a script\n(set-logic QF_UF)\n(assert (= a b))\n",
    ],
)
def test_what_is_in_doubt_is_left_as_it_is(text):
    assert autofixed(text).draft.text == text


def test_statements_with_keywords_are_fixed_too():
    text = "Homework 3\nAssume a <> b AND -p\nasume q & [q | r]\nGoal: a ! b\n"
    fixed = "# Homework 3\nassume a != b and not p\nassume q & (q | r)\ngoal a != b\n"
    assert autofixed(text).draft.text == fixed


def test_a_formula_is_decided_in_its_block():
    text = "assume a = b\nproblem s {\n  assume b = c\n  a != c\n}\nproblem t {\n  a != c\n}\n"
    result = autofixed(text, "lines")
    assert [(each.line, each.found) for each in result.outcomes] == [
        (4, "unsatisfiable"),
        (7, "satisfiable"),
    ]
    assert all(result.draft.text.startswith("expect", each.offset) for each in result.outcomes)


@pytest.mark.parametrize(
    "text",
    [
        "assume p & !p\nq",
        "assume a = (\ngoal p\nq",
        "f(a) = f(a, b)",
        "read(write(m, k, v), k) != v",
        pigeonhole().removeprefix("expect unsat "),
    ],
    ids=["vacuous", "broken scope", "misuse", "ambiguous", "hard"],
)
def test_no_answer_is_given_that_a_check_would_not_confirm(text):
    assert [each.found for each in autofixed(text, "one", timeout=0.05).outcomes] == [None]


def test_errors_past_those_that_are_listed_are_fixed_in_the_same_few_rounds(monkeypatch):
    rounds = []
    apply = Draft.apply
    monkeypatch.setattr(Draft, "apply", lambda *given: rounds.append(1) or apply(*given))
    autofixed("goal [p]\n")
    few = len(rounds)
    count = MOST_LISTED + 50
    assert autofixed("goal [p]\n" * count).draft.text == "goal (p)\n" * count
    assert len(rounds) == 2 * few


def test_a_row_of_thousands_of_literals():
    chain = "; ".join(f"x{n} = x{n + 1}" for n in range(3000))
    assert answers(f"{chain}; -p(x0); g(x0) # g(x3000);") == "unsat"


@pytest.mark.parametrize("seed", range(40))
def test_any_notation_means_what_ours_does(seed):
    """Whatever the spellings, the answer is that of the same literals as we write them."""
    choose = random.Random(seed).choice
    terms = ["a", "b", "f(a)", "f(b)", "car(a)", "cons(a,b)"]
    unequal = choose(["!=", " # ", "#", " ! ", "<>", " ≠ ", r" \neq ", " =/= "])
    negation = choose(["-", "~", "¬", "!", "NOT ", r"\neg "])
    joint = choose([";", "; ", " & ", " AND ", " ∧ ", r" \land ", ", ", "\n", ";\n"])
    ours, theirs = [], []
    for _ in range(5):
        left, right, name = choose(terms), choose(terms), choose(["atom", "p"])
        our, their = choose(
            [
                (f"{left} = {right}", f"{left}={right}"),
                (f"{left} != {right}", f"{left}{unequal}{right}"),
                (f"{name}({left})", f"{name}({left})"),
                (f"not {name}({left})", f"{negation}{name}({left})"),
            ]
        )
        ours.append(our)
        theirs.append(their)
    [claim] = cclsp.check("expect sat " + " and ".join(ours)).claims
    expected = "sat" if claim.status == "holds" else "unsat"
    assert answers("Exercise 1:\n" + joint.join(theirs), "one") == expected


PIECES = [
    *("a = b", "f(a) # b", "-p(a)", "x", "(", ")", "[", "]", "{", "}", ";", ",", ".", ":", "#"),
    *(
        "AND",
        "NOT",
        "v",
        "&",
        "|",
        "!",
        "-",
        "^",
        "<>",
        "\\land",
        "\\neg",
        "$",
        "_{1}",
        "\\\\",
        "~",
    ),
    *("Exercise", "1.", "UNSAT", "Goal", "goal", "expect sat", "problem s {", "/*", "*/", "%"),
    *("∀x", "::", "6=", "= true", "φ :=", "Cons(a, b)", "---", "SAT", "2", "\u2028", "assert"),
    *("forall x.", "f(a, b) = a", ":=", "//", "\n", "\n", "\n", "\n", "\r\n", "\n\n"),
]


def unparsed(text):
    return [each for each in parse(text, Budget()).statements if not each.parses()]


def unparsed_lines(text):
    return {each.tokens.line(at) for each in unparsed(text) for at in range(each.first, each.end)}


@pytest.mark.parametrize("seed", range(4))
def test_any_text_is_fixed_once_and_for_all_and_no_line_is_left_worse(seed):
    chance = random.Random(seed)
    for _ in range(60):
        pieces = chance.choices(PIECES, k=chance.randint(1, 12))
        text = "".join(piece + chance.choice(["", " ", " "]) for piece in pieces)
        problems = chance.choice([None, *Problems])
        fixed = autofixed(text, problems).draft.text
        assert "assume" not in fixed, text
        assert autofixed(fixed, problems).draft.text == fixed, text
        changed = [
            old != new for old, new in zip(*(t.split("\n") for t in (text, fixed)), strict=True)
        ]
        assert not any(changed[line - 1] for line in unparsed_lines(fixed)), text
        assert unparsed_lines(fixed) <= unparsed_lines(text), text
        analysis = analyse(text)
        for action in quick_fixes(analysis, Span(0, len(text)), Budget()):
            after = apply_edits(text, action.fix.edits)
            assert action.explains is None or after.startswith(
                ("expect", "goal"), action.explains
            ), text
            statement = analysis.program.statement_at(action.diagnostic.span.start)
            if action.fix.certain and action.fix in action.diagnostic.fixes:
                assert len(unparsed(after)) <= len(unparsed(text)) - (not statement.shape.nodes), (
                    text
                )
