"""Compile the core for Pyodide. The toolchain's Python runs this, which has Pyodide's version.

The working folder holds the package `cclsp`, and Pyodide's sysconfig variables in sysconfig.json.
The compiled modules and their licence notice go into the folder that the argument names.
"""

import json
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

SETUP = Path(__file__).parents[2] / "setup.py"
TRASHCAN = Path(__file__).with_name("trashcan.c")
TOOLS = Path(sys.base_prefix, "bin")
COMPILE = ["-c", "-O2", "-DNDEBUG", "-fPIC", "-fvisibility=hidden", "-fno-strict-overflow", "-w"]
# emcc cannot link with the binaryen that it comes with. The core needs none of its libraries.
LINK = [
    "-shared",
    "--experimental-pic",
    "--import-memory",
    "--strip-all",
    "--unresolved-symbols=import-dynamic",
]


def write_headers(folder: Path, pyodide: dict[str, Any]) -> None:
    """Copy this Python's headers, and put Pyodide's values in pyconfig.h."""
    shutil.copytree(sysconfig.get_path("include"), folder)
    config = folder / "pyconfig.h"
    names = set(re.findall(r"# *(?:define|undef) (\w+)", config.read_text(encoding="utf-8")))
    values = {name: pyodide.get(name) for name in sorted(names)} | {"_GNU_SOURCE": 1}
    lines = [f"#define {name} {value}\n" for name, value in values.items() if value]
    config.write_text("".join(["#pragma once\n", *lines]), encoding="utf-8")


def build(target: Path, sources: list[str], includes: list[str], flags: list[str]) -> None:
    emcc = [sys.executable, str((TOOLS / "emcc").resolve())]
    subprocess.run([*emcc, *COMPILE, *(f"-I{each}" for each in includes), *sources], check=True)
    objects = [f"{Path(source).stem}.o" for source in sources]
    target.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run([TOOLS / "wasm-ld", *LINK, *flags, *objects, "-o", target], check=True)


def main(out: Path) -> None:
    pyodide = json.loads(Path("sysconfig.json").read_bytes())
    headers = Path("include")
    write_headers(headers, pyodide)
    # mypyc reads the word size when it is imported.
    sysconfig.get_config_vars()["SIZEOF_SIZE_T"] = pyodide["SIZEOF_SIZE_T"]
    setup = runpy.run_path(str(SETUP))
    core, *loaders = setup["translate"]("2")
    core.sources.append(str(TRASHCAN))
    for extension in (core, *loaders):
        target = out / (extension.name.replace(".", "/") + pyodide["EXT_SUFFIX"])
        flags = ["--wrap=_Py_Dealloc"] if extension is core else []
        build(target, extension.sources, [str(headers), *extension.include_dirs], flags)
    notice = out / "cclsp" / "THIRD-PARTY-NOTICES.txt"
    notice.write_text(setup["runtime_notice"](), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
