"""An edit in another block must not start a hard claim again."""

from statistics import median

from benchmarks.client import Client
from benchmarks.hard_claims import hard_claims
from benchmarks.programs import BenchmarkError
from benchmarks.report import Section, Target, duration, table
from benchmarks.setting import Setting

_EASY = "problem easy { goal f(a) = f(a) }"
_TIMEOUT = 3


def measure_recall(setting: Setting) -> Section:
    """Each time runs until the checker and the hints are done too."""
    is_full_size = setting.lines >= 10_000
    rows, ratios = [], []
    for name, (lines, status) in hard_claims(8 if is_full_size else 3).items():
        if status == "unknown" and not is_full_size:
            continue
        times = []
        timeout = _TIMEOUT if status == "unknown" else 10 * setting.limit
        with Client(setting.programs.cclsp, timeout) as client:
            client.open("\n".join([_EASY, "problem hard {", *lines, "}", ""]), None)
            first = client.settle()
            for old, new, easy in [("f", "g", "fails"), ("g", "f", "holds")] * setting.repeats:
                client.replace(0, _EASY.index("f("), old, new, None)
                times.append(client.settle())
                if client.statuses[0] != easy or set(client.statuses[1:]) != {status}:
                    raise BenchmarkError(f"wrong verdicts on '{name}': {client.statuses}")
        ratios.append(median(times) / first)
        rows.append([name, duration(first), duration(median(times)), f"{ratios[-1]:.3f}"])
    measure = "A hard claim after an edit in another block"
    timings = table(["Claim", "At first", "After an edit", "Ratio"], rows)
    return Section(measure, [timings], [Target(measure, max(ratios), 0.1, "its first time")])
