"""cclsp beside other solvers, once each on files with known answers."""

import sys
from pathlib import Path

from benchmarks.measures.corpus import is_solved
from benchmarks.programs import BenchmarkError, run
from benchmarks.report import duration, table
from benchmarks.setting import Setting

# One file's seconds, by solver: only of those that solved it.
_Times = dict[str, float]


class Race:
    """Unless the files are `decidable`, giving up is no failure."""

    def __init__(self, setting: Setting, decidable: bool, peers: tuple[str, ...] = ()) -> None:
        self._solvers = ("cclsp", "Z3", *peers)
        self._setting = setting
        self._decidable = decidable
        self._families: dict[str, list[_Times]] = {}
        self._files: list[_Times] = []

    def enter(self, family: str, path: Path, expected: list[str]) -> None:
        commands = self._setting.programs.solvers(path)
        times: _Times = {}
        for name in self._solvers:
            result = run(commands[name], self._setting.limit)
            if is_solved(name, path.name, result, expected, self._decidable):
                times[name] = result.seconds
        shown = [
            f"{name} {duration(times[name]) if name in times else '-'}" for name in self._solvers
        ]
        print(f"{family}/{path.name}: {', '.join(shown)}", file=sys.stderr)
        self._families.setdefault(family, []).append(times)
        self._files.append(times)

    def solved_ratio(self) -> float:
        ours, theirs, *_ = self._counts(self._files)
        if not theirs:
            raise BenchmarkError("Z3 solved no file, or none was selected")
        return ours / theirs

    def time_ratio(self) -> float:
        ours, theirs, *_ = self._totals(self._files)
        return ours / theirs

    def shared_times(self, peer: str) -> tuple[float, float]:
        """Our total time and a peer's, on the files that both solve."""
        both = [times for times in self._files if {"cclsp", peer} <= times.keys()]
        return sum(times["cclsp"] for times in both), sum(times[peer] for times in both)

    def tables(self) -> list[str]:
        headings = ["Family", "Files", *[f"{name} solved" for name in self._solvers]]
        headings += [f"{name}'s time" for name in self._solvers]
        rows = [
            [
                name,
                *map(str, [len(files), *self._counts(files)]),
                *map(duration, self._totals(files)),
            ]
            for name, files in [*self._families.items(), ("All", self._files)]
        ]
        note = "Times are totals, in which a file that is not solved counts as the limit."
        return [table(headings, rows), note]

    def _counts(self, files: list[_Times]) -> list[int]:
        return [sum(name in times for times in files) for name in self._solvers]

    def _totals(self, files: list[_Times]) -> list[float]:
        return [
            sum(times.get(name, self._setting.limit) for times in files) for name in self._solvers
        ]
