"""A broken statement gets one message, which names the cause, and any fix that is certain."""

import pytest

from cclsp.program.build import read_program
from support.programs import only_problem, sound

# The text, the part of it that is underlined, part of the message, and the text after each fix.
OTHER_TOOLS = [
    ("assume f(a) = b; f(b) != c", ";", "write `and`", "assume f(a) = b and f(b) != c"),
    ("assume f(a) = b, f(b) != c", ",", "write `and`", "assume f(a) = b and f(b) != c"),
    ("goal l: p or q,a = b;", ",", "write `and`", "goal l: (p or q) and a = b;"),
    ("assume p, q, r", ",", "write `and`", "assume p and q and r"),
    ("assume a, b = c", ",", "write `and`"),
    ("assume x ! y", "!", "Write `!=`", "assume x != y"),
    ("assume x <> y", "<>", "Write `!=`", "assume x != y"),
    ("assume x /= y", "/=", "Write `!=`", "assume x != y"),
    ("assume x =/= y | a <> b", "=/=", "Write `!=`", "assume x != y | a != b"),
    ("assume x =! y", "=!", "Write `!=`", "assume x != y"),
    ("assume x ! = y", "! =", "no space inside", "assume x != y"),
    ("assume p⋀q", "⋀", "Write `and`", "assume p and q"),
    ("assume p v q", "v", "Write `or`", "assume p or q"),
    ("assume p xor q", "xor", "`not (p <-> q)`"),
    ("assume a = b ^ f^2(a) = c", "f", "write `and`", "assume a = b and f^2(a) = c"),
    ("assume a = b; p OR q", ";", "write `and`", "assume a = b and (p or q)"),
    ("assume p ^ q", "q", "For a conjunction, write `and`"),
    ("assume -atom(x)", "-", "write `not`", "assume not atom(x)"),
    ("assume p&-(a = b)", "-", "write `not`", "assume p& not(a = b)"),
    ("assume -~p", "-", "write `not`", "assume not ~p"),
    ("assume p <- q", "<-", "`q -> p`"),
    ("assume [p | q] & r", "[p | q]", "use parentheses", "assume (p | q) & r"),
    ("assume [a = b] & ~[r]", "[a = b]", "use parentheses", "assume (a = b) & ~(r)"),
    ("Assume a = b AND b = c", "Assume", "lower case", "assume a = b and b = c"),
    ("assume NOT a = b", "NOT", "lower case", "assume not a = b"),
    ("assume NOT(a = b)", "NOT", "lower case", "assume not(a = b)"),
    ("goal a = IF p THEN a ELSE b", "IF", "lower case", "goal a = if p then a else b"),
    ("expect SAT p", "SAT", "lower case", "expect sat p"),
    ("assume f a = b", "f a", "Arguments go in parentheses", "assume f(a) = b"),
    ("assume f g a = b", "f g a", "Arguments go in parentheses"),
    ("import lists", "import", "reserved for later"),
    (
        "(assert (= a b))",
        "(assert (= a b))",
        "SMT-LIB, not .eq",
    ),
    ("(assert (= (store a) b))", "(assert (= (store a) b))", "SMT-LIB"),
    ("assume (= a b)", "=", "goes between its operands"),
    ("assume a = b -- why", "--", "Comments start with `#` or `//`", "assume a = b # -- why"),
    ("assume p(a) = true", "true", "Write `p` for `p = true`", "assume p(a)"),
    (
        "goal p == false or true = q or r != true",
        "false",
        "`not p` for",
        "goal not p or q or not r",
    ),
    ("goal (a = b) = true", "a = b", "use `<->`", "goal (a = b)"),
    ("goal a[i] = true", "true", "Expected a term"),
    ("goal a 6= b and 6=c", "6=", "pastes from some PDFs", "goal a != b and 6=c"),
    ("goal f(a)6=f(b)", "6=", "pastes from some PDFs", "goal f(a)!=f(b)"),
    ("goal a\u0338=b", "\u0338=", "Write `!=`", "goal a!=b"),
    ("goal a = b --- UNSAT", "---", "Comments start with", "goal a = b # --- UNSAT"),
    ("goal F := a = b", ":=", "A label has `:`", "goal F: a = b"),
    ("requires x = y", "requires", "stands between `procedure p(x)` and its `{`"),
    ("assume (a = b) = p", "a = b", "use `<->`"),
    ("assume if p then q else r", "if p then q else r", "`if` chooses between terms"),
]
MISTAKES = [
    ("a = b", "a = b", "A formula needs `assume`, `goal`", "assume a = b", "goal a = b"),
    ("p; q", "p; q", "`expect sat` or", "assume p and q", "goal p and q"),
    ("d := a", "d := a", "needs `let`", "let d := a"),
    ("asume a = b", "asume", "write `assume`", "assume a = b"),
    ("assert p", "assert", "`assume` or `goal`", "assume p", "goal p"),
    ("var x", "var", "need no declaration"),
    ("Some prose here", "Some", "Plain text needs `#`", "# Some prose here"),
    ("Exercise 1", "Exercise", "Plain text needs `#`", "# Exercise 1"),
    ("Lemma 2", "Lemma", "Plain text needs `#`", "# Lemma 2"),
    ("goal p)", ")", "This `)` closes nothing", "goal p"),
    ("z = g(y))", ")", "This `)` closes nothing: it is one too many", "z = g(y)"),
    ("z = g(y", "(", "This `(` is never closed"),
    ("z = & y", "&", "Expected a term after `=`"),
    ("expect p", "p", "`sat` or `unsat`", "expect sat p", "expect unsat p"),
    ("goal: p", ":", "No `:` follows `goal`", "goal p"),
    ("goal my label: p", "my label", "A label is one name"),
    ("let d = a", "=", "defines with `:=`", "let d := a"),
    ("assume x := a", ":=", "An equation has `=`", "assume x = a"),
    ("assume a = b.", ".", "ends a statement", "assume a = b"),
    ("assume a = .5", ".5", "a digit on each side", "assume a = 0.5"),
    ("assume a = 2x", "2x", "a product needs `*`"),
    ("assume a = x^2", "2", "`x * x`"),
    ("assume a = c()", "()", "no parentheses", "assume a = c"),
    ("assume a = b c = d", "c", "another connective before `c`"),
    ("assume p goal q", "goal", "starts a statement", "assume p; goal q"),
    ("assume distinct(a)", "distinct", "at least two terms"),
    ("assume a + if p then a else b = c", "if", "needs parentheses"),
    ("assume {p}", "{", "A formula has no braces"),
]
QUANTIFIERS = [
    ("goal forall x: p(x)", ":", "a dot after them", "goal forall x. p(x)"),
    ("goal forall x :: p(x) ==> q", ":", "a dot after them", "goal forall x. p(x) ==> q"),
    ("goal exists x y::r(x, y)", "y", "`exists u, v. …`", "goal exists x, y. r(x, y)"),
    ("goal forall x y. p(x)", "y", "commas between", "goal forall x, y. p(x)"),
    ("goal forall x, p(x) -> q", "(", "a dot after them", "goal forall x. p(x) -> q"),
    ("goal ∀x • p(x)", "•", "a dot after them", "goal ∀x. p(x)"),
    ("goal ∀x p(x)", "p", "a dot after them", "goal ∀x. p(x)"),
    ("goal ∀x x = x", "x", "a dot after them", "goal ∀x. x = x"),
    ("goal ∀x∃y r(x, y)", "∃", "a dot after them", "goal ∀x. ∃y. r(x, y)"),
    ("goal ∀x(p(x) → q(x))", "(", "a dot after them", "goal ∀x. (p(x) → q(x))"),
    ("goal ∀x p(x) ∧ ∃x q(x)", "p", "a dot after them", "goal (∀x. p(x)) ∧ ∃x. q(x)"),
    ("goal ∀x p(x) → q", "p", "as far right", "goal (∀x. p(x)) → q", "goal ∀x. p(x) → q"),
    ("goal ¬∀x p(x) ∧ q", "p", "as far right", "goal ¬(∀x. p(x)) ∧ q", "goal ¬∀x. p(x) ∧ q"),
    ("goal ∀x p(x) ∧ q(x)", "p", "as far right", "goal (∀x. p(x)) ∧ q(x)", "goal ∀x. p(x) ∧ q(x)"),
    ("goal forall x: int :: p(x)", ": int", "has no type", "goal forall x. p(x)"),
]
LATEX = [
    (r"goal a = b \land b \neq c", r"\land", "is LaTeX: write `and`", "goal a = b and b != c"),
    (r"goal \neg p\lor\lnot(q)", r"\neg", "is LaTeX: write `not`", "goal not p or not (q)"),
    (r"goal \forall x. p(x) \to \top", r"\forall", "LaTeX", "goal forall x. p(x) -> true"),
    (r"goal $x_{1} \not= f^{3}(x_2)$", "_{1}", "is LaTeX", "goal x_1 != f^3(x_2)"),
    ("goal $a = b$", "$", "is LaTeX: leave it out", "goal a = b"),
    (
        r"goal \(\mathit{car}\left(x\right)\,=\alpha\)",
        r"\mathit{car}",
        "LaTeX",
        "goal car(x) =alpha",
    ),
    (r"goal p~\wedge~x^{\prime} \le y", r"\wedge", "LaTeX", "goal p and x' <= y"),
    (r"goal ~p \land ~q /\ r", r"\land", "LaTeX", r"goal ~p and ~q /\ r"),
    (r"goal a &= b \iff p \\ # \neg", r"\iff", "LaTeX", r"goal a = b <-> p  # \neg"),
    (r"goal p ~\land \\ & q", r"\land", "LaTeX", "goal p and   q"),
    (r"goal \forall x.~p(x)", r"\forall", "LaTeX", "goal forall x. p(x)"),
    (r"goal $p \land ~q$", r"\land", "LaTeX", "goal p and ~q", "goal p and q"),
    (r"goal a \in b \land p", r"\in", "is LaTeX: nothing here stands for it"),
    (r"goal a \equiv b", r"\equiv", "`=` between terms, or `<->`"),
    ("goal x_{i+1} = a", "_{", "is LaTeX"),
    (r"a \ne b", r"\ne", "is LaTeX: write `!=`", "a != b"),
]
EXPECTATIONS = [
    ("goal", "goal", "Expected a formula after `goal`"),
    ("goal a =", "=", "Expected a term after `=`, but the statement ends."),
    ("goal p and or q", "or", "Expected a formula after `and`, but found `or`."),
    ("goal f(a, (b)", "(", "This `(` is never closed: expected `,` or `)`."),
    ("goal [a) = b", ")", "Expected `,` or `]` after `a`, but found `)`."),
    ("goal if p then a = b", "=", "Expected `else` after `a`"),
    ("goal a @ b", "@", "Expected an operator or the end of the statement after `a`"),
    ("goal a = \x07", "\x07", "found the character U+0007"),
    ("goal a = “b”", "“", "U+201C LEFT DOUBLE QUOTATION MARK"),
    ("goal a + b", "a + b", "Expected a formula, but `a + b` is a term."),
    ("let if := a", "if", "`if` is a keyword, so it cannot be a name."),
    ("problem {\n}", "{", "Expected a name after `problem`"),
    ("problem p\n}", "p", "Expected `{` after `p`"),
    ("problem p {\ngoal q", "problem p {", "never closed: expected `}`"),
    ("problem p {\n  problem q {\n  goal r\n}", "problem q {", "never closed"),
    ("goal p\n}", "}", "closes no `problem`"),
]


@pytest.mark.parametrize(
    "case", OTHER_TOOLS + MISTAKES + QUANTIFIERS + LATEX + EXPECTATIONS, ids=lambda case: case[0]
)
def test_the_message_and_the_fixes(case):
    text, underlined, message, *fixed = case
    diagnostic, under, offered = only_problem(text)
    assert (diagnostic.code.name, under, offered) == ("syntax-error", underlined, fixed)
    assert message in diagnostic.message
    for each in fixed:
        sound(each if each.startswith(("assume", "goal", "expect", "let", "#")) else f"goal {each}")


@pytest.mark.parametrize(
    ("literal", "joint"),
    [
        ("a{0} = b", "; "),
        ("-p(a{0})", " & "),
        ("a{0} ! b", " AND "),
        ("NOT p{0}", " v "),
        ("a{0} =! c()", ", "),
        (r"a_{{{0}}} \neq b", r" \land "),
    ],
)
def test_one_fix_covers_a_thousand_mistakes(literal, joint):
    diagnostic, _, [fixed] = only_problem("goal " + joint.join(map(literal.format, range(1000))))
    assert diagnostic.fixes[0].certain
    program = sound(fixed)
    assert len(program.manager.arguments(program.claims[0].formula)) == 1000


@pytest.mark.parametrize(
    "text",
    [
        *("goal p)", "resume p", "given(a = b)", "a = b", "Some words", "check a = b", "assure p"),
        *("goal p = !q", "goal n! = m", "goal a = b !p(a)", "goal x = a ^ b & y = c", "goal p q"),
        *("goal a = b, b = c -> a = c", "goal a[i:j] = b", "goal a = b UNSAT", "goal - p"),
        *("let f(a) = b", "let a = b and c = d", "assume F := a = b"),
        *("goal x = y -- z", "problem s { goal p -- a remark }", "small := a < b"),
        "assume f(a) = true\ngoal f(a) = b",
        # These leave a line that does not parse.
        *("Goal a = (", r"a \ne b", r"goal a \ne (", "goal a <> b <>"),
    ],
)
def test_a_guess_is_never_certain(text):
    fixes = only_problem(text)[0].fixes
    assert fixes and not any(fix.certain for fix in fixes)


def test_a_fix_changes_only_its_own_statement():
    _, _, fixed = only_problem("goal p\r\n  Goal a <> b # why\r\ngoal q")
    assert fixed == ["goal p\r\n  goal a != b # why\r\ngoal q"]


def test_a_spelling_is_fixed_even_if_the_statement_stays_broken():
    assert only_problem("Goal a = (")[2] == ["goal a = ("]
    assert only_problem("goal f a = (")[2] == []


def test_fixing_the_rest_never_undoes_what_the_title_says():
    assert only_problem("assume named:  = b")[2] == []


def test_no_message_names_a_command():
    for text, *_ in OTHER_TOOLS + MISTAKES + QUANTIFIERS + LATEX + EXPECTATIONS:
        assert "cclsp" not in only_problem(text)[0].message


def test_each_broken_statement_has_its_own_message():
    program = read_program("assume f(\ngoal p\nassume a =\nlet\nexpect sat ]\n")
    assert [program.lines.line_of(each.span.start) for each in program.diagnostics] == [0, 2, 3, 4]
