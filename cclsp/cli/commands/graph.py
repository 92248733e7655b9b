"""`cclsp graph`, which draws the terms and their classes as DOT."""

from cclsp.analysis.implied import implied_claims
from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.exits import Refusal, UsageError
from cclsp.cli.single_file import Document, listed
from cclsp.explain.pictures.graph import picture


def run(options: Options) -> int:
    document = Document(options)
    claims = [] if options.claim is None else document.chosen_claims()
    if len({claim.line for claim in claims}) > 1:
        lines = listed(claim.line for claim in claims)
        raise UsageError(f"a graph shows one claim, so give one of these lines: {lines}")
    if not claims and not document.program.claims:
        claims = implied_claims(document.program)
    # With no CLAIM, a file that has no assumptions of its own is drawn by its first claim.
    analysis = document.decided(claims[:1] or document.program.claims[:1])
    budget = document.budget.at_most(analysis.settings.timeout)
    drawn = picture(analysis, claims[0] if claims else None, budget)
    if drawn.note and not drawn.drawing.labels and claims and claims[0].is_about_runs:
        raise Refusal(drawn.note)
    if drawn.note:
        console.complain(drawn.note)
    console.write_data(drawn.dot().rstrip("\n") + "\n")
    return document.exit_code()
