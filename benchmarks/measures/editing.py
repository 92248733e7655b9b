"""The real server, on the editing workload."""

import re
from statistics import median

from benchmarks.client import Client
from benchmarks.measures.processes import run_two_copies
from benchmarks.mutants import mutants
from benchmarks.programs import BenchmarkError, Run, run
from benchmarks.report import Section, Target, duration, memory, runs_table, table
from benchmarks.setting import Setting
from benchmarks.workloads import GOALS, TwoCopies, VariedCopies

_PLACES = {"early": 0.01, "middle": 0.5, "late": 0.99}
_HOVERS_BETWEEN_EDITS = 10
_READINGS = 50
_EDITS_BETWEEN_PAUSES = 50


def _break(client: Client, workload: TwoCopies, variable: int, function: str) -> float:
    line, column = workload.line_of(variable), workload.function_column(variable)
    return client.replace(line, column, "f", function, workload.failing_lines(variable))


def _mend(client: Client, workload: TwoCopies, variable: int, function: str) -> float:
    line, column = workload.line_of(variable), workload.function_column(variable)
    return client.replace(line, column, function, "f", set())


def _hover_for(client: Client, line: int, column: int, word: str) -> float:
    seconds, text = client.hover(line, column)
    if not re.search(rf"\b{word}\b", text):
        raise BenchmarkError(f"the hover on line {line + 1} does not show {word}: {text[:300]!r}")
    return seconds


def _hover(client: Client, workload: TwoCopies, variable: int) -> float:
    return _hover_for(client, workload.line_of(variable), len("assume "), f"x{variable}")


def _tables(times: dict[str, list[float]], peers: dict[str, Run], peak: float) -> list[str]:
    rows = [
        [name, duration(median(each)), duration(max(each))]
        + [f"{median(each) / peers[peer].seconds:.3f}" for peer in ("Z3", "Yices")]
        for name, each in times.items()
    ]
    timings = table(["Action", "Median", "Slowest", "Median ÷ Z3", "Median ÷ Yices"], rows)
    return [timings, f"The server's peak memory: {memory(peak)}.", runs_table(peers)]


def measure_edits(setting: Setting) -> Section:
    workload = TwoCopies(setting.lines)
    peers = run_two_copies(setting, workload, ours=False)
    times: dict[str, list[float]] = {}
    with Client(setting.programs.cclsp) as client:
        opening = client.open(workload.as_eq())
        for place, fraction in _PLACES.items():
            for variable in workload.needed_near(fraction, setting.repeats):
                for action, edit in (("breaking", _break), ("mending", _mend)):
                    client.settle()
                    before, name = client.processor_seconds(), f"{place} line, {action}"
                    seconds = edit(client, workload, variable, "h")
                    client.settle()
                    times.setdefault(f"{name}: first publication", []).append(seconds)
                    work = client.processor_seconds() - before
                    times.setdefault(f"{name}: all the work", []).append(work)
        peak = client.megabytes(peak=True)
    targets = [
        Target(f"Edit to {name}", median(each) / peers["Z3"].seconds, 0.5, "Z3")
        for name, each in times.items()
    ]
    tables = _tables({**times, "opening the file": [opening]}, peers, peak)
    note = (
        "All the work is the server's processor time, with the reasons, the checker and the hints."
    )
    return Section(f"An edit to {setting.lines:,} lines", [note, *tables], targets)


def measure_other_edits(setting: Setting) -> Section:
    """Of the varied workload and the large kernels, one line is changed, and changed back."""
    varied = VariedCopies(setting.lines)
    text = varied.as_eq()
    name = f"y{varied.goals[GOALS // 2]} = "
    z3 = run_two_copies(setting, varied, ours=False)["Z3"]
    rows = [_edit_row(setting, "varied", text, text.replace(name, f"{name}x0 + ", 1), z3)]
    kernels = sorted(setting.kernels.glob("*-large.smt2")) if setting.kernels else []
    for path in (each for each in kernels if setting.match in each.stem):
        z3 = run([setting.programs.z3, str(path)], setting.limit)
        for name in (path.stem, f"{path.stem}-assumed"):
            text = path.with_name(f"{name}.eq").read_text(encoding="utf-8")
            rows.append(_edit_row(setting, name, text, next(mutants(text, seed=0)).text, z3))
    headings = ["File", "Changed: diagnostics", "All done", "Back: diagnostics", "All done", "Z3"]
    return Section("From an edit to its diagnostics, in other files", [table(headings, rows)], [])


def _edit_row(setting: Setting, name: str, text: str, changed: str, z3: Run) -> list[str]:
    pairs = enumerate(zip(text.split("\n"), changed.split("\n"), strict=True))
    ((line, (old, new)),) = ((at, pair) for at, pair in pairs if pair[0] != pair[1])
    rounds = []
    with Client(setting.programs.cclsp) as client:
        client.open(text)
        client.settle()
        for _ in range(setting.repeats):
            there = client.replace(line, 0, old, new, None), client.settle()
            rounds.append([*there, client.replace(line, 0, new, old, ()), client.settle()])
    times = [duration(median(each)) for each in zip(*rounds, strict=True)]
    return [name, *times, "over " * z3.timed_out + duration(z3.seconds)]


def measure_hover(setting: Setting) -> Section:
    workload = TwoCopies(setting.lines)
    peers = run_two_copies(setting, workload, ours=False)
    first: list[float] = []
    later: list[float] = []
    keywords: list[float] = []
    failing: list[float] = []
    last = len(workload.operands)
    with Client(setting.programs.cclsp) as client:
        client.open(workload.as_eq())
        for number, variable in enumerate(workload.needed_near(0.5, setting.repeats)):
            _break(client, workload, variable, "h")
            goal = max(workload.failing_lines(variable))
            failing.append(_hover_for(client, goal, len("goal "), "In the counterexample"))
            _mend(client, workload, variable, "h")
            spread = range(last - number, last // 10, -(last // _HOVERS_BETWEEN_EDITS))
            first.append(_hover(client, workload, spread[0]))
            later += [_hover(client, workload, each) for each in spread[1:]]
            keywords.append(_hover_for(client, goal, 0, "holds"))
        peak = client.megabytes(peak=True)
    times = {
        "the first after an edit": first,
        "later ones": later,
        "a goal's keyword": keywords,
        "a term in a failing goal": failing,
    }
    targets = [
        Target(f"Hover: {name}", median(each) / peers["Z3"].seconds, 0.1, "Z3")
        for name, each in times.items()
    ]
    return Section(f"Hover, {setting.lines:,} lines", _tables(times, peers, peak), targets)


def measure_memory(setting: Setting) -> Section:
    """Every other edit brings a name and a statement that the server has never seen."""
    workload = TwoCopies(setting.lines)
    variables = workload.needed_near(0.5, len(workload.operands))
    readings: list[float] = []
    times: list[float] = []
    with Client(setting.programs.cclsp) as client:
        client.open(workload.as_eq())
        for number in range(setting.edits):
            variable = variables[number // 2 * 101 % len(variables)]
            edit = _mend if number % 2 else _break
            times.append(edit(client, workload, variable, f"h{number // 2}"))
            if number % _EDITS_BETWEEN_PAUSES == 1:
                client.settle()  # Some work starts only when typing pauses.
            readings.append(client.megabytes())
        peak = client.megabytes(peak=True)
    # One reading depends on when garbage was last collected.
    early = max(1, setting.edits // 20)
    before, after = (median(readings[:count][-_READINGS:]) for count in (early, setting.edits))
    headings = [f"After {early:,} edits", f"After {setting.edits:,}", "Peak", "Median edit"]
    row = [memory(before), memory(after), memory(peak), duration(median(times))]
    measure = f"Server memory after {setting.edits:,} edits"
    target = Target(measure, after / before, 1.2, f"that after {early:,}")
    return Section(f"{measure}, {setting.lines:,} lines", [table(headings, [row])], [target])
