"""Running `cclsp check`, and inputs that several command-line tests share."""

import json
import subprocess
from itertools import combinations

from support.process import CCLSP, run

HOLDS = "assume a = b\ngoal f(a) = f(b)\n"
FAILS = "assume f(a) = f(b)\ngoal a = b\n"
# Every command that takes one .eq file.
FILE_COMMANDS = ["classes", "explain", "trace", "graph", "reduce", "export"]
# A locale in which Python has no way to fall back on UTF-8.
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


def pigeonhole(holes=16):
    """A true claim that no search by cases finishes. Its missing options spoil the symmetry."""
    seats = {p: [h for h in range(holes) if (h * h + 3 * p) % 11] for p in range(holes + 1)}
    facts = [" or ".join(f"in_{p}_{h}" for h in seats[p]) for p in seats]
    facts += [
        f"not (in_{p}_{h} and in_{q}_{h})"
        for p, q in combinations(seats, 2)
        for h in sorted(set(seats[p]) & set(seats[q]))
    ]
    return "expect unsat " + " and\n  ".join(f"({fact})" for fact in facts) + "\n"


def write_tree(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def check_json(*arguments, **keywords):
    """The exit code, and the report's files."""
    done = run("check", "--format", "json", *arguments, **keywords)
    assert done.stderr == ""
    report = json.loads(done.stdout)
    assert report["version"] == 1
    return done.returncode, report["files"]


def statuses(file):
    return [claim["status"] for claim in file["claims"]]


def codes(file):
    return [diagnostic["code"] for diagnostic in file["diagnostics"]]


def run_bytes(*arguments, stdin=b"", **keywords):
    return subprocess.run(
        [*CCLSP, *arguments], input=stdin, capture_output=True, timeout=300, **keywords
    )
