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
REMAINDER: Final = 20
CARET: Final = 21
THEN: Final = 22
ELSE: Final = 23
DEFINE: Final = 24
TRIANGLE: Final = 25
MISSPELLED: Final = 26  # an operator of some other language
NOT: Final = 27
IF: Final = 28
FORALL: Final = 29
EXISTS: Final = 30
COLON: Final = 31
COMMA: Final = 32
DOT: Final = 33
SEMICOLON: Final = 34
OPEN_ROUND: Final = 35
OPEN_SQUARE: Final = 36
OPEN_ANGLE: Final = 37
OPEN_CURLY: Final = 38
CLOSE_ROUND: Final = 39
CLOSE_SQUARE: Final = 40
CLOSE_ANGLE: Final = 41
CLOSE_CURLY: Final = 42
NAME: Final = 43
NUMERAL: Final = 44
DECIMAL: Final = 45
SUPERSCRIPT: Final = 46
TRUE: Final = 47
FALSE: Final = 48
DISTINCT: Final = 49
SAT: Final = 50
UNSAT: Final = 51
REPEAT: Final = 52
RETURN: Final = 53
WHILE: Final = 54
BREAK: Final = 55
CONTINUE: Final = 56
ASSERT: Final = 57
REQUIRES: Final = 58
ENSURES: Final = 59
INVARIANT: Final = 60
DECREASES: Final = 61
RESERVED: Final = 62
STRAY: Final = 63  # a character with no meaning here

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
OPERATORS: Final = range(PLUS, REMAINDER + 1)
QUANTIFIERS: Final = (FORALL, EXISTS)
NUMERALS: Final = (NUMERAL, DECIMAL)
ATOMS: Final = (NAME, *NUMERALS, TRUE, FALSE)
OPERAND_ENDS: Final = frozenset([*ATOMS, *CLOSERS])

# Every spelling, with its kind.
KINDS: Final = {text: kind for kind, (_, texts) in TERMINALS.items() for text in texts}

# The words that have a meaning, and those kept for later.
KEYWORDS: Final = tuple(text for text in KINDS if text.isalpha() and KINDS[text] != RESERVED)
RESERVED_WORDS: Final = tuple(text for text in TERMINALS[RESERVED][1] if text.isalpha())
# What names become where a step of a procedure or a clause starts.
STEP_WORDS: Final = {TERMINALS[kind][1][0]: kind for kind in range(REPEAT, DECREASES + 1)}
# Keywords only in their places, and names elsewhere.
CONTEXTUAL: Final = frozenset([SAT, UNSAT, PROCEDURE, *STEP_WORDS.values()])
# The clauses that each kind of head may have before its brace.
CLAUSES_OF: Final = {PROCEDURE: (REQUIRES, ENSURES), WHILE: (INVARIANT, DECREASES)}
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
FOREIGN_DIVISIONS: Final = {"div": "/", "mod": "%"}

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
