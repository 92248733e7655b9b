"""The commands of LaTeX that have a counterpart here."""

from typing import Final

from cclsp.syntax import spellings as kinds

_GREEK: Final = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
    " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
    " varepsilon varphi vartheta ell"
)
# Ours, and the commands that it replaces. All of ours are ASCII, which any file can hold.
INFIX: Final = {
    "and": "land wedge &",
    "or": "lor vee",
    "->": "to rightarrow Rightarrow longrightarrow Longrightarrow implies supset limp",
    "<->": "iff leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow liff",
    "=": "approx doteq simeq eq",
    "!=": "ne neq napprox",
    "<": "lt",
    "<=": "le leq leqslant",
    ">": "gt",
    ">=": "ge geq geqslant",
    "*": "cdot times ast",
    "/": "div",
    ":=": "triangleleft lhd vartriangleleft coloneqq",
}
_OTHERS: Final = {
    "not": "neg lnot sim",
    "forall": "forall",
    "exists": "exists",
    "true": "top",
    "false": "bot",
    "[": "langle lbrack",
    "]": "rangle rbrack",
    ":": "colon",
    ".": "ldotp",
    "_": "_",
    **{name: name for name in (*_GREEK.split(), *kinds.BUILT_INS)},
    "": "( ) [ ] left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr ! displaystyle"
    " nonumber notag",
    " ": ", ; : \\ quad qquad enspace thinspace",
}
COMMANDS: Final = {
    name: ours for ours, names in (INFIX | _OTHERS).items() for name in names.split()
} | {" ": " "}
