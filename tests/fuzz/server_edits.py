"""Fuzz the server's handling of edits, in process. Needs atheris, and an interpreted install:

    python tests/fuzz/server_edits.py -max_total_time=600 -max_len=200

Each input is a document and some edits, at positions that need not exist. The server's text must
match a plain second opinion, its last diagnostics must be those of the same text freshly opened,
and no request may fail. tests/server/test_edits.py runs `try_input` on seeded inputs.
"""

import asyncio
import itertools
import json
import logging
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import editing

STATEMENTS = [
    *("assume a = b\n", "assume l: f(a) != f(b)\n", "assume a = b or 𝑥 = é\r\n", "assume p(a)\r"),
    *("assume forall x. f(x) = g(f(h(x)))\n", " exists y. ", "goal ∃y. ∀x. r(x, y) <-> p(y)\n"),
    *("goal g: f(a) = f(𝑥)\n", "goal forall a. f(a) = b\n", "goal [a, b] = cons(a, cdr(é))\n"),
    *(
        "expect sat not atom(a)\n",
        "expect unsat a + 1 < b\n",
        "goal f^3(a) = if p(b) then a else 2\n",
    ),
    *("assume integers\n", "assume reals\n", "goal -a % 2 < b - -1\n", "assume a = 0.5 * b\n"),
    *("let d(v) := f(v)\n", "let e := d(a)\n", "goal e = d(b)\n", "problem q {\n", "}\n", "# 🎓\n"),
]
SCRAPS = [
    *("", "", "\n", "\r", "\r\n", " ", "\f", "\x85", "\u2028", "\ufeff", "\u200b", "\ud835", "\0"),
    *(
        "a",
        "b",
        "f",
        "𝑥",
        "é",
        "e\u0301",
        "1",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ";",
        ":",
        "#",
        "`",
    ),
    *(" = ", " != ", " and ", " ∨ ", "not ", "Goal ", "assume ", "Car", "^", "²", ":=", "'"),
]
REQUEST_FAILED = -32803


class Client:
    """Talks to a `Session` as pygls's reader does, and stands for its stdout."""

    def __init__(self, encoding):
        from cclsp.server.connection import make_session
        from cclsp.server.editor_settings import configuration_on_disk
        from cclsp.server.hosts.host import Host
        from cclsp.server.hosts.thread_scheduler import in_thread

        self.encoding = encoding
        self.session = make_session(Host(in_thread, configuration_on_disk))
        self.session.protocol.set_writer(self)
        self.messages = asyncio.Queue()
        self.published = {}
        self.numbers = itertools.count()

    def write(self, data):
        self.messages.put_nowait(json.loads(data.partition(b"\r\n\r\n")[2]))

    async def notify(self, method, params, **more):
        protocol = self.session.protocol
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more})
        protocol.handle_message(json.loads(body))
        await asyncio.sleep(0)

    async def until(self, wanted):
        while True:
            message = await asyncio.wait_for(self.messages.get(), 120)
            assert message.get("method") != "window/showMessage", message
            if message.get("method") == "textDocument/publishDiagnostics":
                self.published[message["params"]["uri"]] = message["params"]
            if wanted(message):
                return message

    async def request(self, method, params):
        number = next(self.numbers)
        await self.notify(method, params, id=number)
        response = await self.until(lambda message: message.get("id") == number)
        assert "result" in response or response["error"]["code"] == REQUEST_FAILED, response

    async def open(self, uri, text):
        item = {"uri": uri, "languageId": "eq", "version": 0, "text": text}
        await self.notify("textDocument/didOpen", {"textDocument": item})

    async def outcome(self, uri, version):
        def is_last(message):
            status = message["params"] if message.get("method") == "cclsp/status" else {}
            return status.get("final") and (status["uri"], status["version"]) == (uri, version)

        claims = (await self.until(is_last))["params"]["claims"]
        published = self.published[uri]
        assert published["version"] == version
        assert all(each["code"] != "internal-error" for each in published["diagnostics"]), published
        return claims, published["diagnostics"]


async def play(client, data):
    choices = iter(data)

    def pick(options):
        return options[next(choices, 0) % len(options)]

    def place():
        return {"line": pick(range(9)), "character": pick([0, 0, 0, 99, *range(20)])}

    edited, fresh = (f"untitled:{next(client.numbers)}" for _ in range(2))
    text = "".join(pick(STATEMENTS) for _ in range(pick(range(9))))
    await client.open(edited, text)
    version = 0
    while version < pick(range(8)):
        changes = []
        for _ in range(pick([1, 1, 2, 3])):
            start = place()
            covered = {"start": start, "end": pick([start, start, place()])}
            changes.append({"range": covered, "text": pick(pick([SCRAPS, STATEMENTS]))})
            text = editing.apply_change(text, covered, changes[-1]["text"], client.encoding)
        version += 1
        document = {"uri": edited, "version": version}
        await client.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": changes}
        )

    outcome = await client.outcome(edited, version)
    assert client.session.find(edited).revision.view.program.text == text
    await client.open(fresh, text)
    assert outcome == await client.outcome(fresh, 0), text
    for method in editing.REQUESTS:
        covered = {"start": place(), "end": place()}
        params = editing.request_params(edited, place(), covered)
        await client.request(method, {**params, "newName": pick(SCRAPS), "step": pick(range(4))})
    for uri in (edited, fresh):
        await client.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
    client.published.clear()


class Fuzzer:
    def __init__(self):
        self._runner = asyncio.Runner()
        self._clients = [self._runner.run(self._start(each)) for each in editing.ENCODINGS]

    @staticmethod
    async def _start(encoding):
        client = Client(encoding)
        capabilities = {
            "general": {"positionEncodings": [encoding]},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}},
            "experimental": {"cclsp": True},
        }
        await client.request("initialize", {"processId": None, "capabilities": capabilities})
        return client

    def try_input(self, data):
        self._runner.run(play(self._clients[sum(data[:1]) % len(self._clients)], data[1:]))

    def close(self):
        self._runner.close()


if __name__ == "__main__":
    import atheris

    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # It logs every refused rename.
    with atheris.instrument_imports(include=["cclsp"]):
        fuzzer = Fuzzer()
    atheris.Setup(sys.argv, fuzzer.try_input)
    atheris.Fuzz()
