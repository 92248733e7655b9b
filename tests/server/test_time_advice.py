"""An undecided claim's message names only the ways to raise the limit that its reader has."""

import json
import re
import subprocess

import pytest

from support.editor import Editor, pigeonhole
from support.process import CCLSP

ENDLESS = """problem endless {
  assume forall x. x < s(x)
  assume forall x, y, z. x < y & y < z -> x < z
  assume forall x. !(x < x)
  goal a = b
}
"""
HARD_ASSUMPTION = f"problem alone {{\nassume not ({pigeonhole().removeprefix('goal hard: ')})\n}}\n"
TEXT = pigeonhole() + ENDLESS + HARD_ASSUMPTION


def ways_in(text):
    return set(re.findall(r"--timeout|cclsp\.toml|cclsp\.timeout", text))


@pytest.mark.parametrize(
    ("has_settings", "is_saved", "ways"),
    [
        (False, False, set()),
        (False, True, {"cclsp.toml"}),
        (True, False, {"cclsp.timeout"}),
        (True, True, {"cclsp.timeout", "cclsp.toml"}),
    ],
)
def test_in_an_editor(tmp_path, has_settings, is_saved, ways):
    capabilities = {"experimental": {"cclsp": True}, "workspace": {"configuration": has_settings}}
    with Editor(capabilities, initializationOptions={"timeout": 0.05}) as editor:
        document = editor.open(TEXT, (tmp_path / "a.eq").as_uri() if is_saved else None)
        messages = [each["message"] for each in document.diagnostics()]
        panels = [
            str(document.ask("cclsp/explanation", at)["lines"])
            for at in ("goal hard", "goal a = b", "assume not")
        ]
        assert [ways_in(each) for each in messages + panels] == [ways] * 6
        assert ways_in(document.hover("hard")) <= ways


def test_on_the_command_line():
    command = [*CCLSP, "check", "--timeout", "0.05", "--format", "json", "-"]
    done = subprocess.run(command, input=TEXT, capture_output=True, text=True, check=False)
    (file,) = json.loads(done.stdout)["files"]
    told = [ways_in(each["message"]) for each in file["diagnostics"]]
    assert told == [{"--timeout", "cclsp.toml"}] * 3
