"""`cclsp serve`, which runs the language server."""

from cclsp.cli.arguments import Options
from cclsp.server.hosts.process import serve


def run(options: Options) -> int:
    return serve(options.clientProcessId)
