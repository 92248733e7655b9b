"""The manual's entry for each diagnostic code."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parents[1]
# Inside an installed package, or else in a checkout.
_PAGES = (_PACKAGE / "diagnostics.md", _PACKAGE.parent / "docs" / "diagnostics.md")
_ENTRY = re.compile(r"^## (.*)\n((?:(?!## ).*\n)*)", re.MULTILINE)


class Entry(NamedTuple):
    page: Path
    line: int
    markdown: str


@cache
def entries() -> dict[str, Entry]:
    """The manual's entries, by code."""
    for page in _PAGES:
        try:
            text = page.read_text("utf-8")
        except OSError:
            continue
        return {
            found[1]: Entry(page, text.count("\n", 0, found.start()) + 1, found[2].strip())
            for found in _ENTRY.finditer(text)
        }
    return {}


@cache
def entry_links(by_line: bool) -> dict[str, str]:
    """The link to each code's entry. In VS Code, a link can name a line but no anchor."""
    return {
        code: f"{entry.page.as_uri()}#{f'L{entry.line}' if by_line else code}"
        for code, entry in entries().items()
    }
