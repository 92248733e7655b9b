"""Real compiler output: kernels before and after optimisation, claimed to be equal.

In the folder, NAME.eq has a kernel as procedures, NAME-assumed.eq as assumptions, and NAME.smt2 is
for Z3. Names that differ only in ending `-small` and `-large` are one kernel at two sizes.
"""

from pathlib import Path

from benchmarks.measures.corpus import is_solved
from benchmarks.programs import BenchmarkError, Run, run
from benchmarks.report import Section, Target, duration, table
from benchmarks.setting import Setting

_FORMS = {"procedures": ".eq", "assumptions": "-assumed.eq"}
_TITLE = "Compiler output"


def measure_kernels(setting: Setting) -> Section:
    folder = setting.kernels
    if folder is None:
        return Section(_TITLE, ["Not measured: CCLSP_KERNELS is not set."], [])
    names = sorted(path.stem for path in folder.glob("*.smt2") if setting.match in path.stem)
    if not names:
        raise BenchmarkError(f"{folder} has no kernel, or none was selected")
    base = setting.check(setting.write("line.eq", "goal a = a\n")).seconds
    runs = {
        (name, form): setting.check(folder / f"{name}{ending}")
        for name in names
        for form, ending in _FORMS.items()
    }
    rows = [
        [name, *(_cell(runs[name, form], base) for form in _FORMS), _z3(setting, folder, name)]
        for name in names
    ]
    headings = ["Kernel", *(f"As {form} (÷ one line)" for form in _FORMS), "Z3"]
    parts = [table(headings, rows), f"`cclsp check` on a one-line file takes {duration(base)}."]
    slowest = max(_seconds(result) for result in runs.values())
    targets = [Target("Kernels: the slowest", slowest / base, 20, "a one-line file")]
    growth = {
        kernel: [
            _seconds(runs[f"{kernel}-large", form]) / runs[f"{kernel}-small", form].seconds
            for form in _FORMS
        ]
        for kernel in (name.removesuffix("-large") for name in names if name.endswith("-large"))
        if f"{kernel}-small" in names
    }
    if growth:
        rows = [[kernel, *(f"{ratio:.2f}" for ratio in each)] for kernel, each in growth.items()]
        parts.append(table(["Large ÷ small", *(f"As {form}" for form in _FORMS)], rows))
        steepest = max(map(max, growth.values()))
        targets.append(Target("Kernels: the steepest growth", steepest, 15, "the small kernel"))
    return Section(_TITLE, parts, targets)


def _seconds(result: Run) -> float:
    return float("inf") if result.timed_out else result.seconds


def _cell(result: Run, base: float) -> str:
    if result.timed_out:
        return f"over {duration(result.seconds)}"
    return f"{duration(result.seconds)} ({result.seconds / base:.1f})"


def _z3(setting: Setting, folder: Path, name: str) -> str:
    result = run([setting.programs.z3, str(folder / f"{name}.smt2")], setting.limit)
    if is_solved("Z3", name, result, ["unsat"]):
        return duration(result.seconds)
    return f"over {duration(result.seconds)}" if result.timed_out else "no answer"
