"""`cclsp explain`, which shows the proof or counterexample of claims."""

from cclsp.analysis.wording import with_time_advice
from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.console import TIME_ADVICE
from cclsp.cli.single_file import Document
from cclsp.explain.explanation import explain, render
from cclsp.program.model import Claim


def run(options: Options) -> int:
    document = Document(options)
    claims = document.chosen_claims()
    analysis = document.decided(claims)

    def tell(claim: Claim) -> str:
        told = explain(analysis, claim, document.budget.at_most(analysis.settings.timeout))
        return with_time_advice(render(told), TIME_ADVICE.replace("`", ""))

    console.write_paragraphs(document.told(claims, "this claim's explanation", tell))
    return document.exit_code()
