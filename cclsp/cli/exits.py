"""The exit codes, and the errors that end a command."""

SUCCESS = 0
FAILURE = 1
WRONG_USAGE = 2
# What a shell reports for a program that dies of SIGPIPE.
OUTPUT_CLOSED = 141


class UsageError(Exception):
    """The command cannot start. The message says why."""


class Refusal(Exception):
    """The command cannot do its work on this input. The message, if any, says why."""
