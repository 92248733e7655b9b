"""`cclsp serve`."""

from cclsp.cli.options import Options
from cclsp.server.main import serve


def run(options: Options) -> int:
    return serve(options.client_process_id)
