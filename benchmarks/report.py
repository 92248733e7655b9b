"""Results as Markdown."""

from typing import NamedTuple

from benchmarks.programs import Run


class Target(NamedTuple):
    """A ratio, and the bound that it should keep to."""

    measure: str
    ratio: float
    bound: float
    of_what: str
    at_least: bool = False

    def row(self) -> list[str]:
        met = self.ratio >= self.bound if self.at_least else self.ratio <= self.bound
        target = f"at {'least' if self.at_least else 'most'} {self.bound:g} × {self.of_what}"
        return [self.measure, target, f"{self.ratio:.2f}", "met" if met else "**missed**"]


class Section(NamedTuple):
    title: str
    tables: list[str]
    targets: list[Target]


def table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def memory(megabytes: float) -> str:
    return f"{megabytes:.0f} MB"


def runs_table(runs: dict[str, Run]) -> str:
    """Whole processes, beside the peers' runs, which must be among them."""
    rows = []
    for name, result in runs.items():
        ratios = [
            "" if result.timed_out or peer.timed_out else f"{result.seconds / peer.seconds:.2f}"
            for peer in (runs["Z3"], runs["Yices"])
        ]
        time = ("over " if result.timed_out else "") + duration(result.seconds)
        rows.append([name, time, *ratios, memory(result.megabytes)])
    return table(["Program", "Time", "÷ Z3", "÷ Yices", "Peak memory"], rows)
