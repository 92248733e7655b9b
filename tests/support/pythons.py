"""Finding the newest Python at hand. As a script, this prints its path."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

# Prints nothing unless this is a released, ordinary CPython that can make a working environment.
PROBE = """
import ensurepip, ssl, sys, sysconfig, venv
if sys.implementation.name == "cpython" and sys.version_info.releaselevel == "final":
    if not sysconfig.get_config_var("Py_GIL_DISABLED"):
        print(*sys.version_info[:3])
"""


def candidates():
    folders = [Path(folder) for folder in os.get_exec_path()]
    # pyenv's shims run only the version that is selected, so look behind them.
    pyenv = shutil.which("pyenv")
    root = pyenv and subprocess.run([pyenv, "root"], capture_output=True, text=True).stdout.strip()
    folders += Path(root or Path.home() / ".pyenv").glob("versions/*/bin")
    for folder in folders:
        for path in folder.glob("python3.*"):
            named = re.fullmatch(r"python3\.(\d+)", path.name)
            if named and int(named[1]) > sys.version_info.minor:
                yield str(path.resolve())


def version_of(python):
    try:
        answer = subprocess.run([python, "-c", PROBE], capture_output=True, text=True)
    except OSError:
        return ()
    return tuple(map(int, answer.stdout.split()))


def newest_python():
    return max([sys.executable, *sorted(set(candidates()))], key=version_of)


if __name__ == "__main__":
    print(newest_python())
