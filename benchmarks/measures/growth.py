"""How the cost of `cclsp check` grows with the number of claims and assumptions together."""

import json

from benchmarks.families import FAMILIES, Family
from benchmarks.programs import BenchmarkError, Run, compare, run
from benchmarks.report import Section, Target, duration, table
from benchmarks.setting import Setting


def measure_growth(setting: Setting) -> Section:
    """Each family at its size and at ten times that. Z3 gets the larger, as `export` writes it."""
    rows, targets = [], []
    for name, family in FAMILIES.items():
        size = max(1, family.size * setting.lines // 10_000)
        small, large = (_check(setting, name, family, count) for count in (size, 10 * size))
        exported = run([setting.programs.cclsp, "export", str(setting.folder / "family.eq")])
        script = setting.write("family.smt2", exported.output)
        z3 = run([setting.programs.z3, str(script)], setting.limit)
        times = [("over " * each.timed_out) + duration(each.seconds) for each in (small, large, z3)]
        rows.append([name, f"{size:,}", *times])
        ratio = large.seconds / small.seconds
        targets.append(Target(f"Ten times the size: {name}", ratio, 15, "the smaller"))
    headings = ["Family", "n", "At n", "At 10n", "Z3 at 10n"]
    return Section("Many claims under many assumptions", [table(headings, rows)], targets)


def _check(setting: Setting, name: str, family: Family, count: int) -> Run:
    path = setting.write("family.eq", "\n".join([*family.lines(count), ""]))
    command = [setting.programs.cclsp, "check", "--format=json", str(path)]
    result = compare({name: command}, setting.repeats, 6 * setting.limit)[name]
    if not result.timed_out:
        claims = json.loads(result.output)["files"][0]["claims"]
        if [(x["status"], x["certified"]) for x in claims] != [(family.status, True)] * count:
            raise BenchmarkError(f"wrong answer from cclsp check on {count} {name}")
    return result
