"""Drive `cclsp serve` with no editor: open each file, and print its diagnostics as a JSON line.

    python examples/drive_server.py examples/*.eq

Run it with the Python that has cclsp installed. It uses only the standard library.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any


class Server:
    def __init__(self) -> None:
        # -P keeps the working folder off the import path.
        command = [sys.executable, "-P", "-m", "cclsp", "serve"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self._input, self._output = self.process.stdin, self.process.stdout

    def notify(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._input.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._input.flush()

    def request(self, method: str, params: object) -> None:
        self.notify(method, params, id=method)
        while self.receive().get("id") != method:
            pass

    def receive(self) -> Any:
        headers = {}
        while line := self._output.readline().strip():
            name, _, value = line.partition(b":")
            headers[name] = value
        if not headers:
            sys.exit("The server has stopped.")
        return json.loads(self._output.read(int(headers[b"Content-Length"])))


def diagnostics_of(server: Server, path: Path) -> list[Any]:
    uri = path.resolve().as_uri()
    text = path.read_bytes().decode("utf-8-sig")
    document = {"uri": uri, "languageId": "eq", "version": 1, "text": text}
    server.notify("textDocument/didOpen", {"textDocument": document})
    diagnostics: list[Any] = []
    while True:
        message = server.receive()
        method, params = message.get("method"), message.get("params")
        if method == "window/showMessage":
            print(params["message"], file=sys.stderr)
        elif method == "textDocument/publishDiagnostics" and params["uri"] == uri:
            # A slow check publishes more than once. Each publication replaces the one before.
            diagnostics = params["diagnostics"]
        elif method == "cclsp/status" and params["uri"] == uri and params["final"]:
            server.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
            return diagnostics


def main(paths: list[str]) -> int:
    server = Server()
    capabilities = {
        "general": {"positionEncodings": ["utf-32"]},  # columns in code points, as in `cclsp check`
        "textDocument": {"publishDiagnostics": {"relatedInformation": True}},
        "experimental": {"cclsp": True},  # for cclsp/status
    }
    server.request("initialize", {"processId": None, "capabilities": capabilities})
    server.notify("initialized", {})
    for path in paths:
        print(json.dumps({"path": path, "diagnostics": diagnostics_of(server, Path(path))}))
    server.request("shutdown", None)
    server.notify("exit", None)
    return server.process.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
