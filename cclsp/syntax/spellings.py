"""The kinds of token, named as the terminals of the grammar are, and their spellings from there."""

from typing import Final

from cclsp.logic import symbols
from cclsp.syntax.grammar import terminal_spellings

# The order groups the kinds, so that the tests below it are comparisons.
ASSUME: Final = 0
GOAL: Final = 1
EXPECT: Final = 2
LET: Final = 3
PROCEDURE: Final = 4
PROBLEM: Final = 5
IFF: Final = 6
IMPLIES: Final = 7
OR: Final = 8
AND: Final = 9
EQUAL: Final = 10
UNEQUAL: Final = 11
LESS: Final = 12
AT_MOST: Final = 13
GREATER: Final = 14
AT_LEAST: Final = 15
PLUS: Final = 16
MINUS: Final = 17
TIMES: Final = 18
DIVIDE: Final = 19
CARET: Final = 20
THEN: Final = 21
ELSE: Final = 22
DEFINE: Final = 23
TRIANGLE: Final = 24
MISSPELLED: Final = 25  # an operator of some other language
NOT: Final = 26
IF: Final = 27
FORALL: Final = 28
EXISTS: Final = 29
COLON: Final = 30
COMMA: Final = 31
DOT: Final = 32
SEMICOLON: Final = 33
OPEN_ROUND: Final = 34
OPEN_SQUARE: Final = 35
OPEN_ANGLE: Final = 36
OPEN_CURLY: Final = 37
CLOSE_ROUND: Final = 38
CLOSE_SQUARE: Final = 39
CLOSE_ANGLE: Final = 40
CLOSE_CURLY: Final = 41
NAME: Final = 42
NUMERAL: Final = 43
SUPERSCRIPT: Final = 44
TRUE: Final = 45
FALSE: Final = 46
DISTINCT: Final = 47
SAT: Final = 48
UNSAT: Final = 49
REPEAT: Final = 50
RETURN: Final = 51
RESERVED: Final = 52
STRAY: Final = 53  # a character with no meaning here

_NAMES: Final = {kind: name for name, kind in globals().items() if isinstance(kind, int)}
_SPELLINGS: Final = terminal_spellings()
# For each kind: its terminal in the grammar, and its spellings, the usual one first.
TERMINALS: Final = {kind: (name, _SPELLINGS.get(name, ())) for kind, name in sorted(_NAMES.items())}

LAST_STATEMENT_KEYWORD: Final = PROBLEM
FIRST_BINARY: Final = IFF  # From here to LAST_BINARY, a token has an operand on each side.
LAST_BINARY: Final = MISSPELLED
LAST_UNFINISHED: Final = DOT  # From FIRST_BINARY to here, something must follow the token.
OPENERS: Final = (OPEN_ROUND, OPEN_SQUARE, OPEN_ANGLE)
CLOSERS: Final = (CLOSE_ROUND, CLOSE_SQUARE, CLOSE_ANGLE)
CONNECTIVES: Final = range(IFF, AND + 1)
RELATIONS: Final = range(EQUAL, AT_LEAST + 1)
OPERATORS: Final = range(PLUS, DIVIDE + 1)
QUANTIFIERS: Final = (FORALL, EXISTS)
ATOMS: Final = (NAME, NUMERAL, TRUE, FALSE)
OPERAND_ENDS: Final = frozenset([*ATOMS, *CLOSERS])

# Every spelling, with its kind.
KINDS: Final = {text: kind for kind, (_, texts) in TERMINALS.items() for text in texts}

# The words that have a meaning, and those kept for later.
KEYWORDS: Final = tuple(text for text in KINDS if text.isalpha() and KINDS[text] != RESERVED)
RESERVED_WORDS: Final = tuple(text for text in TERMINALS[RESERVED][1] if text.isalpha())
# Keywords only in their places, and names elsewhere.
CONTEXTUAL: Final = (SAT, UNSAT, PROCEDURE, REPEAT, RETURN)
# What names become where a step of a procedure starts.
STEP_WORDS: Final = {"repeat": REPEAT, "return": RETURN, "while": RESERVED, "invariant": RESERVED}
# Every other spelling: operators and punctuation.
SIGNS: Final = tuple(text for text in KINDS if not text.isalpha())

# In the order of their symbols' numbers in every term manager.
BUILT_INS: Final = {symbol.name: symbol for symbol in symbols.NAMED_BUILT_INS}
BUILT_IN_PREDICATES: Final = [name for name, each in BUILT_INS.items() if each.sort == symbols.BOOL]

# Connectives as other languages write them, in lower case, with ours where there is one.
FOREIGN_CONNECTIVES: Final = {
    "and": "and",
    "or": "or",
    "v": "or",
    "implies": "->",
    "iff": "<->",
    "xor": "",
}

# Operators of other languages, with ours. Each is one token, so that none is read as two of ours.
MISSPELLINGS: Final = {
    "<>": "!=",
    "/=": "!=",
    "=/=": "!=",
    "~=": "!=",
    "¬=": "!=",
    "\\=": "!=",
    "!==": "!=",
    "\u0338=": "!=",
    "===": "=",
    "=<": "<=",
    "⩽": "<=",
    "⩾": ">=",
    "-->": "->",
    "⟶": "->",
    "⊃": "->",
    "<-->": "<->",
    "<==>": "<->",
    "⟷": "<->",
    "⟺": "<->",
    "⋀": "and",
    "⋁": "or",
    "×": "*",
    "·": "*",
    "⋅": "*",
    "∗": "*",
    "÷": "/",
    "≔": ":=",
    "≜": ":=",
    "≝": ":=",
}
