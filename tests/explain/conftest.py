"""CCLSP_UPDATE_SNAPSHOTS=1 rewrites the snapshots. Read the difference before you commit it."""

import os
from pathlib import Path

import pytest


@pytest.fixture
def snapshot():
    def compare(name, text):
        path = Path(__file__).parent / "snapshots" / name
        if os.environ.get("CCLSP_UPDATE_SNAPSHOTS"):
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")

    return compare
