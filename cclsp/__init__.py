"""cclsp: a checker for equality, functions, arithmetic, arrays, contracts and loops.

>>> import cclsp
>>> cclsp.check("assume a = b\\ngoal f(a) = f(b)").ok
True

The names in `__all__` are public. Every module inside this package is private.
"""

# Every command imports this package first, so it loads nothing, not even `typing`, until asked.
TYPE_CHECKING = False

__all__ = [
    "Claim",
    "Diagnostic",
    "Position",
    "Problem",
    "Range",
    "Related",
    "Result",
    "check",
    "classes",
]

if TYPE_CHECKING:
    from cclsp.api import (
        Claim,
        Diagnostic,
        Position,
        Problem,
        Range,
        Related,
        Result,
        check,
        classes,
    )
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'cclsp' has no attribute {name!r}")
        from cclsp import api

        return getattr(api, name)

    def __dir__():
        return __all__
