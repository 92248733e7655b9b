"""The public QF_UF benchmarks, each solver once on each file."""

import csv
import sys
from pathlib import Path

from benchmarks.programs import BenchmarkError, Run, run
from benchmarks.report import Section, Target, duration, memory, table
from benchmarks.setting import Setting

_SOLVERS = ("cclsp", "Z3", "Yices")
_CERTIFIED = "cclsp --certify"

# One file's runs, by solver: only of those that solved it.
_Solved = dict[str, Run]


def expected_answers(corpus: Path) -> dict[str, list[str]]:
    with open(corpus / "expected.tsv", encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {row["path"]: row["expected"].split(",") for row in rows}


def is_solved(
    name: str, path: str, result: Run, expected: list[str], decidable: bool = True
) -> bool:
    """Raises on a wrong answer from any solver, and on anything else from ours but running out.

    Where the problem is not `decidable`, ours may give up, and any solver may refuse a command.
    """
    answers = [line for line in result.output.splitlines() if line in ("sat", "unsat", "unknown")]
    if any(
        given not in (right, "unknown") for given, right in zip(answers, expected, strict=False)
    ):
        raise BenchmarkError(f"wrong answer from {name} on {path}: {answers}, not {expected}")
    solved = answers == expected and (result.exit_code == 0 or not decidable)
    gave_up = not decidable and len(answers) == len(expected)
    if name.startswith("cclsp") and not (solved or gave_up or result.timed_out):
        raise BenchmarkError(f"cclsp failed on {path}: {result.output[-300:]!r}")
    return solved


def measure_corpus(setting: Setting) -> Section:
    if setting.corpus is None:
        return Section("The corpus", ["Not measured: CCLSP_CORPUS is not set."], [])
    families: dict[str, list[_Solved]] = {}
    for path, expected in expected_answers(setting.corpus).items():
        if path.startswith("benchmarks/") and setting.match in path:
            solved = _race(setting, setting.corpus / path, expected)
            families.setdefault(Path(path).parent.name, []).append(solved)
    files = [solved for family in families.values() for solved in family]
    if not any("Z3" in solved for solved in files):
        raise BenchmarkError("Z3 solved no file of the corpus, or none was selected")
    headings = ["Family", "Files", *(f"{name} solved" for name in _SOLVERS)]
    headings += ["Time, cclsp : Z3", "Time, cclsp : Yices", "Peak memory, cclsp : Z3 : Yices"]
    rows = [_row(name, family) for name, family in [*families.items(), ("All", files)]]
    ours, theirs = _times(files, "Z3")
    share = _count(files, "cclsp") / _count(files, "Z3")
    targets = [
        Target(f"Corpus: solved in {setting.limit:g} s", share, 0.95, "Z3", at_least=True),
        Target(
            "Corpus: time on those both solve", ours / theirs if ours else float("inf"), 3, "Z3"
        ),
    ]
    note = "Times are totals over the files that both solve. Memory is the most on a solved file."
    costs, more = _certification({**families, "All": files})
    title = f"The corpus, {setting.limit:g} s a file"
    return Section(title, [table(headings, rows), note, costs], targets + more)


def _certification(families: dict[str, list[_Solved]]) -> tuple[str, list[Target]]:
    """A table by family, and the targets for the last, which has all the files."""
    rows, targets = [], []
    for family, files in families.items():
        pairs = [(each[_CERTIFIED], each["cclsp"]) for each in files if _has_both(each)]
        if pairs:
            time = sum(one.seconds for one, _ in pairs) / sum(plain.seconds for _, plain in pairs)
            peak, plain_peak = (max(pair[at].megabytes for pair in pairs) for at in (0, 1))
            worst = max(one.megabytes / plain.megabytes for one, plain in pairs)
            solved = _count(files, "cclsp")
            ratios = (f"{ratio:.2f}" for ratio in (time, peak / plain_peak, worst))
            rows.append([family, str(solved - len(pairs)), *ratios])
            targets = [
                Target("Corpus, certified: time", time, 2, "plain"),
                Target("Corpus, certified: solved", len(pairs) / solved, 1, "plain", at_least=True),
                Target("Corpus, certified: peak memory", peak / plain_peak, 3, "plain"),
            ]
    headings = ["With `--certify`", "Files lost", "Time ÷ plain", "Peak memory ÷ plain"]
    return table([*headings, "The same on the worst file"], rows), targets


def _has_both(solved: _Solved) -> bool:
    return "cclsp" in solved and _CERTIFIED in solved


def _race(setting: Setting, path: Path, expected: list[str]) -> _Solved:
    solved = {}
    commands = setting.programs.solvers(path)
    commands[_CERTIFIED] = [setting.programs.cclsp, "solve", "--certify", str(path)]
    for name, command in commands.items():
        result = run(command, setting.limit)
        if is_solved(name, path.name, result, expected):
            solved[name] = result
    times = [
        f"{name} {duration(solved[name].seconds) if name in solved else '-'}" for name in commands
    ]
    print(f"{path.parent.name}/{path.name}: {', '.join(times)}", file=sys.stderr)
    return solved


def _count(files: list[_Solved], name: str) -> int:
    return sum(name in solved for solved in files)


def _times(files: list[_Solved], peer: str) -> tuple[float, float]:
    both = [solved for solved in files if "cclsp" in solved and peer in solved]
    return sum(each["cclsp"].seconds for each in both), sum(each[peer].seconds for each in both)


def _row(family: str, files: list[_Solved]) -> list[str]:
    row = [family, str(len(files)), *(str(_count(files, name)) for name in _SOLVERS)]
    for peer in _SOLVERS[1:]:
        ours, theirs = _times(files, peer)
        row.append(f"{ours:.2f} : {theirs:.2f} s = {ours / theirs:.2f}" if theirs else "")
    peaks = [
        max((solved[name].megabytes for solved in files if name in solved), default=0)
        for name in _SOLVERS
    ]
    return [*row, " : ".join(map(memory, peaks))]
