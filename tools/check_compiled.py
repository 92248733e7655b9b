"""Fail unless the installed cclsp runs its compiled core."""

import subprocess
import sys

if __name__ == "__main__":
    version = subprocess.check_output([sys.executable, "-P", "-m", "cclsp", "--version"], text=True)
    print(version, end="")
    if not version.endswith("(compiled)\n"):
        sys.exit("The core was not compiled. `pip install --verbose .` says why.")
