"""What a command is asked to do, and how it may end."""

SUCCESS = 0
FAILURE = 1
WRONG_USAGE = 2
# What a shell reports for a program that dies of SIGPIPE.
OUTPUT_CLOSED = 141

STANDARD_INPUT = "-"
TIME_ADVICE = "Raise the limit with `--timeout`, or with `timeout` in cclsp.toml."


class UsageError(Exception):
    """The command cannot start. The message says why."""


class Refusal(Exception):
    """The command cannot do its work on this input. The message, if any, says why."""


class Options:
    """The arguments of any command. None leaves a setting to cclsp.toml or to its default."""

    command: str = ""
    topic: str | None = None  # the command whose help is wanted
    paths: list[str]
    path: str
    claim: str | None = None
    format: str = "text"
    frontend: str | None = None
    timeout: float | None = None
    jobs: int | None = None
    certify: bool = False
    no_certify: bool = False
    strict: bool = False
    check: bool = False
    method: str | None = None
    problems: str = "ask"
    stdio: bool = False
    client_process_id: int | None = None
