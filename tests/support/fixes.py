"""What each quick fix's title promises, checked on the text before it and after it.

A fix whose title is not listed here fails the test: add what it promises.
"""

import re
from collections import Counter
from functools import lru_cache

import cclsp

# Words that are notation, which a fix may translate.
_NOTATION = re.compile(
    r"\\[a-zA-Z]+|\b(?i:assume|goal|expect|(?:un)?sat|let|and|or|not|v|xor|true|false|forall|for"
    r"|all|exists|return|prove|assert|requires|cons|car|cdr|head|tail|problem|given|while|6)\b"
)


@lru_cache(maxsize=4)
def _checked(text):
    is_decidable = not re.search("forall|exists|∀", text)
    return cclsp.check(text, timeout=60 if is_decidable else 0.3, certify=False)


def _holding(text):
    return sum(claim.status == "holds" for claim in _checked(text).claims)


def _words(text):
    return Counter(re.findall(r"\w+", _NOTATION.sub(" ", text)))


def _changed_lines(before, after):
    old, new = (re.split(r"\r\n?|\n", text) for text in (before, after))
    return [at + 1 for at, line in enumerate(new) if len(old) == len(new) and line != old[at]]


def _repairs(before, after, *parts):
    *names, line = parts
    assert _changed_lines(before, after) == [int(line)] and _holding(after) > _holding(before)
    assert all(name in after.splitlines()[int(line) - 1] for name in names)


def _assumes(before, after, formulas):
    added = Counter(map(str.strip, after.splitlines())) - Counter(
        map(str.strip, before.splitlines())
    )
    assert [each for each in added if each.startswith("assume")] == [
        f"assume {formula}" for formula in formulas.split("; and ")
    ]
    assert _holding(after) > _holding(before) or "forall" in after


def _states_a_meaning(before, after, meaning):
    assert after.count(f"assume {meaning}") > before.count(f"assume {meaning}")
    old, new = (Counter(x.code for x in _checked(text).diagnostics) for text in (before, after))
    assert new["symbol-misuse"] <= old["symbol-misuse"]
    assert new["meaning-needed"] < old["meaning-needed"] or _holding(after) > _holding(before)


def _sets_apart(before, after, statement):
    alone = re.compile(rf"{statement} *(?:[;#}}\r\n]|//|$)")
    assert len(alone.findall(after)) > len(alone.findall(before))


def _comments(before, after):
    assert after.count("#") > before.count("#")
    assert _words(after) == _words(before)


def _writes(before, after, text):
    assert after.count(text) > before.count(text) or text in (".", "=", "/")
    assert not _words(before) - _words(after)


def _removes(before, after, text):
    assert after.count(text) < before.count(text)
    assert not _words(before) - _words(after) - _words(text)


def _changes(before, after, old, new):
    assert set(_words(before) - _words(after)) <= set(old.split())
    assert set(_words(after) - _words(before)) <= {new}
    assert after.count(new) > before.count(new) or new in old


def _answers(before, after, verdict, keyword):
    claims = [each for each in _checked(after).claims if each.line in _changed_lines(before, after)]
    truth = {"valid": "goal", "satisfiable": "expect sat", "unsatisfiable": "expect unsat"}
    status = "holds" if truth.get(verdict) == keyword else claims[0].status
    assert (keyword, status) in [(each.kind, each.status) for each in claims]


def _adds_no_name(before, after):
    assert set(_words(after) - _words(before)) <= {"procedure"} and _words(before) - _words(after)


def _writes_invariants(before, after):
    added = after.count("invariant ") - before.count("invariant ")
    assert added > 0 and not _words(before) - _words(after)
    assert len(_checked(after).claims) == len(_checked(before).claims) + added


def _keeps_every_word(before, after):
    assert not _words(before) - _words(after)


_PROMISES = {
    r"Replace (?:the \w+ )?\S+ with (\S+) on line (\d+)": _repairs,
    r"Exchange .* on line (\d+)": _repairs,
    r"Assume (integers|reals|uninterpreted)(?:, in a new `problem`|\. .*)?": _states_a_meaning,
    r"Assume (.*)": _assumes,
    r"Comment out .*|Make it a comment|Move what is no formula into a comment": _comments,
    r"Write `(assume (?:integers|reals|uninterpreted))`": _sets_apart,
    r"(?:Divide: write|Write|Insert|Join the lines with) `([^`]*)`(?:,.*)?": _writes,
    r"Write `(\w+)` for `(\w+)`.*": lambda before, after, new, old: _changes(
        before, after, old, new
    ),
    r"Write in the inferred invariants? of `.*`": _writes_invariants,
    r"Remove `([^`]*)`": _removes,
    r"(?:Change .*, and r|R)emove (?:the types|the declaration|this clause)": _adds_no_name,
    r"Change `(.*)` to `(.*)`": _changes,
    r"Put the `{` after this clause": _keeps_every_word,
    r"(?:As one problem, i|I)t is ([a-z]+)[^:]*: write `([a-z ]+)`.*": _answers,
    r"(?:As one problem, a|A)sk whether .*|As \d+ problems.*": _keeps_every_word,
    r"Keep your own meaning: write `(\w+)`.*": lambda before, after, new: _writes("", after, new),
    r"Apply every certain fix in this file|Put each claim in .*|Keep .*": _keeps_every_word,
    r"Translate the LaTeX.*|Use parentheses|Put the argument in parentheses": _keeps_every_word,
    r"Make it a label|Remove the braces|Start a new line here": _keeps_every_word,
    r"Write the formula with no .*": _keeps_every_word,
}


def check_fix(title, before, after, is_certain):
    assert after != before, title
    if is_certain:
        errors = [each for each in _checked(after).diagnostics if each.code == "syntax-error"]
        assert not {each.range.start.line for each in errors} & set(_changed_lines(before, after))
    title = title.removesuffix(", and mend the rest of the statement")
    for pattern, promise in _PROMISES.items():
        if found := re.fullmatch(pattern, title):
            promise(before, after, *found.groups())
            return
    raise AssertionError(f"Say here what this fix promises: {title}")
