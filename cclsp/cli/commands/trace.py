"""`cclsp trace`, which runs the textbook algorithm step by step."""

from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.single_file import Document
from cclsp.explain.traces.trace import trace
from cclsp.program.model import Claim


def run(options: Options) -> int:
    document = Document(options)
    claims = document.chosen_claims()
    analysis = document.decided(claims)

    def tell(claim: Claim) -> str:
        budget = document.budget.at_most(analysis.settings.timeout)
        return trace(analysis, claim, budget, options.method)

    console.write_paragraphs(document.told(claims, "this claim's trace", tell))
    return document.exit_code()
