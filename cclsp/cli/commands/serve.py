"""`cclsp serve`."""

from cclsp.cli.exits import Options
from cclsp.server.hosts.process import serve


def run(options: Options) -> int:
    return serve(options.client_process_id)
