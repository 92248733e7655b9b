"""Finding the .eq files that a list of files and folders stands for."""

import os
from collections.abc import Callable
from typing import NamedTuple

from cclsp.project.configuration import (
    FILE_NAME,
    Configuration,
    ConfigurationError,
    find_configuration,
    read_configuration,
)

# What venv, virtualenv and conda put at the top of an environment.
_ENVIRONMENT_MARKS = frozenset(("pyvenv.cfg", "conda-meta"))
# Emacs's lock files and macOS's resource forks end in .eq too, but nobody wrote them.
_BY_PRODUCTS = (".#", "._")

# Takes a path, and whether it is a folder.
_Excludes = Callable[[str, bool], bool]


class Found(NamedTuple):
    path: str
    problem: str | None = None  # why it cannot be read, where the search already shows that


class Search:
    """Files in a stable order, each once: as they were named, and by name within a folder.

    Whatever is named is taken, even if it is hidden, excluded or has another ending.
    """

    def __init__(self) -> None:
        self.found: list[Found] = []
        self.excluded = 0  # files and folders
        self._seen: set[str] = set()

    def add(self, path: str) -> None:
        """Add a file or a folder. Raises `FileNotFoundError` or `NotADirectoryError` if absent."""
        if os.path.isdir(path):
            self._search(path)
            return
        try:
            os.stat(path)
        except (FileNotFoundError, NotADirectoryError):
            raise
        except OSError:
            pass  # Reading it will report the same.
        if self._is_new(path):
            self.found.append(Found(path))

    def _is_new(self, path: str) -> bool:
        """Whether a path is not yet seen. Links are followed, so this also ends a cycle of them."""
        real = os.path.realpath(path)
        is_new = real not in self._seen
        self._seen.add(real)
        return is_new

    def _search(self, root: str) -> None:
        excludes = _excludes(find_configuration(root))
        if excludes(root, True):
            excludes = _nothing
        stack = [(root, True, excludes)]
        while stack:
            path, is_folder, excludes = stack.pop()
            if not self._is_new(path):
                continue
            if is_folder:
                stack += reversed(self._contents(path, excludes, is_named=path == root))
            elif os.path.isfile(path) or not os.path.exists(path):
                self.found.append(Found(path))
            else:  # Reading a pipe would wait for ever.
                self.found.append(Found(path, "This is not a regular file."))

    def _contents(
        self, folder: str, excludes: _Excludes, is_named: bool
    ) -> list[tuple[str, bool, _Excludes]]:
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            self.found.append(Found(folder, f"This folder cannot be read: {error.strerror}."))
            return []
        if not is_named:
            if not _ENVIRONMENT_MARKS.isdisjoint(names):
                return []
            if FILE_NAME in names:
                excludes = _excludes(read_configuration(os.path.join(folder, FILE_NAME)))
        contents = []
        for name in names:
            path = name if folder == os.curdir else os.path.join(folder, name)
            is_folder = os.path.isdir(path)
            if name.startswith("." if is_folder else _BY_PRODUCTS):
                continue
            if is_folder or name.lower().endswith(".eq"):
                if excludes(path, is_folder):
                    self.excluded += 1
                else:
                    contents.append((path, is_folder, excludes))
        return contents


def _nothing(path: str, is_folder: bool) -> bool:
    return False


def _excludes(configuration: Configuration) -> _Excludes:
    """The test for excluded paths, as in a .gitignore that stands beside the cclsp.toml."""
    if configuration.path is None or not configuration.exclude:
        return _nothing
    from pathspec import GitIgnoreSpec

    try:
        patterns = GitIgnoreSpec.from_lines(configuration.exclude)
    except ValueError as error:
        raise ConfigurationError(f"{configuration.path}: exclude: {error}") from error
    base = os.path.dirname(os.path.abspath(configuration.path))

    def matches(path: str, is_folder: bool) -> bool:
        relative = os.path.relpath(path, base)
        return relative != os.curdir and patterns.match_file(relative + "/" * is_folder)

    return matches
