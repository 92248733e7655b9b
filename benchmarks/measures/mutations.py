"""In a kernel or a small procedure with one operand changed, is the changed line pointed at?

A changed kernel that still holds goes to Z3, which must agree.
"""

import json
from pathlib import Path
from typing import Any

from benchmarks.mutants import Mutant, mutants
from benchmarks.programs import BenchmarkError, run
from benchmarks.report import Section, Target, table
from benchmarks.setting import Setting
from benchmarks.slips import PAIRS, slips

_TITLE = "Changed kernels"
_CHANGES_A_REPEAT = 5
_FIRST_PLACES = 3


def measure_mutations(setting: Setting) -> Section:
    if setting.kernels is None:
        return Section(_TITLE, ["Not measured: CCLSP_KERNELS is not set."], [])
    names = sorted(path.stem for path in setting.kernels.glob("*.smt2"))
    files = [f"{name}{form}.eq" for name in names for form in ("", "-assumed")]
    rows = []
    every: list[str] = []
    for name in (each for each in files if setting.match in each):
        changed = mutants((setting.kernels / name).read_text(encoding="utf-8"), seed=0)
        count = _CHANGES_A_REPEAT * setting.repeats
        outcomes = [_outcome(setting, name, next(changed)) for _ in range(count)]
        rows.append([name, *(str(outcomes.count(each)) for each in _OUTCOMES)])
        every += [each for each in outcomes if each != "Equivalent"]
    if not every:
        raise BenchmarkError(f"{setting.kernels} has no kernel, or none was selected")
    rate = every.count("Found") / len(every)
    measure = f"Changed line among the first {_FIRST_PLACES} places"
    target = Target(measure, rate, 0.9, "the changes that matter", at_least=True)
    return Section(_TITLE, [table(["Kernel", *_OUTCOMES], rows)], [target])


def measure_slips(setting: Setting) -> Section:
    rows = []
    every: list[bool] = []
    for pair in [each for each in PAIRS if setting.match in each.name] or PAIRS[:1]:
        lines = {}
        for number, (text, line) in enumerate(slips(pair.read_text(encoding="utf-8"))):
            lines[str(setting.write(f"slip-{number}.eq", text))] = line
        report = run([setting.programs.cclsp, "check", "--format=json", *lines]).output
        found = [
            lines[file["path"]] in _first_lines(file)
            for file in json.loads(report)["files"]
            if file["claims"][0]["status"] == "fails"
        ]
        rows.append([pair.stem, str(sum(found)), str(len(found) - sum(found))])
        every += found
    measure = f"Slip among the first {_FIRST_PLACES} places"
    target = Target(measure, sum(every) / len(every), 0.95, "the slips that matter", at_least=True)
    return Section("Slips", [table(["Procedures", "Found", "Missed"], rows)], [target])


def _first_lines(file: dict[str, Any]) -> list[int]:
    (failure,) = (each for each in file["diagnostics"] if each["code"] == "goal-fails")
    return [each["range"]["start"]["line"] for each in failure["related"][:_FIRST_PLACES]]


_OUTCOMES = ("Found", "Missed", "Undecided", "Holds, unconfirmed", "Equivalent")


def _outcome(setting: Setting, name: str, mutant: Mutant) -> str:
    path = setting.write("changed.eq", mutant.text)
    command = [setting.programs.cclsp, "check", "--format=json", f"--timeout={setting.limit:g}"]
    (file,) = json.loads(run([*command, str(path)]).output)["files"]
    (claim,) = file["claims"]
    if claim["status"] == "holds":
        return _second_opinion(setting, path, f"{name} with line {mutant.line} changed")
    if claim["status"] != "fails":
        return "Undecided"
    return "Found" if mutant.line in _first_lines(file) else "Missed"


def _second_opinion(setting: Setting, path: Path, what: str) -> str:
    script = setting.write(
        "changed.smt2", run([setting.programs.cclsp, "export", str(path)]).output
    )
    answers = run([setting.programs.z3, str(script)], setting.limit).output.split()
    if answers[-1:] == ["sat"]:
        raise BenchmarkError(f"{what} holds, but Z3 has a counterexample")
    return "Equivalent" if answers[-1:] == ["unsat"] else "Holds, unconfirmed"
