"""How large a statement, what it expands to, and the list of errors may be."""

from typing import Final

DEEPEST: Final = 100_000
MOST_NEW_TERMS: Final = 500_000
# Room for that many terms, however they are written.
MOST_TOKENS: Final = 4 * MOST_NEW_TERMS
# The steps of procedures that one statement may run.
MOST_RUN: Final = 500_000
# What the `let`s and powers of a whole file may add to what is written in it.
MOST_TERMS: Final = 5_000_000
MOST_STEPS: Final = 100_000_000
# In a procedure with a contract or a loop: its assignments, its loops, its tests or its calls of
# procedures with loops, its claims, and how many such procedures it reaches through calls.
MOST_VERIFIED: Final = 20_000
MOST_LOOPS: Final = 100
MOST_POINTS: Final = 1_000
MOST_CLAIMS: Final = 300
MOST_CALLEES: Final = 100
# A file of some other kind has an error on every line, and must not take minutes or gigabytes.
MOST_LISTED: Final = 10_000

TOO_DEEP: Final = f"This nests more than {DEEPEST:,} deep, the limit."
