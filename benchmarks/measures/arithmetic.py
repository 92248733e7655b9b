"""The public files with linear arithmetic."""

from pathlib import Path

from benchmarks.measures.corpus import expected_answers
from benchmarks.race import Race
from benchmarks.report import Section, Target, duration
from benchmarks.setting import Setting


def measure_arithmetic(setting: Setting) -> Section:
    if setting.corpus is None:
        return Section("Arithmetic", ["Not measured: CCLSP_CORPUS is not set."], [])
    folder = setting.corpus / "arithmetic"
    race = Race(setting, decidable=False, peers=("Yices",))
    for path, expected in expected_answers(folder).items():
        if setting.match in path:
            race.enter(Path(path).parts[0], folder / path, expected)
    solved = race.solved_ratio()
    shared = [
        f"On those that both solve, cclsp takes {duration(ours)} and {peer} {duration(theirs)}."
        for peer in ("Z3", "Yices")
        for ours, theirs in [race.shared_times(peer)]
    ]
    ours, theirs = race.shared_times("Z3")
    targets = [
        Target(f"Arithmetic: solved in {setting.limit:g} s", solved, 0.85, "Z3", at_least=True),
        Target(
            "Arithmetic: time on those both solve", ours / theirs if ours else float("inf"), 2, "Z3"
        ),
    ]
    return Section(f"Arithmetic, {setting.limit:g} s a file", [*race.tables(), *shared], targets)
