"""Every request survives the largest inputs, and what is too large is refused."""

import pytest

DOUBLING = "".join(f"let d{n + 1}(v) := d{n}(d{n}(v))\n" for n in range(60))
ITEMS = ", ".join(f"x{n}" for n in range(20_000))
NAMES = ", ".join(f"x{n}" for n in range(5_000))

WITHIN = {
    "deep term": ("assume a = b\ngoal " + "f(" * 50_000 + "‸a" + ")" * 50_000 + " = b", "fails"),
    "long cycles": ("assume f^9973(a) = a\nassume f^10007(a) = a\ngoal ‸f(a) = a", "holds"),
    "long list": (f"assume l = [{ITEMS}]\ngoal car(cdr(‸l)) = x1", "holds"),
    "many distinct": (f"assume distinct({NAMES})\ngoal ‸x0 != x4999", "holds"),
    "deep blocks": ("problem p {\n" * 3000 + "goal ‸a = a\n" + "}\n" * 3000, "holds"),
}
BEYOND = {
    "huge power": "goal f^99999999999999(‸a) = a",
    "open brackets": "goal ‸a = " + "(" * 2_000_000,
    "doubling lets": f"let d0(v) := f(v)\n{DOUBLING}goal ‸d60(a) = a",
}


@pytest.mark.parametrize("name", WITHIN)
def test_within_the_limits(editor, name):
    text, status = WITHIN[name]
    editor.configure(timeout=100)
    document = editor.open(text)
    assert document.statuses() == [status]
    assert len(document.hover()) < 5000
    assert len(document.hover("goal")) < 5000
    document.ask_everything(but=["rename"])  # It would only read the text once more.


@pytest.mark.parametrize("name", BEYOND)
def test_beyond_the_limits(editor, name):
    document = editor.open(BEYOND[name])
    assert "limit-exceeded" in [each["code"] for each in document.diagnostics()]
    assert document.statuses() == ["unchecked"]
    document.ask_everything(but=["rename", "formatting"])
