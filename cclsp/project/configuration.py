"""cclsp.toml: the settings that the command line and the server share."""

import os
from typing import Final, NamedTuple

FILE_NAME: Final = "cclsp.toml"
FRONTENDS: Final = ("dag", "ackermann")


class ConfigurationError(Exception):
    """An error in a cclsp.toml. The message names the file and the cause."""


class Configuration(NamedTuple):
    """What one cclsp.toml says. None stands for a setting that it leaves out."""

    timeout: float | None = None
    frontend: str | None = None
    exclude: tuple[str, ...] = ()
    path: str | None = None


def find_configuration(path: str | os.PathLike[str]) -> Configuration:
    """The nearest cclsp.toml at or above a file or folder, read afresh. Files are never merged."""
    folder = os.path.abspath(path)
    while True:
        candidate = os.path.join(folder, FILE_NAME)
        if os.path.lexists(candidate):
            return read_configuration(candidate)
        folder, name = os.path.split(folder)
        if not name:
            return Configuration()


def read_configuration(path: str) -> Configuration:
    if os.path.exists(path) and not os.path.isfile(path):  # Reading a pipe would wait for ever.
        raise ConfigurationError(f"{path}: This is not a regular file.")
    return configuration_from(path, None)


def configuration_from(path: str, data: bytes | str | None) -> Configuration:
    """The configuration in a file's bytes. A string says why there are none; None reads them."""
    import tomllib

    from cclsp.source.decoding import Unreadable, decode, read_file

    if isinstance(data, str):
        raise ConfigurationError(f"{path}: {data}")
    try:
        decoded = read_file(path) if data is None else decode(data)
        return _validated(tomllib.loads(decoded.text), path)
    except Unreadable as error:
        raise ConfigurationError(f"{path}: {error.message}") from error
    except (ValueError, OverflowError) as error:
        raise ConfigurationError(f"{path}: {error}") from error
    except RecursionError as error:
        raise ConfigurationError(f"{path}: its values nest too deeply") from error


def valid_timeout(value: object) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool) and value > 0:
        return float(value)
    raise ValueError(f"timeout must be a number of seconds above 0, not {value!r}")


def valid_frontend(value: object) -> str:
    if isinstance(value, str) and value in FRONTENDS:
        return value
    raise ValueError(f"frontend must be {' or '.join(map(repr, FRONTENDS))}, not {value!r}")


def _validated(table: dict[str, object], path: str) -> Configuration:
    for key in table:
        if key not in ("timeout", "frontend", "exclude"):
            raise ValueError(
                f"unknown setting {key!r}: the settings are timeout, frontend and exclude,"
                " outside any [table]"
            )
    exclude = table.get("exclude", [])
    if not isinstance(exclude, list) or not all(isinstance(item, str) for item in exclude):
        raise ValueError('exclude must be a list of patterns, such as ["drafts/", "*.old.eq"]')
    return Configuration(
        valid_timeout(table["timeout"]) if "timeout" in table else None,
        valid_frontend(table["frontend"]) if "frontend" in table else None,
        tuple(exclude),
        path,
    )
