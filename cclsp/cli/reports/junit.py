"""`--format junit`: a suite for each file, and a test case for each claim."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cclsp.cli.console import shown_path
from cclsp.cli.excerpts import Style, excerpt
from cclsp.cli.findings import VERDICT_CODES, CheckedFile, Totals

# A claim that was decided and is wrong is a failure. One that could not be decided is an error.
_OUTCOMES = {"fails": "failure", "vacuous": "failure", "unknown": "error", "unchecked": "error"}
# XML cannot hold most control characters even as references, so all text goes through this.
_PLAIN = Style()


def _suite(file: CheckedFile, totals: Totals) -> Element:
    path = _PLAIN.visible(shown_path(file.path))
    suite = Element("testsuite", name=path)

    def add_case(name: str, line: int) -> Element:
        return SubElement(
            suite, "testcase", classname=path, name=_PLAIN.visible(name), file=path, line=str(line)
        )

    starts = [claim.span.start for claim in file.claims]
    details = {
        bisect_right(starts, diagnostic.span.start) - 1: excerpt(
            path, file.lines, diagnostic, _PLAIN
        )
        for diagnostic in file.diagnostics
        if diagnostic.code in VERDICT_CODES
    }
    for index, claim in enumerate(file.claims):
        title = f"{claim.kind} {claim.label}" if claim.label else claim.kind
        case = add_case(f"{title} (line {claim.line})", claim.line)
        if claim.status != "holds":
            outcome = SubElement(case, _OUTCOMES[claim.status], type=claim.status)
            outcome.set("message", _PLAIN.visible(claim.summary))
            outcome.text = details.get(index)

    # Whatever else fails the check gets a case too, so that the report agrees with the exit code.
    for diagnostic in file.diagnostics:
        if diagnostic.code not in VERDICT_CODES and totals.is_fatal(diagnostic):
            line, column = file.lines.locate(diagnostic.span.start)
            case = add_case(
                f"{diagnostic.code.name} (line {line + 1}, column {column + 1})", line + 1
            )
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
