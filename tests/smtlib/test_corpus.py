"""Public files with known answers, from the folder that CCLSP_CORPUS names."""

import csv

import pytest

from support.process import corpus
from support.smtlib import run_session

# Larger benchmarks are left to `make bench`.
LARGEST_QUICK_FILE = 30_000


def files(folder, part=""):
    with open(corpus() / part / "expected.tsv", encoding="utf-8", newline="") as listing:
        rows = list(csv.DictReader(listing, delimiter="\t"))
    return {
        corpus() / part / row["path"]: row["expected"].split(",")
        for row in rows
        if row["path"].startswith(folder)
    }


def answers(path, **settings):
    responses, session = run_session(path.read_text(encoding="utf-8"), **settings)
    assert not session.failed, (path.name, responses)
    return [response for response in responses if response in ("sat", "unsat", "unknown")]


@pytest.mark.parametrize("certify", [False, True])
def test_conformance(certify):
    expected = files("conformance/")
    assert expected
    assert {path: answers(path, certify=certify) for path in expected} == expected


@pytest.mark.parametrize("certify", [False, True])
def test_quick_benchmarks_are_right_or_run_out_of_time(certify):
    decided = 0
    for path, expected in files("benchmarks/").items():
        if path.stat().st_size <= LARGEST_QUICK_FILE:
            found = answers(path, certify=certify, timeout=0.25)
            for answer, right in zip(found, expected, strict=True):
                assert answer in (right, "unknown"), path.name
            decided += found == expected
    assert decided > 0


@pytest.mark.parametrize("certify", [False, True])
def test_arrays(certify):
    expected = files("", "arrays")
    quick = [path for path in expected if path.stat().st_size <= LARGEST_QUICK_FILE]
    assert quick
    for path in quick:
        assert answers(path, certify=certify) == expected[path], path.name


@pytest.mark.parametrize("part", ["quantified", "arithmetic"])
def test_quick_files_are_right_or_unknown(part):
    decided = 0
    for path, expected in files("", part).items():
        if path.stat().st_size <= LARGEST_QUICK_FILE // 3:
            responses, _ = run_session(path.read_text(encoding="utf-8"), certify=True, timeout=0.25)
            assert not [each for each in responses if "internal error" in each], path.name
            found = [each for each in responses if each in ("sat", "unsat", "unknown")]
            assert found in (expected, ["unknown"]), path.name
            decided += found == expected
    assert decided > 0
