"""The picture of a located fault: the values that differ in one run, and their operands."""

from cclsp.analysis.localisation.counterexample import Counterexample, Spelling
from cclsp.explain.pictures.dot import Drawing, Join
from cclsp.logic.english import clipped
from cclsp.source.positions import Span


def draw_focus(
    counterexample: Counterexample,
) -> tuple[Drawing, list[Span], list[tuple[str, Span]]]:
    """The drawing of a fault, the span of each node, and the reason for each join."""
    focus, gates = counterexample.focus, counterexample.circuit.gates
    nodes: list[Spelling] = list(focus)
    arguments: list[tuple[int, ...]] = []
    for each in focus:
        operation = counterexample.operation(each.gate)
        parts = [] if gates[operation].written else gates[operation].operands
        operands = [found for part in parts if (found := counterexample.spelled(part))]
        arguments.append(tuple(range(len(nodes), len(nodes) + len(operands))))
        nodes += operands
    joins: list[Join] = []
    reasons: list[tuple[str, Span]] = []
    firsts: dict[int, int] = {}
    for at, node in enumerate(nodes):
        first = firsts.setdefault(counterexample.values[node.gate], at)
        if first != at:
            joins.append(Join(first, at, asserted=False))
            said = f"{nodes[first].cited()} = {node.cited()}, in this counterexample"
            reasons.append((said.replace("`", ""), node.span))
    texts = [f"{clipped(node.text)} ({node.place})" for node in nodes]
    labels = texts[: len(focus)] + [clipped(node.text) for node in nodes[len(focus) :]]
    arguments += [()] * (len(nodes) - len(focus))
    apart = {(0, 1): "≠"} if len(focus) == 2 else {}
    return Drawing(labels, texts, arguments, joins, apart), [node.span for node in nodes], reasons
