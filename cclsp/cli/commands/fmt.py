"""`cclsp fmt`, which formats files in place."""

from cclsp.cli.arguments import Options
from cclsp.cli.rewriting import Rewritten, rewrite_files
from cclsp.syntax.formatter import format_text


def run(options: Options) -> int:
    verb = "Would format" if options.check else "Formatted"
    return rewrite_files(
        options, lambda _, text: Rewritten(format_text(text)), verb, "already formatted"
    )
