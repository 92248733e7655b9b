"""Runs on Pyodide: packs /site into /out as byte code, which saves most of the time to start."""

import importlib
import pkgutil
import py_compile
import sys
import zipfile
from pathlib import Path

SITE, OUT = Path("/site"), Path("/out")


def add(archive: zipfile.ZipFile, name: str, data: bytes, compiled: bool) -> None:
    if compiled:
        Path("source.py").write_bytes(data)
        unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
        py_compile.compile("source.py", "code", name, True, 0, unchecked)
        name, data = name + "c", Path("code").read_bytes()
    archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def pack_server() -> None:
    with zipfile.ZipFile(OUT / "server.zip", "w") as archive:
        for path in sorted(SITE.rglob("*")):
            name = path.relative_to(SITE)
            is_needed = "-info" not in name.parts[0]
            if is_needed and path.is_file() and path.suffix not in (".pyi", ".c", ".h"):
                add(archive, name.as_posix(), path.read_bytes(), path.suffix == ".py")


def pack_library() -> None:
    """Byte code is larger than source, so only what the server loads is compiled."""
    for module in pkgutil.walk_packages([str(SITE / "cclsp")], "cclsp."):
        if module.name not in ("cclsp.__main__", "cclsp.server.hosts.process"):
            importlib.import_module(module.name)
    for late in ("charset_normalizer", "difflib", "tomllib"):
        importlib.import_module(late)
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    library = next(entry for entry in sys.path if entry.endswith(".zip"))
    with (
        zipfile.ZipFile(library) as source,
        zipfile.ZipFile(OUT / "python_stdlib.zip", "w") as archive,
    ):
        for name in source.namelist():
            add(archive, name, source.read(name), f"{library}/{name}" in loaded)


sys.dont_write_bytecode = True
sys.path.append(str(SITE))
pack_server()
pack_library()
