"""The public files with quantifiers."""

from pathlib import Path

from benchmarks.measures.corpus import expected_answers
from benchmarks.race import Race
from benchmarks.report import Section, Target
from benchmarks.setting import Setting


def measure_quantified(setting: Setting) -> Section:
    if setting.corpus is None:
        return Section("Quantifiers", ["Not measured: CCLSP_CORPUS is not set."], [])
    folder = setting.corpus / "quantified"
    race = Race(setting, decidable=False)
    for path, expected in expected_answers(folder).items():
        if setting.match in path:
            race.enter(Path(path).parts[0], folder / path, expected)
    measure = f"Quantifiers: solved in {setting.limit:g} s"
    target = Target(measure, race.solved_ratio(), 0.9, "Z3", at_least=True)
    return Section(f"Quantifiers, {setting.limit:g} s a file", race.tables(), [target])
