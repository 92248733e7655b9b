"""Whole processes on generated problems."""

import json

from benchmarks.programs import BenchmarkError, Run, compare, require_success, run
from benchmarks.report import Section, Target, runs_table
from benchmarks.setting import Setting
from benchmarks.workloads import GOALS, TwoCopies, VariedCopies, diamonds_as_eq, diamonds_as_smtlib

_CHECK = "cclsp check"
_UNCERTIFIED = "cclsp check --no-certify"
_SOLVE = "cclsp solve"
_DIAMONDS = 100


def run_two_copies(
    setting: Setting, workload: TwoCopies | VariedCopies, ours: bool
) -> dict[str, Run]:
    """The peers on the editing workload, and if `ours` then cclsp on both of its forms."""
    commands = setting.programs.solvers(setting.write("copies.smt2", workload.as_smtlib()))
    solve = commands.pop("cclsp")
    if ours:
        check = [setting.programs.cclsp, "check", str(setting.write("copies.eq", workload.as_eq()))]
        claims = json.loads(run([*check, "--format", "json"]).output)["files"][0]["claims"]
        if [(claim["status"], claim["certified"]) for claim in claims] != [("holds", True)] * GOALS:
            raise BenchmarkError(
                f"wrong answer from {_CHECK}: not all {GOALS} goals hold, certified"
            )
        commands = {
            _CHECK: check,
            _UNCERTIFIED: [*check, "--no-certify"],
            _SOLVE: solve,
            **commands,
        }
    runs = compare(commands, setting.repeats)
    for name, result in runs.items():
        require_success(name, result, None if name in (_CHECK, _UNCERTIFIED) else ["unsat"] * GOALS)
    return runs


def measure_check(setting: Setting) -> Section:
    measure = f"`cclsp check`, {setting.lines:,} lines"
    tables, targets = [], []
    for name, make in (("regular", TwoCopies), ("varied", VariedCopies)):
        runs = run_two_copies(setting, make(setting.lines), ours=True)
        tables += [f"{name.capitalize()} statements:", runs_table(runs)]
        ratio = runs[_CHECK].seconds / runs["Z3"].seconds
        targets.append(Target(f"{measure}, {name}", ratio, 2, "Z3"))
    return Section(measure, tables, targets)


def measure_scale(setting: Setting) -> Section:
    small = run_two_copies(setting, TwoCopies(setting.lines), ours=True)[_CHECK]
    runs = run_two_copies(setting, TwoCopies(10 * setting.lines), ours=True)
    large = runs[_CHECK]
    measure = f"`cclsp check`, {10 * setting.lines:,} lines"
    base = f"that at {setting.lines:,} lines"
    targets = [
        Target(f"{measure}: time", large.seconds / small.seconds, 12, base),
        Target(f"{measure}: memory", large.megabytes / small.megabytes, 12, base),
    ]
    table = runs_table({**runs, f"{_CHECK}, {setting.lines:,} lines": small})
    return Section(measure, [table], targets)


def measure_diamonds(setting: Setting) -> Section:
    cclsp = setting.programs.cclsp
    commands = setting.programs.solvers(setting.write("chain.smt2", diamonds_as_smtlib(_DIAMONDS)))
    commands = {
        _SOLVE: commands.pop("cclsp"),
        _CHECK: [cclsp, "check", str(setting.write("chain.eq", diamonds_as_eq(_DIAMONDS)))],
        **commands,
        # A chain of no diamonds is the one goal x0 = x0.
        f"{_SOLVE}, trivial file": [
            *(cclsp, "solve"),
            str(setting.write("trivial.smt2", diamonds_as_smtlib(0))),
        ],
        f"{_CHECK}, trivial file": [
            *(cclsp, "check"),
            str(setting.write("trivial.eq", diamonds_as_eq(0))),
        ],
        "cclsp --version": [cclsp, "--version"],
    }
    # These runs are short, so they are noisier and there is time for more of them.
    runs = compare(commands, 3 * setting.repeats, setting.limit)
    for name, result in runs.items():
        if not result.timed_out:
            answers = ["unsat"] if commands[name][-1].endswith(".smt2") else None
            require_success(name, result, answers)
    targets = [
        Target(f"{_DIAMONDS} diamonds, {form}", runs[name].seconds / base.seconds, 3, of_what)
        for name, form in ((_SOLVE, ".smt2"), (_CHECK, ".eq"))
        for base, of_what in (
            (runs["cclsp --version"], "`cclsp --version`"),
            (runs[f"{name}, trivial file"], "a trivial file"),
        )
    ]
    return Section(f"A chain of {_DIAMONDS} equality diamonds", [runs_table(runs)], targets)
