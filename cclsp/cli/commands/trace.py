"""`cclsp trace`, which runs the textbook algorithm step by step."""

from functools import partial

from cclsp.cli.arguments import Options
from cclsp.cli.single_file import Document
from cclsp.explain.traces.trace import trace


def run(options: Options) -> int:
    render = partial(trace, method=options.method)
    return Document(options).print_each("this claim's trace", render)
