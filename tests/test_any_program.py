"""Any program, and any copy with one slip, goes through every command and every editor request.

Nothing may raise, and each fix must do what its title says. CCLSP_SEEDS=20 tries more programs.
"""

import importlib
import re
from collections import Counter
from contextlib import suppress
from random import Random

import pytest

import cclsp
from cclsp.cli.arguments import COMMANDS, parse_arguments
from cclsp.cli.exits import Refusal, UsageError
from support import editing
from support.editor import REQUEST_FAILED, Editor
from support.fixes import check_fix
from support.generators.any_program import any_program, with_a_slip
from support.generators.small_documents import seeds

# Under quantifiers this also bounds the steps, so that an undecidable claim is soon given up.
TIME_LIMIT = "0.3"
_PLACES = r"goal|expect|ensures|invariant|while"
RUNS = [
    *(["check", "--format", name] for name in ("text", "json", "github", "sarif", "junit")),
    ["check", "--frontend", "ackermann"],
    *(["trace", "--method", method] for method in ("dnf", "dpll")),
    *([name] for name in ("explain", "classes", "graph", "reduce", "export")),
    ["fmt", "--check"],
    ["fix", "--check", "--problems", "lines"],
]


@pytest.fixture(scope="module")
def editor():
    with Editor(initializationOptions={"timeout": float(TIME_LIMIT)}) as editor:
        yield editor


@pytest.fixture
def command(capfd):
    def run(name, *arguments):
        limit = ["--timeout", TIME_LIMIT] * (name not in ("fmt", "reduce", "export"))
        module = importlib.import_module(f"cclsp.cli.commands.{name}")
        with suppress(Refusal, UsageError):
            module.run(parse_arguments([name, *map(str, arguments), *limit]))
        output, errors = capfd.readouterr()
        assert not re.search("[Aa] fault in cclsp|Traceback", output + errors), errors
        return output

    return run


def test_no_command_is_left_out():
    assert {name for name, *_ in RUNS} | {"solve", "serve"} == set(COMMANDS)


@pytest.mark.parametrize("slips", [0, 1, 2], ids=["whole", "slip", "other-slip"])
@pytest.mark.parametrize("seed", seeds(63))
def test_every_command_and_request(seed, slips, command, editor, tmp_path):
    text = with_a_slip(any_program(seed), 3 * seed + slips) if slips else any_program(seed)
    path = tmp_path / "program.eq"
    path.write_bytes(text.encode())
    outputs = {name: command(name, path, *flags) for name, *flags in RUNS}
    (tmp_path / "program.smt2").write_text(outputs["export"], encoding="utf-8")
    assert "(error" not in command("solve", tmp_path / "program.smt2")

    document = editor.open(text)
    diagnostics = document.diagnostics()
    assert "internal-error" not in [each["code"] for each in diagnostics]
    random = Random(seed)
    claims = [found.start() + 1 for found in re.finditer(_PLACES, text)]
    for offset in [*claims, *random.sample(range(len(text)), 3)]:
        ask_everything(document, offset)
    for action in document.ask("codeAction", 0):
        check_fix(action["title"], text, edited(document, action), action.get("isPreferred", False))
    document.close()


TYPED = """assume integers
procedure less(x) requires 0 < x { return x - 1 }
procedure fill(a, n) requires 0 <= n
  ensures all: forall k. 0 <= k < n -> result[k] = 0
{
  i := n
  while 0 < i invariant n = old(n)
    decreases i
  {
    i := less(i); a[i] := 0
    if i = 0 { break } else { continue }
  }
  assert i = 0
  return a
}
goal fill(b, 1)[0] = 0
"""


def test_every_prefix_of_a_procedure_as_it_is_typed(editor):
    """CCLSP_SEEDS=2 stops at each character, and not only after each token."""
    document = editor.open("")
    for piece in re.findall(r"(?s)." if len(seeds(1)) > 1 else r"\w+ ?|\W *", TYPED):
        document.append(piece)
        assert "internal-error" not in [each["code"] for each in document.diagnostics()]
        ask_everything(document, len(document.text))
    assert document.statuses() == ["holds"] * 6
    document.close()


def ask_everything(document, offset):
    editor, params = document.editor, document.params(offset, trace=True)
    numbers = {method: editor.begin(method, params) for method in editing.REQUESTS}
    for method, number in numbers.items():
        response = editor.response(number)
        may_refuse = "ename" in method and response.get("error", {}).get("code") == REQUEST_FAILED
        assert "result" in response or may_refuse, (method, response)
        assert "A fault in cclsp" not in str(response), (method, response)
    editor.received[:] = [each for each in editor.received if "method" in each]


def edited(document, action):
    (change,) = action["edit"]["documentChanges"]
    text = document.text
    for edit in sorted(change["edits"], key=lambda e: [*e["range"]["start"].values()])[::-1]:
        text = editing.apply_change(text, edit["range"], edit["newText"], document.editor.encoding)
    return text


def test_the_programs_are_sound_and_both_hold_and_fail():
    results = [cclsp.check(any_program(seed), timeout=60) for seed in range(63)]
    statuses = Counter(claim.status for result in results for claim in result.claims)
    assert min(statuses["holds"], statuses["fails"]) >= 15 and statuses["unchecked"] <= 5
