import subprocess
import sys

import pytest

from support.editing import ENCODINGS
from support.editor import Editor, capable, pigeonhole
from support.process import CCLSP

PATIENT = {"timeout": 1000}


def make_busy(editor):
    editor.open(pigeonhole()).status(lambda status: not status["done"])


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_server_exits_when_stdin_closes_during_a_hard_goal(encoding):
    with Editor(capable(encoding), initializationOptions=PATIENT) as editor:
        make_busy(editor)
        editor.process.stdin.close()
        assert editor.exit_code() == 1


@pytest.mark.parametrize("named_in", ["initialize", "arguments"])
def test_the_server_exits_when_the_clients_process_does(named_in):
    command = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as client:
        if named_in == "initialize":
            options = {"processId": client.pid}
        else:
            options = {"command": [*CCLSP, "serve", "--stdio", f"--clientProcessId={client.pid}"]}
        with Editor(initializationOptions=PATIENT, **options) as editor:
            make_busy(editor)
            client.communicate()
            assert editor.exit_code() == 1


def test_every_request_gets_an_answer_from_before_initialize_to_after_shutdown():
    def error_of(method, params):
        return editor.response(editor.begin(method, params))["error"]["code"]

    hover = {"textDocument": {"uri": "untitled:x"}, "position": {"line": 0, "character": 0}}
    with Editor(start=False) as editor:
        assert error_of("textDocument/hover", hover) == -32002
        # No process has this id, as when the editor is outside the server's container.
        params = {"processId": 2**31 - 1, "capabilities": capable()}
        result = editor.request("initialize", {**params, "initializationOptions": PATIENT})
        assert result["serverInfo"]["name"] == "cclsp"

        assert error_of("textDocument/hover", {"position": "here"}) == -32602
        assert error_of("cclsp/nothing", {}) == -32601
        editor.notify("textDocument/didChange", {"textDocument": 1})
        assert "malformed" in editor.wait_for_params("window/showMessage")["message"]

        make_busy(editor)
        editor.wait_for_params("$/progress")
        assert editor.request("shutdown", None) is None
        assert error_of("textDocument/hover", hover) == -32600
        editor.notify("exit", None)
        assert editor.exit_code() == 0
