"""A document's settings: the editor's where the user set one, then cclsp.toml, then defaults."""

from collections.abc import Callable
from typing import Any, Final, NamedTuple

from pygls.uris import to_fs_path

from cclsp.analysis.settings import Settings
from cclsp.project.configuration import (
    Configuration,
    ConfigurationError,
    find_configuration,
    valid_frontend,
    valid_timeout,
)
from cclsp.server.protocol.capabilities import Capabilities
from cclsp.source.visible import visible

SECTION: Final = "cclsp"


class Choice(NamedTuple):
    """The settings to use, and what was wrong with any that had to be passed over."""

    settings: Settings
    complaints: tuple[str, ...]


class EditorSettings(NamedTuple):
    """An editor's settings: the window's, and each folder's by its plainly spelt URI."""

    window: dict[str, object]
    folders: dict[str, dict[str, object]]

    def of(self, uri: str) -> dict[str, object]:
        """The settings of the innermost folder that holds a document."""
        around = [folder for folder in self.folders if uri.startswith(folder.rstrip("/") + "/")]
        return self.folders[max(around, key=len)] if around else self.window


def section_of(settings: object) -> dict[str, object] | None:
    """Our section of the settings that a client sent, if it is there."""
    section = settings.get(SECTION) if isinstance(settings, dict) else None
    return section if isinstance(section, dict) else None


def choose_settings(
    uri: str, editor: dict[str, object], configuration: Callable[[str], Configuration]
) -> Choice:
    """A document's settings. This may read the disk, so it does not belong on the event loop."""
    complaints = []
    try:
        project = configuration(uri)
    except ConfigurationError as error:
        project = Configuration()
        complaints.append(f"cclsp cannot use {visible(str(error), keep='')}")

    settings = Settings()
    for name, valid in (("timeout", valid_timeout), ("frontend", valid_frontend)):
        for value in (getattr(project, name), editor.get(name)):
            try:
                chosen: dict[str, Any] = {} if value is None else {name: valid(value)}
                settings = settings._replace(**chosen)
            except (ValueError, OverflowError) as error:
                complaints.append(
                    f"cclsp cannot use the editor's setting {SECTION}.{name}: {error}"
                )
    return Choice(settings, tuple(complaints))


def time_advice(uri: str, capabilities: Capabilities) -> str:
    """How this client's user can raise a document's time limit. Empty if there is no way."""
    ways = []
    if capabilities.configuration_requests:
        ways.append(f"with the `{SECTION}.timeout` setting")
    if uri.startswith("file:"):
        ways.append("with `timeout` in cclsp.toml")
    return f"Raise the limit {', or '.join(ways)}." if ways else ""


def configuration_on_disk(uri: str) -> Configuration:
    try:
        path = to_fs_path(uri)
    except ValueError:  # Not every URI that an editor makes up is well formed.
        path = None
    return find_configuration(path) if path else Configuration()
