"""Messages that are newer than the server, or sloppy, or broken."""

import pytest
from lsprotocol import types

from cclsp.server.protocol.parameters import lenient_converter
from support.wire import Wire

PUBLISH = "textDocument/publishDiagnostics"
PARSE_ERROR, INVALID_REQUEST, NO_METHOD, INVALID_PARAMS = -32700, -32600, -32601, -32602
START = {"line": 0, "character": 0}
PLACE = {"textDocument": {"uri": "untitled:a"}, "position": {"line": 0, "character": 5}}

NEW_NUMBERS = {"valueSet": [1, 2, 99]}
FROM_THE_FUTURE = {
    "general": {"positionEncodings": ["utf-7", "utf-8"]},
    "workspace": {
        "symbol": {"symbolKind": NEW_NUMBERS, "tagSupport": NEW_NUMBERS},
        "workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"},
    },
    "textDocument": {
        "documentSymbol": {"tagSupport": NEW_NUMBERS, "hierarchicalDocumentSymbolSupport": True},
        "publishDiagnostics": {"tagSupport": NEW_NUMBERS},
        "hover": {"contentFormat": ["asciidoc", "markdown", "plaintext"]},
        "completion": {"insertTextMode": 9, "completionItemKind": NEW_NUMBERS},
        "rename": {"prepareSupport": True, "prepareSupportDefaultBehavior": 9},
        "semanticTokens": {
            "requests": {},
            "tokenTypes": [],
            "tokenModifiers": [],
            "formats": ["absolute"],
        },
    },
}


def start(wire, capabilities=None, **more):
    response = wire.request("initialize", params={"capabilities": capabilities or {}, **more})
    wire.send(method="initialized")
    return response["result"]["capabilities"]


@pytest.fixture(scope="module")
def wire():
    with Wire() as wire:
        offered = start(wire, FROM_THE_FUTURE, trace="compact")
        assert offered["positionEncoding"] == "utf-8"
        wire.open("goal a = a\n")
        wire.params_of(PUBLISH)
        yield wire


def test_unknown_values_leave_the_known_ones_in_force(wire):
    assert wire.request("textDocument/hover", params=PLACE)["result"]["contents"]["kind"] == (
        "markdown"
    )
    [symbol] = wire.request("textDocument/documentSymbol", params=PLACE)["result"]
    assert "selectionRange" in symbol


def test_no_capability_is_lost_to_an_unknown_value():
    read = lenient_converter().structure(FROM_THE_FUTURE, types.ClientCapabilities)
    assert list(read.workspace.symbol.tag_support.value_set) == [1, 2, 99]


def test_unknown_values_in_requests_are_ignored(wire):
    completion = {**PLACE, "context": {"triggerKind": 9}}
    assert wire.request("textDocument/completion", params=completion)["result"]["items"]
    covered = {"start": START, "end": START}
    diagnostic = {"range": covered, "message": "", "severity": 9, "tags": [9]}
    context = {"diagnostics": [diagnostic], "triggerKind": 9, "only": ["new.kind"]}
    action = {**PLACE, "range": covered, "context": context}
    assert wire.request("textDocument/codeAction", params=action)["result"] == []


@pytest.mark.parametrize(
    "message",
    [
        {"method": "initialized"},
        {"method": "initialized", "params": None},
        {"method": "workspace/didChangeConfiguration"},
        {"method": "workspace/didChangeConfiguration", "params": []},
        {"method": "$/setTrace", "params": {"value": "compact"}},
        {"method": "$/cancelRequest"},
        {"method": "$/somethingNew"},
        {"method": "textDocument/didSave"},
        {"method": "textDocument/hover"},
        {"method": "textDocument/foldingRange", "params": PLACE},
        {"id": None, "error": {"code": PARSE_ERROR}},
        {"id": "never asked"},
    ],
)
def test_what_needs_no_answer_gets_none_and_bothers_nobody(wire, message):
    before = len(wire.received)
    wire.send(**message)
    assert wire.request("textDocument/hover", params=PLACE)["result"]
    assert len(wire.received) == before + 1


@pytest.mark.parametrize(
    ("method", "code"),
    [
        ("textDocument/hover", INVALID_PARAMS),
        ("cclsp/explanation", INVALID_PARAMS),
        ("workspace/symbol", NO_METHOD),
        ("something/new", NO_METHOD),
        ("cclsp/refuse", NO_METHOD),
        ("$/somethingNew", NO_METHOD),
        ("initialize", INVALID_REQUEST),
    ],
)
def test_a_request_with_no_params_gets_the_right_code(wire, method, code):
    assert wire.request(method)["error"]["code"] == code


def test_a_notification_with_an_id_is_answered(wire):
    assert wire.request("initialized")["result"] is None


@pytest.mark.parametrize(
    ("body", "code", "number"),
    [
        (b"{{{", PARSE_ERROR, None),
        (b" ", PARSE_ERROR, None),
        (b"\xff\xfe", PARSE_ERROR, None),
        pytest.param(b"[" * 100_000, PARSE_ERROR, None, id="deep"),
        (b"[]", INVALID_REQUEST, None),
        (b"null", INVALID_REQUEST, None),
        (b"{}", INVALID_REQUEST, None),
        (b'{"id": 0, "method": "shutdown"}', INVALID_REQUEST, 0),
        (b'{"jsonrpc": "2.0", "id": "x", "method": 1}', INVALID_REQUEST, "x"),
        (b'{"jsonrpc": "2.0", "id": [], "method": "shutdown"}', INVALID_REQUEST, None),
    ],
)
def test_what_is_not_json_rpc_is_answered_as_it_says(wire, body, code, number):
    wire.write(body)
    response = wire.next()
    assert (response["id"], response["error"]["code"]) == (number, code)
    assert wire.request("textDocument/hover", params=PLACE)["result"]


def test_a_header_is_read_in_any_case_and_order(wire):
    header = b"content-type: application/vscode-jsonrpc\r\ncontent-length:%d\r\n\r\n"
    wire.write(b'{"jsonrpc": "2.0", "id": "h", "method": "x"}', header)
    assert wire.next()["id"] == "h"


@pytest.mark.parametrize("params", [{}, {"params": {}}])
def test_shutdown_with_no_id_leads_to_a_clean_exit(params, capfd):
    with Wire() as wire:
        start(wire)
        wire.send(method="shutdown", **params)
        wire.send(method="exit", **params)
        assert (wire.process.stdout.read(), wire.process.wait()) == (b"", 0)
    assert capfd.readouterr().err == ""


def test_a_capability_that_cannot_be_read_counts_as_absent():
    broken = {"publishDiagnostics": {"tagSupport": True}, "rename": {"prepareSupport": True}}
    with Wire() as wire:
        offered = start(wire, {"workspace": [], "textDocument": broken})
        assert offered["renameProvider"] == {"prepareProvider": True}


def test_a_stray_byte_does_not_lose_a_document():
    with Wire() as wire:
        start(wire)
        item = b'{"uri": "untitled:a", "languageId": "eq", "version": 1, "text": "goal p # \xe9"}'
        opening = b'{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": %b}'
        wire.write(opening % (b'{"textDocument": %b}' % item))
        assert [each["code"] for each in wire.params_of(PUBLISH)["diagnostics"]] == ["goal-fails"]


def test_a_client_that_goes_in_the_middle_of_a_message_leaves_no_traceback(capfd):
    with Wire() as wire:
        start(wire)
        wire.write(b"{", b"Content-Length: %d00\r\n\r\n")
        wire.process.stdin.close()
        assert wire.process.wait() == 1
    assert capfd.readouterr().err == ""
