"""Expanding the wildcards that a shell has left, as those of Windows always do.

`glob` would not do: it reads a real folder named `week [1]` as a pattern, and its `**` goes round
cycles of links.
"""

import os
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import PurePath

from cclsp.cli.console import shown_path
from cclsp.cli.exits import STANDARD_INPUT, UsageError


def expand(pattern: str) -> list[str]:
    """The paths that match, in order of name: at least one."""
    paths = [""]
    for part in PurePath(pattern).parts:
        paths = [path for folder in paths for path in _matches(folder, part)]
    if pattern.endswith(("/", os.sep)):
        paths = [path for path in paths if os.path.isdir(path or os.curdir)]
    if not paths:
        raise UsageError(f"no file matches {shown_path(pattern)}")
    for path in paths:
        # Nobody named it, and reading a pipe would wait for ever.
        if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
            raise UsageError(
                f"{shown_path(pattern)} matches {shown_path(path)}, which is not a regular file"
            )
    spellings = {"": os.curdir, STANDARD_INPUT: os.path.join(os.curdir, STANDARD_INPUT)}
    return [spellings.get(path, path) for path in sorted(set(paths))]


def _matches(folder: str, part: str) -> Iterator[str]:
    """As in a shell, a name that starts with a dot is matched only by a part that does."""
    if os.path.lexists(os.path.join(folder, part)):
        yield os.path.join(folder, part)
    elif part == "**":
        for path, folders, _ in os.walk(folder or os.curdir):
            folders[:] = [name for name in folders if not name.startswith(".")]
            yield path if folder else path[len(os.curdir + os.sep) :]
    elif not os.path.isfile(folder):
        try:
            names = os.listdir(folder or os.curdir)
        except (FileNotFoundError, NotADirectoryError):
            return
        except OSError as error:
            raise UsageError(f"{shown_path(folder or os.curdir)}: {error.strerror}") from error
        for name in names:
            if fnmatch(name, part) and (part.startswith(".") or not name.startswith(".")):
                yield os.path.join(folder, name)
