"""Measure cclsp beside Z3 and Yices, and print the results as Markdown.

Exits with 1 on a wrong answer or a crash. A missed target is reported, and is no failure.
"""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks.measures.arithmetic import measure_arithmetic
from benchmarks.measures.arrays import measure_arrays
from benchmarks.measures.corpus import measure_corpus
from benchmarks.measures.editing import (
    measure_edits,
    measure_hover,
    measure_memory,
    measure_other_edits,
)
from benchmarks.measures.growth import measure_growth
from benchmarks.measures.kernels import measure_kernels
from benchmarks.measures.loops import measure_loops
from benchmarks.measures.mutations import measure_mutations, measure_slips
from benchmarks.measures.processes import measure_check, measure_diamonds, measure_scale
from benchmarks.measures.quantified import measure_quantified
from benchmarks.measures.recall import measure_recall
from benchmarks.programs import BenchmarkError, Programs, find_program, run
from benchmarks.report import Target, memory, table
from benchmarks.setting import Setting

_MEASURES = {
    "edit": measure_edits,
    "other-edits": measure_other_edits,
    "recall": measure_recall,
    "hover": measure_hover,
    "check": measure_check,
    "scale": measure_scale,
    "growth": measure_growth,
    "memory": measure_memory,
    "corpus": measure_corpus,
    "diamonds": measure_diamonds,
    "arrays": measure_arrays,
    "kernels": measure_kernels,
    "mutations": measure_mutations,
    "slips": measure_slips,
    "quantified": measure_quantified,
    "arithmetic": measure_arithmetic,
    "loops": measure_loops,
}
_FEWEST_LINES = 400


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("measures", nargs="*", metavar="MEASURE", help=f"{', '.join(_MEASURES)} (default: all)")
    add("--lines", type=int, default=10_000, help="to edit, and stores to nest (default: 10000)")
    add("--edits", type=int, default=2_000, help="in the memory measure (default: 2000)")
    add("--repeats", type=int, default=5, help="of each timing; the median counts (default: 5)")
    add("--limit", type=float, default=10, help="seconds for one file (default: 10)")
    add("--match", default="", metavar="TEXT", help="only the files with this in their name")
    add("--cclsp", metavar="PROGRAM", help="measure this program instead of the installed one")
    arguments = parser.parse_args()
    for name in arguments.measures:
        if name not in _MEASURES:
            parser.error(f"there is no measure {name}: choose from {', '.join(_MEASURES)}")
    if (
        arguments.lines < _FEWEST_LINES
        or min(arguments.edits, arguments.repeats, arguments.limit) <= 0
    ):
        parser.error(f"--lines must be at least {_FEWEST_LINES}, and the other numbers above 0")
    return arguments


def _machine() -> str:
    described = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in described if line.startswith("model name")]
    processor = models[0] if models else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def _folder_named_by(variable: str) -> Path | None:
    return Path(os.environ[variable]) if os.environ.get(variable) else None


def _measure(arguments: argparse.Namespace, folder: Path) -> None:
    programs = Programs(*map(find_program, (arguments.cclsp or "cclsp", "z3", "yices-smt2")))
    setting = Setting(
        programs,
        folder,
        lines=arguments.lines,
        edits=arguments.edits,
        repeats=arguments.repeats,
        limit=arguments.limit,
        corpus=_folder_named_by("CCLSP_CORPUS"),
        kernels=_folder_named_by("CCLSP_KERNELS"),
        match=arguments.match,
    )
    versions = [run([program, "--version"]).output.partition("\n")[0] for program in programs]
    floor = memory(run([find_program("true")]).megabytes)
    print(f"# Benchmarks\n\n{'; '.join(versions)}.\n{_machine()}.")
    print(f"No peak memory reads below {floor}, that of the launching process.\n", flush=True)
    targets: list[Target] = []
    for name in arguments.measures or _MEASURES:
        section = _MEASURES[name](setting)
        print(f"## {section.title}", *section.tables, sep="\n\n", end="\n\n", flush=True)
        targets += section.targets
    rows = [target.row() for target in targets]
    print("## Targets", table(["Measure", "Target", "Ratio", "Result"], rows), sep="\n\n")


def main() -> None:
    arguments = _arguments()
    if sys.platform != "linux":
        sys.exit("benchmarks: they read memory figures as Linux gives them, so they need Linux")
    try:
        with tempfile.TemporaryDirectory() as folder:
            _measure(arguments, Path(folder))
    except (BenchmarkError, OSError) as error:
        sys.exit(f"benchmarks: {error}")


if __name__ == "__main__":
    main()
