"""Usage: launcher.py LIMIT OUTPUT COMMAND...; prints the seconds, peak memory and wait status.

A child's peak memory is never reported below that of the process it was forked from, so commands
start from this small process and not from the benchmarks' own.
"""

import os
import signal
import sys
import time


def main() -> None:
    limit, output, *command = sys.argv[1:]
    sink = os.open(output, os.O_WRONLY)
    started = time.perf_counter()
    child = os.fork()
    if child == 0:
        os.dup2(sink, 1)
        os.dup2(sink, 2)
        os.execv(command[0], command)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(child, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    print(time.perf_counter() - started, usage.ru_maxrss, status)


if __name__ == "__main__":
    main()
