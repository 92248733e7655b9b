"""The embedded server behind stdin and stdout, so that the tests of `cclsp serve` can drive it.

With the argument `deaf`, it is like a browser that cannot take in messages during a job.
"""

import os
import queue
import sys
import threading
from itertools import takewhile

from cclsp.server.hosts.embedded import start


def serve(is_deaf):
    arriving, inbox = queue.SimpleQueue(), []

    def read():
        while header := b"".join(takewhile(bytes.strip, sys.stdin.buffer)):
            arriving.put(sys.stdin.buffer.read(int(header.split()[1])).decode())
        os._exit(0)

    def hear():
        while not arriving.empty():
            inbox.append(arriving.get())

    def receive():
        if not is_deaf:
            hear()
        if not arriving.empty():
            return None
        heard, inbox[:] = inbox[:], []
        return heard

    def send(text):
        body = text.encode()
        sys.stdout.buffer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        sys.stdout.buffer.flush()

    threading.Thread(target=read, daemon=True).start()
    server = start(receive, send, lambda uri: None)
    while (seconds := server.work()) is not None:
        try:
            inbox.append(arriving.get(timeout=seconds))
        except queue.Empty:
            continue
        hear()
    os._exit(0)


if __name__ == "__main__":
    serve("deaf" in sys.argv)
