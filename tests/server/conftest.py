"""Starting a server takes most of a second, so tests share one for each position encoding."""

from contextlib import ExitStack
from functools import cache

import pytest

from support.editing import ENCODINGS
from support.editor import Editor, capable


@pytest.fixture(scope="session")
def editor_for():
    with ExitStack() as stack:
        yield cache(lambda encoding: stack.enter_context(Editor(capable(encoding))))


def _lend(editor):
    yield editor
    editor.reset()


@pytest.fixture
def editor(editor_for):
    yield from _lend(editor_for("utf-16"))


@pytest.fixture(params=ENCODINGS)
def any_editor(request, editor_for):
    yield from _lend(editor_for(request.param))
