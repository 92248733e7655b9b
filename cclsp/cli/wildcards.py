"""Expanding the wildcards that a shell has left, as those of Windows always do."""

import os
from pathlib import PurePath

from wcmatch import glob

from cclsp.cli.console import STANDARD_INPUT, shown_path
from cclsp.cli.exits import UsageError


def expand(word: str) -> list[str]:
    """The paths that match a pattern, in order of name: at least one."""
    # A real folder, such as `week [1]`, is no pattern. A lone `**` in it is that folder.
    pattern = PurePath(word)
    root = next(filter(os.path.lexists, pattern.parents), PurePath(pattern.anchor))
    rest = pattern.relative_to(root).as_posix()
    rest += "/" * (word.endswith(("/", os.sep)) or pattern.name == "**")
    matches = [""] if rest == "**/" else glob.glob(rest, root_dir=root, flags=glob.GLOBSTAR)
    paths = sorted(str(root / match) for match in matches)
    if not paths:
        raise UsageError(f"no file matches {shown_path(word)}")
    for path in paths:
        # Nobody named it, and reading a pipe would wait for ever.
        if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
            raise UsageError(
                f"{shown_path(word)} matches {shown_path(path)}, which is not a regular file"
            )
    return [os.path.join(os.curdir, path) if path == STANDARD_INPUT else path for path in paths]
