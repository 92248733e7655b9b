"""What every measure is given."""

from pathlib import Path
from typing import NamedTuple

from benchmarks.programs import Programs


class Setting(NamedTuple):
    programs: Programs
    folder: Path  # for generated files
    lines: int
    edits: int
    repeats: int
    limit: float
    corpus: Path | None
    match: str

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path
