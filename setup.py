"""The build: compile the hot modules with mypyc, and put the grammar and its parser in the package.

With no C compiler, if compiling fails, or with CCLSP_INTERPRETED=1, the same source installs
interpreted. tools/check_compiled.py is for those who must not accept that.
"""

import os
import runpy
import shutil
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from setuptools import Distribution, Extension, setup
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

COMPILE_MARK = "# Compiled by mypyc."
# The core is one large C file. GCC takes minutes to look for this warning in it, and then uses one
# processor unless told otherwise.
QUICKER = ["-Wno-misleading-indentation", "-flto=auto"]
# pip runs this file several times, and these runs need no compiled code. In an editable install it
# would even hide the edits.
SOURCE_ONLY_COMMANDS = {"dist_info", "editable_wheel", "egg_info", "sdist"}
NOTICE = """\
The compiled modules of this package contain the runtime of mypyc {version}, under the terms below.
Those terms cover that runtime, and not cclsp itself.

{licence}"""


class CompileFailed(Exception):
    """mypyc or the C compiler has rejected the core, and has printed why."""


def announce(stage: str) -> None:
    """`make install` and `pip install --verbose` show these lines."""
    print(f"cclsp: {stage}", file=sys.stderr, flush=True)


def marked_modules() -> list[str]:
    """The modules whose first line asks for compilation."""
    return [
        path.as_posix()
        for path in sorted(Path("cclsp").rglob("*.py"))
        if path.read_text(encoding="utf-8").startswith(COMPILE_MARK)
    ]


def can_compile(flags: list[str]) -> bool:
    """Try the smallest extension, which needs both a compiler and Python's headers."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        probe = Extension("probe", [str(source)], extra_compile_args=flags, extra_link_args=flags)
        command = build_ext(Distribution({"ext_modules": [probe]}))
        command.build_lib = command.build_temp = folder
        try:
            command.ensure_finalized()
            command.run()
        except Exception as error:  # Each platform's compiler class raises its own kind.
            if not flags:
                print(error, file=sys.stderr)
                announce("Found no usable C compiler, so cclsp will run interpreted")
            return False
    return True


def translate(level: str) -> list[Any]:
    """Write the core's C into build/. The first extension is the core, and the others load it."""
    from mypyc.build import mypycify

    arguments = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    modules = marked_modules()
    announce(f"Translating {len(modules)} modules to C")
    try:
        found = mypycify(
            [*arguments, *modules],
            opt_level=level,
            debug_level="0",
            group_name="cclsp._core",
            # As in mypy's own build, where MSVC ran out of memory on one large file.
            multi_file=sys.platform == "win32",
        )
    except (Exception, SystemExit) as error:  # mypyc exits when it finds an error.
        raise CompileFailed(f"mypyc failed: {error!r}") from error
    # mypyc puts the group's headers here, where separate C files would not look for them.
    found[0].include_dirs.append(os.path.join("build", "cclsp"))
    return found


def extensions() -> list[Any]:
    if SOURCE_ONLY_COMMANDS.intersection(sys.argv):
        return []
    if os.environ.get("CCLSP_INTERPRETED") == "1" or not can_compile([]):
        return []
    level = os.environ.get("MYPYC_OPT_LEVEL", "2")
    found = translate(level)
    core = found[0]
    if sys.platform == "linux" and can_compile(QUICKER):
        core.extra_compile_args = [*core.extra_compile_args, *QUICKER]
        core.extra_link_args = [*core.extra_link_args, *QUICKER, f"-O{level}"]
    announce("Compiling the C, which is the longest stage")
    return found


def runtime_notice() -> str:
    mypy = distribution("mypy")
    licence = mypy.read_text("licenses/LICENSE")
    if not licence:
        raise FileNotFoundError("mypy's licence, which compiled code must carry, was not found")
    return NOTICE.format(version=mypy.version, licence=licence)


class CompileCore(build_ext):
    def run(self) -> None:
        try:
            super().run()
        except Exception as error:
            raise CompileFailed(error) from error


class BuildWithGrammar(build_py):
    def run(self) -> None:
        super().run()
        target = Path(self.build_lib, "cclsp", "syntax")
        target.mkdir(parents=True, exist_ok=True)
        for grammar in Path("grammar").glob("*.lark"):
            shutil.copyfile(grammar, target / grammar.name)
        # Run by its path: importing it would import the package, which is not built yet.
        runpy.run_path("cclsp/syntax/grammar.py")["save_parser"](str(target))


class BuildAfresh(build):
    """Whatever an earlier build left would be installed too, and stale compiled code would win."""

    def run(self) -> None:
        package = Path(self.build_lib, "cclsp")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        # Editors link each diagnostic to its entry in this page.
        shutil.copyfile("docs/diagnostics.md", package / "diagnostics.md")
        if self.distribution.ext_modules:
            (package / "THIRD-PARTY-NOTICES.txt").write_text(runtime_notice(), encoding="utf-8")


COMMANDS: dict[str, Any] = {
    "build": BuildAfresh,
    "build_ext": CompileCore,
    "build_py": BuildWithGrammar,
}

# editors/bundling/core.py takes `translate` and `runtime_notice` from here.
if __name__ == "__main__":
    try:
        setup(ext_modules=extensions(), cmdclass=COMMANDS)
    except CompileFailed as failure:
        sys.stdout.flush()
        print(failure, file=sys.stderr)
        announce("Compiling failed, so cclsp will run interpreted")
        # From the start, so that the wheel is tagged as pure and has no part of the core.
        setup(cmdclass=COMMANDS)
