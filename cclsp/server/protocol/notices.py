"""Text for an editor to pop up. It may quote a stranger's file, which must stay mere text."""

import re
from typing import Final

from cclsp.source.visible import visible

# LSP calls a message plain, but VS Code makes `[text](command:…)` a link that runs the command,
# and others read Markdown or HTML. They share no escape, so a space breaks the markup.
_MARKUP: Final = re.compile(r"\](?=[(:])|<(?=[A-Za-z/!?])(?!U\+)")


def notice(text: str) -> str:
    return _MARKUP.sub(r"\g<0> ", visible(text))
