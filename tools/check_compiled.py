"""Fail unless the installed cclsp runs its compiled core, or else unless each bundle given has it.

A bundle is the extension's .vsix, or the playground's folder.
"""

import io
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile


def check_installed() -> None:
    version = subprocess.check_output([sys.executable, "-P", "-m", "cclsp", "--version"], text=True)
    print(version, end="")
    if not version.endswith("(compiled)\n"):
        sys.exit("The core was not compiled. `pip install --verbose .` says why.")


def check_bundle(bundle: Path) -> None:
    if bundle.is_dir():
        server = (bundle / "python" / "server.zip").read_bytes()
    else:
        server = ZipFile(bundle).read("extension/dist/python/server.zip")
    if not any(name.startswith("cclsp/_core") for name in ZipFile(io.BytesIO(server)).namelist()):
        sys.exit(f"The core in {bundle} was not compiled. Its build says why.")
    print(f"{bundle} (compiled)")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        check_bundle(Path(name))
    if not sys.argv[1:]:
        check_installed()
