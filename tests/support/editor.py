"""An editor for tests: pytest-lsp's client on the real server process, behind blocking calls.

Every standard message goes through lsprotocol's types, which checks its shape. Tests see plain
JSON.
"""

import asyncio
import contextlib
import copy
import itertools
import json
import subprocess
import threading
import warnings

from lsprotocol import types
from pygls.io_ import run_async
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, LspSpecificationWarning
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features
from pytest_lsp.protocol import LanguageClientProtocol

from support import editing
from support.process import CCLSP

HANG_SECONDS = 300
PUBLISH = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
STATUS = "cclsp/status"
REQUEST_FAILED = -32803

CAPABLE = {
    "experimental": {"cclsp": True},
    "window": {"workDoneProgress": True, "showDocument": {"support": True}},
    "workspace": {
        "configuration": True,
        "didChangeConfiguration": {"dynamicRegistration": True},
        "workspaceEdit": {"documentChanges": True},
        "inlayHint": {"refreshSupport": True},
        "codeLens": {"refreshSupport": True},
    },
    "textDocument": {
        "publishDiagnostics": {
            "relatedInformation": True,
            "codeDescriptionSupport": True,
            "tagSupport": {"valueSet": [1]},
        },
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "completion": {"completionItem": {"snippetSupport": True}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "rename": {"prepareSupport": True},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
    },
}

CONVERTER = default_converter()
_names = itertools.count()


def pigeonhole(holes=14):
    """A goal that holds, and that no resolution proof settles in any reasonable time."""
    pigeons = range(holes + 1)
    somewhere = [" or ".join(f"p{p}_{h}" for h in range(holes)) for p in pigeons]
    sharing = [
        f"p{p}_{h} and p{q}_{h}" for h in range(holes) for p in pigeons for q in pigeons if p < q
    ]
    return f"goal hard: ({') and ('.join(somewhere)}) -> {' or '.join(sharing)}\n"


def capable(encoding="utf-16"):
    return {**copy.deepcopy(CAPABLE), "general": {"positionEncodings": [encoding]}}


class _RecordingProtocol(LanguageClientProtocol):
    """Keeps each message as it came, in order."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.received = []
        self.arrival = asyncio.Event()
        self.begun = {}  # the method of each request that pygls did not send, by its id

    def structure_message(self, data):
        if "jsonrpc" not in data:
            return data
        self.received.append(dict(data))
        self.arrival.set()
        # There are no types for our extensions, and pygls is slow to make some up.
        if data.get("method") == STATUS:
            data["params"] = None
        elif "method" not in data and data.get("id") in self.begun:
            response_type = self.get_result_type(self.begun.pop(data["id"]))
            if "result" in data and response_type is not None:
                CONVERTER.structure(data, response_type)
            return None
        return super().structure_message(data)

    def handle_message(self, message):
        if message is not None:
            super().handle_message(message)


class Editor:
    def __init__(self, capabilities=None, command=(*CCLSP, "serve"), start=True, **params):
        self.loop = asyncio.new_event_loop()
        self.client = LanguageClient(
            protocol_cls=_RecordingProtocol, converter_factory=lambda: CONVERTER
        )
        accepted = (
            types.CLIENT_REGISTER_CAPABILITY,
            types.WORKSPACE_INLAY_HINT_REFRESH,
            types.WORKSPACE_CODE_LENS_REFRESH,
            types.WORKSPACE_APPLY_EDIT,
            STATUS,
        )
        features = {method: lambda _: None for method in accepted}
        register_lsp_features(self.client, {**DEFAULT_CLIENT_FEATURES, **features})
        self.received = self.client.protocol.received
        self.documents = []
        self._ids = itertools.count(1)
        self.run(self._start(command))
        self.client.capabilities = types.ClientCapabilities()
        if start:
            params["capabilities"] = capable() if capabilities is None else capabilities
            self.run(self.client.initialize_session(self.typed(types.INITIALIZE, params)))
            self.introduction = self.received[0]["result"]
            self.encoding = self.introduction["capabilities"]["positionEncoding"]

    async def _start(self, command):
        """Start the server here, since pygls would keep its process to itself."""
        self.process = await asyncio.create_subprocess_exec(
            *command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        protocol, report = self.client.protocol, self.client.report_server_error
        protocol.set_writer(self.process.stdin)
        self._reading = asyncio.create_task(
            run_async(threading.Event(), self.process.stdout, protocol, error_handler=report)
        )

    def run(self, awaitable):
        with warnings.catch_warnings():
            warnings.simplefilter("error", LspSpecificationWarning)
            result = self.loop.run_until_complete(asyncio.wait_for(awaitable, HANG_SECONDS))
        assert self.client.error is None
        return result

    @staticmethod
    def typed(method, params):
        return CONVERTER.structure(params, types.METHOD_TO_TYPES[method][2])

    def send(self, **message):
        """Send a message as it is, right or wrong."""
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def notify(self, method, params):
        self.send(method=method, params=params)

    def begin(self, method, params):
        """Send a request and return its id, for `response`."""
        number = next(self._ids)
        self.client.protocol.begun[number] = method
        self.send(id=number, method=method, params=params)
        return number

    def response(self, number):
        return self.wait_for(lambda m: m.get("id") == number and "method" not in m)

    def request(self, method, params):
        response = self.response(self.begin(method, params))
        assert "error" not in response, response["error"]
        return response["result"]

    def wait_for(self, wanted, since=0):
        """The first message from the server that is wanted, whether or not it has come yet."""

        async def search():
            for index in itertools.count(since):
                while index >= len(self.received):
                    self.client.protocol.arrival.clear()
                    await self.client.protocol.arrival.wait()
                if wanted(self.received[index]):
                    return self.received[index]

        return self.run(search())

    def wait_for_params(self, method, wanted=lambda _: True, since=0):
        found = self.wait_for(lambda m: m.get("method") == method and wanted(m["params"]), since)
        return found["params"]

    def sent(self, method):
        """The parameters of each message of a kind that the server has sent so far."""
        return [m.get("params") for m in self.received if m.get("method") == method]

    def open(self, text, uri=None):
        self.documents.append(Document(self, text, uri or f"untitled:Test-{next(_names)}"))
        return self.documents[-1]

    def configure(self, **settings):
        self.client.set_configuration(settings, section="cclsp")
        self.notify(types.WORKSPACE_DID_CHANGE_CONFIGURATION, {"settings": None})

    def catch_up(self):
        """Return once the server has been round its loop and its workers."""
        document = self.open("goal a = a\n")
        document.diagnostics()
        document.close()

    def reset(self):
        """Leave the server as the next test expects it."""
        for document in self.documents.copy():
            document.close()
        if self.client.get_configuration(section="cclsp"):
            since = len(self.received)
            self.configure()
            self.wait_for_params(types.WORKSPACE_CONFIGURATION, since=since)
        self.catch_up()  # News of those documents may still be on its way.
        self.received.clear()

    def exit_code(self):
        return self.run(self.process.wait())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            self.process.kill()
        self.loop.run_until_complete(self.process.wait())
        with contextlib.suppress(asyncio.IncompleteReadError):  # It was killed in mid-message.
            self.loop.run_until_complete(self._reading)
        self.process.stdin.close()
        self.loop.run_until_complete(asyncio.sleep(0))
        self.loop.close()


class Document:
    """An open document. `cursor` is where the text had its mark."""

    def __init__(self, editor, text, uri):
        self.editor, self.uri, self.version = editor, uri, 1
        self.text, self.cursor = (
            editing.without_cursor(text) if editing.CURSOR in text else (text, 0)
        )
        item = {"uri": uri, "languageId": "eq", "version": 1, "text": self.text}
        editor.notify(types.TEXT_DOCUMENT_DID_OPEN, {"textDocument": item})

    def close(self):
        self.editor.documents.remove(self)
        self.editor.notify(types.TEXT_DOCUMENT_DID_CLOSE, {"textDocument": {"uri": self.uri}})

    def position(self, offset):
        return editing.position_of(self.text, offset, self.editor.encoding)

    def range(self, start=0, end=None):
        end = len(self.text) if end is None else end
        return {"start": self.position(start), "end": self.position(end)}

    def text_of(self, covered):
        start, end = editing.offsets_of(self.text, covered, self.editor.encoding)
        assert self.range(start, end) == covered, "the range is not on character boundaries"
        return self.text[start:end]

    def change(self, *changes):
        for change in changes:
            covered = change.get("range") or self.range()
            self.text = editing.apply_change(
                self.text, covered, change["text"], self.editor.encoding
            )
        self.version += 1
        self.editor.notify(
            types.TEXT_DOCUMENT_DID_CHANGE,
            {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": changes},
        )

    def replace(self, old, new):
        start = self.text.index(old)
        self.change({"range": self.range(start, start + len(old)), "text": new})

    def append(self, text):
        self.change({"range": self.range(len(self.text)), "text": text})

    def apply(self, edits):
        """Apply a list of text edits, or a workspace edit."""
        if "documentChanges" in edits:
            (change,) = edits["documentChanges"]
            assert change["textDocument"] == {"uri": self.uri, "version": self.version}
            edits = change["edits"]
        elif "changes" in edits:
            edits = edits["changes"][self.uri]
        edits = sorted(edits, key=lambda edit: list(edit["range"]["start"].values()))
        self.change(*({"range": e["range"], "text": e["newText"]} for e in reversed(edits)))

    def params(self, at=None, **more):
        """The parameters of any request here: at the cursor, an offset, or a text's first match."""
        offset = self.text.index(at) if isinstance(at, str) else self.cursor if at is None else at
        return {**editing.request_params(self.uri, self.position(offset), self.range()), **more}

    def ask(self, method, at=None, **more):
        method = method if method in editing.REQUESTS else f"textDocument/{method}"
        return self.editor.request(method, self.params(at, **more))

    def ask_everything(self, at=None, but=()):
        """No request may fail, though a rename may be refused."""
        params = self.params(at)
        methods = [each for each in editing.REQUESTS if each.split("/")[1] not in but]
        numbers = {method: self.editor.begin(method, params) for method in methods}
        for method, number in numbers.items():
            response = self.editor.response(number)
            assert "result" in response or response["error"]["code"] == REQUEST_FAILED, method

    def hover(self, at=None):
        return self.ask("hover", at)["contents"]["value"]

    def _is_current(self, params):
        return params["uri"] == self.uri and params.get("version") == self.version

    def publications(self):
        return [params for params in self.editor.sent(PUBLISH) if params["uri"] == self.uri]

    def first_diagnostics(self):
        return self.editor.wait_for_params(PUBLISH, self._is_current)["diagnostics"]

    def status(self, wanted=lambda status: status["final"], since=0):
        return self.editor.wait_for_params(
            STATUS, lambda status: self._is_current(status) and wanted(status), since
        )

    def statuses(self):
        return [claim["status"] for claim in self.status()["claims"]]

    def diagnostics(self):
        """The last word on the current version."""
        self.status()
        return self.publications()[-1]["diagnostics"]

    def findings(self, diagnostics=None):
        diagnostics = self.diagnostics() if diagnostics is None else diagnostics
        return [(each["code"], self.text_of(each["range"])) for each in diagnostics]
