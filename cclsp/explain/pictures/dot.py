"""A term DAG and its classes in Graphviz's DOT language.

The colours suit a white page. Every element also has a `class`, by which CSS can restyle the SVG.
Among clusters, a plain `label` on an edge can crash Graphviz, and without `newrank` it can hang.
"""

from collections import Counter
from typing import Final, NamedTuple

# For each group, its fill and its border.
_COLOURS: Final = (
    ("#dbeafe", "#3b82f6"),
    ("#dcfce7", "#22a355"),
    ("#fef3c7", "#d99a06"),
    ("#ede9fe", "#8b5cf6"),
    ("#cffafe", "#0891b2"),
    ("#fce7f3", "#db5fa0"),
    ("#ecfccb", "#76a816"),
    ("#ffedd5", "#ea7c2b"),
)
_INK: Final = "#1f2937"
_GREY: Final = "#6b7280"
_AMBER: Final = "#b45309"
_RED: Final = "#dc2626"


class Join(NamedTuple):
    left: int
    right: int
    asserted: bool


class Drawing(NamedTuple):
    """A graph to draw. The first three lists are by node, and `apart` labels pairs that differ."""

    labels: list[str]
    tooltips: list[str]
    arguments: list[tuple[int, ...]]
    joins: list[Join]
    apart: dict[tuple[int, int], str]


def write_dot(drawing: Drawing, step: int | None, note: str | None) -> str:
    """The drawing after its first `step` joins, or all of them.

    What is still to come is there but invisible, so that little moves from one step to the next.
    """
    done = len(drawing.joins) if step is None else max(0, min(step, len(drawing.joins)))
    partitions = _partitions(drawing)
    leaders = partitions[done]
    lines = [
        *([f"// {' '.join(note.split())}"] if note else []),
        "digraph terms {",
        '  graph [newrank=true, nodesep=0.25, ranksep=0.38, pad=0.15, tooltip=" "];',
        f'  node [shape=box, style="rounded,filled", fillcolor="white", color="{_INK}",'
        f' fontcolor="{_INK}", fontname="Helvetica", fontsize=12, height=0.28, width=0.34,'
        ' margin="0.08,0.04"];',
        f'  edge [color="{_GREY}", fontcolor="{_GREY}", fontname="Helvetica", fontsize=10,'
        ' arrowsize=0.6, labeldistance=1.4, labelangle=-30, tooltip=" "];',
    ]
    for node, label in enumerate(drawing.labels):
        look = _attributes("term", id=f"n{node}", label=label, tooltip=drawing.tooltips[node])
        lines.append(f"  n{node}{look};")
    lines += _groups(leaders, partitions[-1], _colours(partitions)[done])
    for node, arguments in enumerate(drawing.arguments):
        for argument in dict.fromkeys(arguments):
            places = [str(place) for place, each in enumerate(arguments, 1) if each == argument]
            order = {"taillabel": ",".join(places[:8])} if len(arguments) > 1 else {}
            lines.append(f"  n{node} -> n{argument}{_attributes('argument', **order)};")
    definitions = _definitions(drawing)
    for count, join in enumerate(drawing.joins, 1):
        style = "dashed" if join.asserted else "dotted"
        lines.append(
            _side_edge(
                definitions.get(join, join[:2]),
                _kind_of_join(join, count == step),
                id=f"merge{count}",
                dir="none",
                **({"minlen": "0"} if join in definitions else {"constraint": "false"}),
                style=style if count <= done else "invis",
                color=_INK,
                penwidth="3" if count == step else "1.5",
            )
        )
    for count, (pair, label) in enumerate(drawing.apart.items(), 1):
        kind = _kind_of_disequality(pair, leaders)
        colour, width = (_RED, "2.5") if kind == "violated" else (_AMBER, "1.5")
        lines.append(
            _side_edge(
                pair,
                kind,
                id=f"apart{count}",
                constraint="false",
                dir="both",
                arrowhead="tee",
                arrowtail="tee",
                arrowsize="0.6",
                minlen="2",
                xlabel=f" {label} ",
                color=colour,
                fontcolor=colour,
                fontsize="14",
                penwidth=width,
            )
        )
    return "\n".join([*lines, "}", ""])


def frames(drawing: Drawing) -> list[dict[str, str]]:
    """The frames of a drawing: for each step from 0, the `class` of each `id` in the last DOT.

    With these a viewer lays out that DOT once, and nothing moves as it steps. A class that is still
    growing has no box: it shows in the colour of its nodes. What is still to come is `later`.
    """
    partitions = _partitions(drawing)
    final, result = partitions[-1], []
    for step, (leaders, colours) in enumerate(zip(partitions, _colours(partitions), strict=True)):
        frame = {
            f"n{node}": f"term member group-{colours[leader]}" if leader in colours else "term"
            for node, leader in enumerate(leaders)
        }
        for leader, size in Counter(final).items():
            if size > 1:
                whole = leaders.count(leader) == size
                frame[f"class{leader}"] = f"group group-{colours[leader]}" if whole else "later"
        for count, join in enumerate(drawing.joins, 1):
            made = count <= step
            frame[f"merge{count}"] = _kind_of_join(join, count == step) if made else "later"
        for count, pair in enumerate(drawing.apart, 1):
            frame[f"apart{count}"] = _kind_of_disequality(pair, leaders)
        result.append(frame)
    return result


def _definitions(drawing: Drawing) -> dict[Join, tuple[int, int]]:
    """The joins that give a name to a term in which it has no part: the name, and the term.

    The two are drawn level, so that the graph of a program follows its flow. Left to themselves,
    all the names would lie in one long row.
    """
    below = [set(arguments) for arguments in drawing.arguments]
    definitions = {}
    for join in drawing.joins:
        name, term = sorted(join[:2], key=lambda node: bool(drawing.arguments[node]))
        if not join.asserted or below[name] or not drawing.arguments[term]:
            continue
        reached: set[int] = set()
        fresh = {term}
        while fresh:
            reached |= fresh
            fresh = set().union(*(below[node] for node in fresh)) - reached
        if name not in reached:
            below[name].add(term)
            definitions[join] = (name, term)
    return definitions


def _kind_of_join(join: Join, current: bool) -> str:
    return ("asserted" if join.asserted else "derived") + (" current" if current else "")


def _kind_of_disequality(pair: tuple[int, int], leaders: list[int]) -> str:
    return "violated" if leaders[pair[0]] == leaders[pair[1]] else "apart"


def _partitions(drawing: Drawing) -> list[list[int]]:
    """The partition at each step from 0: for each node, the first node of its class."""
    partitions = [list(range(len(drawing.labels)))]
    for join in drawing.joins:
        leaders = partitions[-1]
        first, second = sorted((leaders[join.left], leaders[join.right]))
        partitions.append([first if leader == second else leader for leader in leaders])
    return partitions


def _colours(partitions: list[list[int]]) -> list[dict[int, int]]:
    """The colours at each step: one for each class of two or more, by its first node.

    A class keeps its colour as it grows. A new one takes the colour that is least in use.
    """
    result: list[dict[int, int]] = [{}]
    for leaders in partitions[1:]:
        colours: dict[int, int] = {}
        for earlier, colour in result[-1].items():
            colours.setdefault(leaders[earlier], colour)
        for leader, size in Counter(leaders).items():
            if size > 1 and leader not in colours:
                colours[leader] = min(range(len(_COLOURS)), key=[*colours.values()].count)
        result.append(colours)
    return result


def _groups(leaders: list[int], final_leaders: list[int], colours: dict[int, int]) -> list[str]:
    """A cluster for each class of two or more, inside an unseen one for the class it will be in."""
    finals: dict[int, dict[int, list[int]]] = {}
    for node, final in enumerate(final_leaders):
        if final_leaders.count(final) > 1:
            finals.setdefault(final, {}).setdefault(leaders[node], []).append(node)
    lines = []
    for final, classes in finals.items():
        lines.append(f'  subgraph cluster_all_{final} {{ style="invis"; margin=2;')
        for leader, members in classes.items():
            nodes = " ".join(f"n{node};" for node in members)
            if len(members) == 1:
                lines.append(f"    {nodes}")
                continue
            fill, border = _COLOURS[colours[leader]]
            look = _attributes(
                f"group group-{colours[leader]}",
                id=f"class{leader}",
                style="rounded,filled",
                fillcolor=fill,
                color=border,
                margin="5",
            )
            lines.append(f"    subgraph cluster_{leader} {{ graph{look}; {nodes} }}")
        lines.append("  }")
    return lines


def _side_edge(ends: tuple[int, int], kind: str, **look: str) -> str:
    return f"  n{ends[0]} -> n{ends[1]}{_attributes(kind, **look)};"


def _attributes(kind: str, **others: str) -> str:
    listed = ", ".join(
        f"{name}={_quoted(text)}" for name, text in {"class": kind, **others}.items()
    )
    return f" [{listed}]"


def _quoted(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities even inside quotes."""
    return '"' + text.replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"') + '"'
