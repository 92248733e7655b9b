"""The least LSP client that can time `cclsp serve`: the clock stops before a reply is parsed."""

import json
import signal
import subprocess
import time
from collections.abc import Collection
from pathlib import Path
from typing import Any

from benchmarks.programs import BenchmarkError

_URI = "untitled:benchmark.eq"
_PATIENCE_SECONDS = 600
# Diagnostics and hovers in their richest form, and the status that tells when a check is done.
_CAPABILITIES = {
    "experimental": {"cclsp": True},
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "publishDiagnostics": {
            "relatedInformation": True,
            "codeDescriptionSupport": True,
            "tagSupport": {"valueSet": [1]},
        },
    },
}


class Client:
    """A server with one open document. Use it in a `with`."""

    def __init__(self, program: str, timeout: float | None = None) -> None:
        self.statuses: list[str] = []  # of the claims, as last reported
        self._options = {"timeout": timeout}
        self._server = subprocess.Popen(
            [program, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._requests = 0
        self._version = 0
        self._settled = False
        self._sent_at = self._received_at = 0.0

    def __enter__(self) -> "Client":
        signal.signal(signal.SIGALRM, lambda *_: self._server.kill())
        return self

    def __exit__(self, *_: object) -> None:
        signal.alarm(0)
        self._server.kill()
        self._server.communicate()

    def open(self, text: str, failing: Collection[int] | None = ()) -> float:
        """The seconds until its diagnostics."""
        start = {"capabilities": _CAPABILITIES, "initializationOptions": self._options}
        self._request("initialize", {"processId": None, **start})
        self._send("initialized", {})
        item = {"uri": _URI, "languageId": "eq", "version": self._version, "text": text}
        self._send("textDocument/didOpen", {"textDocument": item})
        return self._await_diagnostics(failing)

    def replace(
        self, line: int, column: int, old: str, new: str, failing: Collection[int] | None
    ) -> float:
        """The seconds from an edit to its first diagnostics. The last fail just the lines given."""
        self._version += 1
        start, end = ({"line": line, "character": at} for at in (column, column + len(old)))
        change = {"range": {"start": start, "end": end}, "text": new}
        document = {"uri": _URI, "version": self._version}
        self._send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        return self._await_diagnostics(failing)

    def settle(self) -> float:
        """Wait until the server has no more to say about this version. The seconds that it took."""
        while not self._settled:
            self._receive()
        return self._received_at - self._sent_at

    def hover(self, line: int, column: int) -> tuple[float, str]:
        place = {"textDocument": {"uri": _URI}, "position": {"line": line, "character": column}}
        result = self._request("textDocument/hover", place)
        return self._received_at - self._sent_at, result["contents"]["value"] if result else ""

    def processor_seconds(self) -> float:
        """All that the server's threads have used so far, by Linux's clock for another process."""
        return time.clock_gettime(~self._server.pid << 3 | 2)

    def megabytes(self, peak: bool = False) -> float:
        """The server's resident memory, from Linux's /proc."""
        status = Path(f"/proc/{self._server.pid}/status").read_text()
        return int(status.split("VmHWM:" if peak else "VmRSS:")[1].split()[0]) / 1024

    def _await_diagnostics(self, failing: Collection[int] | None) -> float:
        self._settled = False
        published, first = None, 0.0
        while True:
            message = self._receive()
            method, params = message.get("method"), message.get("params") or {}
            if params.get("version") != self._version:
                continue
            if method == "textDocument/publishDiagnostics":
                first = first or self._received_at
                published = params["diagnostics"]
            elif method == "cclsp/status" and params["done"] and published is not None:
                break
        found = {
            (each["code"], each["range"]["start"]["line"])
            for each in published
            if not each["code"].startswith("unused-")
        }
        wrong = set() if failing is None else found ^ {("goal-fails", line) for line in failing}
        if wrong:
            raise BenchmarkError(f"wrong diagnostics from the server: {sorted(wrong)[:5]}")
        return first - self._sent_at

    def _request(self, method: str, params: object) -> Any:
        self._requests += 1
        self._send(method, params, id=self._requests)
        while True:
            message = self._receive()
            if "method" not in message and message.get("id") == self._requests:
                if "error" in message:
                    raise BenchmarkError(f"{method} failed: {message['error']}")
                return message["result"]

    def _send(self, method: str, params: object, **fields: object) -> None:
        assert self._server.stdin is not None
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        signal.alarm(_PATIENCE_SECONDS)
        self._sent_at = time.perf_counter()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()

    def _receive(self) -> dict[str, Any]:
        assert self._server.stdout is not None
        length = 0
        while header := self._server.stdout.readline().strip():
            name, _, value = header.partition(b":")
            if name.lower() == b"content-length":
                length = int(value)
        body = self._server.stdout.read(length)
        self._received_at = time.perf_counter()
        if not body:
            raise BenchmarkError("the server stopped, or gave no answer for too long")
        message: dict[str, Any] = json.loads(body)
        if message.get("method") == "cclsp/status":
            status = message["params"]
            self._settled = status["final"] and status["version"] == self._version
            self.statuses = [claim["status"] for claim in status["claims"]]
        return message
