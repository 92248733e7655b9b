"""How large a statement, and what it expands to, may be. docs/language.md lists these."""

from typing import Final

DEEPEST: Final = 100_000
MOST_NEW_TERMS: Final = 500_000
# Room for that many terms, however they are written.
MOST_TOKENS: Final = 4 * MOST_NEW_TERMS
# What the `let`s and powers of a whole file may add to what is written in it.
MOST_TERMS: Final = 5_000_000
MOST_STEPS: Final = 100_000_000

TOO_DEEP: Final = f"This nests more than {DEEPEST:,} deep, the limit."
