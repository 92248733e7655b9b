"""`--format junit`: a suite for each file, and a test case for each claim.

Services follow a case from run to run by its name, and keep one case of each name. So a name comes
from what is written and not from where, and no two in a file are the same.
"""

import os
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from hashlib import sha256
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cclsp.cli.console import shown_path
from cclsp.cli.reports.excerpts import Style, excerpt
from cclsp.cli.reports.findings import VERDICT_CODES, CheckedClaim, CheckedFile, Totals

# A claim that was decided and is wrong is a failure. One that could not be decided is an error.
_OUTCOMES = {"fails": "failure", "vacuous": "failure", "unknown": "error", "unchecked": "error"}
# XML cannot hold most control characters even as references, so all text goes through this.
_PLAIN = Style()
_LONGEST_NAME = 200


def _title(file: CheckedFile, claim: CheckedClaim) -> str:
    start, end = claim.span
    own = f"{claim.kind} {claim.label}" if claim.label else file.lines.text[start:end].rstrip(";")
    own = f"call {own}" if claim.kind == "call" else own
    return " / ".join((*claim.problems, own))


def _name(title: str) -> str:
    """A test case's name: one short line, without the `#` that numbers namesakes."""
    name = _PLAIN.visible(" ".join(title.replace("#", " ").split()))
    if len(name) > _LONGEST_NAME:
        return f"{name[:_LONGEST_NAME]}… {sha256(name.encode()).hexdigest()[:8]}"
    return name


def _suite(file: CheckedFile, totals: Totals) -> Element:
    path = _PLAIN.visible(shown_path(file.path.replace(os.sep, "/")))
    suite = Element("testsuite", name=path)
    uses = Counter[str]()

    def add_case(title: str, line: int) -> Element:
        name = _name(title)
        uses[name] += 1
        if uses[name] > 1:
            name += f" #{uses[name]}"
        return SubElement(suite, "testcase", classname=path, name=name, file=path, line=str(line))

    starts = [claim.span.start for claim in file.claims]
    details = {
        bisect_right(starts, diagnostic.span.start) - 1: excerpt(
            path, file.lines, diagnostic, _PLAIN
        )
        for diagnostic in file.diagnostics
        if diagnostic.code in VERDICT_CODES
    }
    for index, claim in enumerate(file.claims):
        case = add_case(_title(file, claim), claim.line)
        if claim.status != "holds":
            outcome = SubElement(case, _OUTCOMES[claim.status], type=claim.status)
            outcome.set("message", _PLAIN.visible(claim.summary))
            outcome.text = details.get(index)
        elif claim.is_consistency_open:
            SubElement(case, "system-out").text = claim.summary

    # Whatever else fails the check gets a case too, so that the report agrees with the exit code.
    for diagnostic in file.diagnostics:
        if diagnostic.code not in VERDICT_CODES and totals.is_fatal(diagnostic):
            line = file.lines.line_of(diagnostic.span.start)
            written = file.lines.line_text(line)[:_LONGEST_NAME].strip()
            case = add_case(diagnostic.code.name + f" in {written}" * bool(written), line + 1)
            outcome = SubElement(case, "error", type=diagnostic.code.name)
            outcome.set("message", _PLAIN.visible(diagnostic.message.partition("\n")[0]))
            outcome.text = excerpt(path, file.lines, diagnostic, _PLAIN)
    return _with_counts(suite)


def _with_counts(element: Element) -> Element:
    for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
        element.set(attribute, str(sum(1 for _ in element.iter(tag))))
    return element


def render(files: Iterable[CheckedFile], totals: Totals) -> Iterator[str]:
    suites = Element("testsuites", name="cclsp")
    suites.extend([_suite(file, totals) for file in files])
    indent(_with_counts(suites))
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(suites, encoding="unicode")}\n'
