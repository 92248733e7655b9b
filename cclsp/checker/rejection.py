"""How the checker says no."""


class Rejected(Exception):
    """The evidence does not support the answer. This means a fault in cclsp, never in the input."""


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)
