"""`cclsp explain`, which shows the proof or counterexample of claims."""

from cclsp.analysis.document import Analysis
from cclsp.analysis.messages.wording import with_time_advice
from cclsp.cli.arguments import Options
from cclsp.cli.console import TIME_ADVICE
from cclsp.cli.single_file import Document
from cclsp.explain.explanation import explain, render
from cclsp.logic.budget import Budget
from cclsp.program.model import Claim


def run(options: Options) -> int:
    return Document(options).print_each("this claim's explanation", _explanation)


def _explanation(analysis: Analysis, claim: Claim, budget: Budget) -> str:
    return with_time_advice(render(explain(analysis, claim, budget)), TIME_ADVICE.replace("`", ""))
