"""Contracts and loops: how many claims are decided with what is written, and how soon."""

import json
import re
from pathlib import Path

from benchmarks.programs import BenchmarkError, Run, compare
from benchmarks.report import Section, Target, duration, table
from benchmarks.setting import Setting

_CASES = Path(__file__).resolve().parents[2] / "tests" / "cases"
_PROBLEM = re.compile(r"^(problem \w+ \{\n)(.*?)^\}", re.MULTILINE | re.DOTALL)


def measure_loops(setting: Setting) -> Section:
    """Whole processes. If all of loops.eq takes under a second, so does each of its procedures."""
    paths = [_CASES / "loops.eq", *sorted((_CASES / "loops").glob("*.eq"))]
    texts = {path.relative_to(_CASES).as_posix(): path.read_text("utf-8") for path in paths}
    copies = max(2, setting.lines // 1_000)
    larger = f"loops.eq, with each procedure and goal {copies} times"
    texts[larger] = _PROBLEM.sub(lambda found: _copied(found, copies), texts["loops.eq"])
    rows, runs = [], {}
    for name, text in texts.items():
        if setting.match in name or name.startswith("loops.eq"):
            runs[name], claims, decided = _check(setting, name, text)
            procedures = len(re.findall(r"^ *procedure ", text, re.MULTILINE))
            rows.append(
                [name, *map(str, (procedures, claims, decided)), duration(runs[name].seconds)]
            )
    one, many = runs["loops.eq"].seconds, runs[larger].seconds
    targets = [
        Target("All of loops.eq", one, 1, "a second"),
        Target(f"{copies} times the procedures", many / one, 1.5 * copies, "loops.eq"),
    ]
    headings = ["File", "Procedures", "Claims", "Decided", "Time"]
    return Section("Contracts and loops", [table(headings, rows)], targets)


def _copied(problem: re.Match[str], copies: int) -> str:
    """A block with its procedures and goals several times over, under new names."""
    head, body = problem.groups()
    assumed = re.compile(r"^  assume .*\n", re.MULTILINE)
    names = "|".join(re.findall(r"procedure (\w+)", body))
    rest = assumed.sub("", body)
    bodies = [re.sub(rf"\b({names})\(", rf"\1_{at}(", rest) for at in range(copies)]
    return "".join([head, *assumed.findall(body), *bodies, "}"])


def _check(setting: Setting, name: str, text: str) -> tuple[Run, int, int]:
    """The run, and how many claims it has and decides. Each must have the status that is marked."""
    command = [
        setting.programs.cclsp,
        "check",
        "--format=json",
        str(setting.write("loops.eq", text)),
    ]
    result = compare({name: command}, setting.repeats, 30 * setting.limit)[name]
    if result.timed_out:
        raise BenchmarkError(f"cclsp check did not end on {name}")
    lines, claims = text.splitlines(), json.loads(result.output)["files"][0]["claims"]
    decided = [each for each in claims if each["status"] not in ("unknown", "unchecked")]
    for claim in decided:
        if f"# => {claim['status']}" not in lines[claim["line"] - 1]:
            raise BenchmarkError(f"wrong answer from cclsp check on line {claim['line']} of {name}")
    return result, len(claims), len(decided)
