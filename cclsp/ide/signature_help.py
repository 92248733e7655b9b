"""The parameters of the procedure or `let` whose arguments are being typed."""

from typing import Final, NamedTuple

from cclsp.program.model import Program
from cclsp.source.positions import Span
from cclsp.syntax.spellings import COMMA, NAME, OPEN_ROUND
from cclsp.syntax.tokens import bracket_change

_FARTHEST_LOOK: Final = 10_000  # in tokens


class SignatureHelp(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    active: int  # It may be past the last.

    def label(self) -> tuple[str, list[Span]]:
        """The signature as it is shown, and where each parameter is in it."""
        spans = []
        start = len(f"{self.name}(")
        for parameter in self.parameters:
            spans.append(Span(start, start + len(parameter)))
            start += len(f"{parameter}, ")
        return f"{self.name}({', '.join(self.parameters)})", spans


def signature_at(program: Program, offset: int) -> SignatureHelp | None:
    """The signature of the innermost call of a procedure or a `let` around the offset."""
    tokens = program.tokens
    last = tokens.last_from(offset - 1)
    statement = None if last < 0 else program.statement_at(tokens.start(last))
    if statement is None:
        return None
    lets = {let.name_span: let for let in program.lets}
    depth = commas = 0
    for token in range(last, max(statement.first, last - _FARTHEST_LOOK), -1):
        kind = tokens.kind(token)
        depth -= bracket_change(kind)
        commas += kind == COMMA and depth == 0
        if depth >= 0:
            continue
        if kind == OPEN_ROUND and tokens.kind(token - 1) == NAME:
            name = program.names.at(tokens.start(token - 1))
            if name is not None and name.definition in lets and name.span != name.definition:
                let = lets[name.definition]
                return SignatureHelp(let.name, let.parameters, commas)
        depth = commas = 0
    return None
