"""Generated array problems, beside Z3, once each."""

from benchmarks.array_families import instances, nested_stores_as_eq
from benchmarks.race import Race
from benchmarks.report import Section, Target, duration, memory
from benchmarks.setting import Setting


def measure_arrays(setting: Setting) -> Section:
    race = Race(setting, decidable=True)
    for instance in instances():
        if setting.match in instance.name:
            path = setting.write(f"{instance.name}.smt2", instance.script)
            race.enter(instance.family, path, [instance.answer])
    solved = f"Arrays: solved in {setting.limit:g} s"
    targets = [
        Target(solved, race.solved_ratio(), 1, "Z3", at_least=True),
        Target("Arrays: total time", race.time_ratio(), 1, "Z3"),
    ]
    parts = [*race.tables(), _nested_stores(setting)]
    return Section(f"Arrays, {setting.limit:g} s a file", parts, targets)


def _nested_stores(setting: Setting) -> str:
    result = setting.check(setting.write("stores.eq", nested_stores_as_eq(setting.lines)))
    outcome = "over " if result.timed_out else ""
    outcome += f"{duration(result.seconds)}, {memory(result.megabytes)}"
    return f"`cclsp check` on a read through {setting.lines:,} nested stores: {outcome}."
