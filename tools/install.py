"""`pip install .` for make: a line for each stage, and pip's whole log only if it fails.

By itself pip shows either nothing of a build, or every command of the compiler. If only the
compiling fails, the end of its output is shown.
"""

import re
import subprocess
import sys
import threading
import time

PIP = [sys.executable, "-u", "-m", "pip", "--disable-pip-version-check", "--verbose"]
# setup.py announces its own stages.
STAGE = re.compile(r"\s*cclsp: (.*)")
FELL_BACK = "Compiling failed"
CAUSE_LINES = 30
BUILT = "Successfully built cclsp"


class Stages:
    """Each stage with its seconds so far: counted in place on a terminal, and seldom in a log."""

    def __init__(self, first: str) -> None:
        self._is_terminal = sys.stdout.isatty()
        self._lock = threading.Lock()
        self._start(first)
        threading.Thread(target=self._count, daemon=True).start()

    def begin(self, stage: str) -> None:
        self.end()
        with self._lock:
            self._start(stage)

    def end(self) -> None:
        with self._lock:
            if self._is_terminal:
                print(flush=True)
            self._stage = ""

    def _start(self, stage: str) -> None:
        self._stage, self._started = stage, time.monotonic()
        print(f"  {stage}", end="" if self._is_terminal else "\n", flush=True)

    def _count(self) -> None:
        interval = 1 if self._is_terminal else 30
        while True:
            time.sleep(interval)
            with self._lock:
                seconds = round(time.monotonic() - self._started)
                if self._stage and seconds >= interval:
                    line = f"  {self._stage} ({seconds} s)"
                    print(f"\r{line}" if self._is_terminal else f"{line}\n", end="", flush=True)


def main() -> int:
    stages = Stages("Fetching the dependencies and the build's tools")
    log: list[str] = []
    cause: list[str] = []
    with subprocess.Popen(
        [*PIP, "install", "."], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    ) as pip:
        assert pip.stdout
        for line in pip.stdout:
            log.append(line)
            if stage := STAGE.match(line):
                stages.begin(stage[1])
                if stage[1].startswith(FELL_BACK):
                    cause = log[-CAUSE_LINES:]
            elif line.startswith(BUILT):
                stages.begin("Installing")
    stages.end()
    sys.stderr.writelines(log if pip.returncode else cause)
    return pip.returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
