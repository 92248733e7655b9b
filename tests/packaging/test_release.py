"""The release workflow and its tools, as far as they can be checked away from GitHub."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from zipfile import ZipFile

import pytest
import yaml

from support.commands import write_tree
from support.process import ROOT

VERSION = runpy.run_path(ROOT / "cclsp" / "version.py")["VERSION"]
WORKFLOW = ROOT / ".github" / "workflows" / "release.yml"
# For each action, a major version that is known to run on Node 24.
ON_NODE_24 = {
    "actions/checkout": 5,
    "actions/deploy-pages": 5,
    "actions/download-artifact": 7,
    "actions/setup-node": 6,
    "actions/setup-python": 6,
    "actions/upload-artifact": 6,
    "actions/upload-pages-artifact": 5,
}


def call(*command):
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=300)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.skipif(not shutil.which("actionlint"), reason="actionlint is not installed")
def test_actionlint_finds_nothing():
    assert call("actionlint", WORKFLOW) == (0, "")


def test_the_workflow_fits_its_schema():
    schema = "--builtin-schema=vendor.github-workflows"
    code, output = call(sys.executable, "-m", "check_jsonschema", schema, WORKFLOW)
    assert code == 0, output


@pytest.mark.parametrize(
    ("platform", "architectures", "kinds"),
    [
        ("linux", "x86_64 aarch64", ["manylinux", "musllinux"]),
        ("windows", "AMD64 ARM64", ["win"]),
        ("macos", "x86_64 arm64", ["macosx"]),
    ],
)
def test_cibuildwheel_builds_for_each_python(platform, architectures, kinds):
    flags = ["--print-build-identifiers", "--platform", platform, "--archs", architectures]
    code, output = call(sys.executable, "-m", "cibuildwheel", *flags)
    assert code == 0, output
    assert set(output.split()) == {
        f"cp3{minor}-{kind}_{architecture.lower()}"
        for minor in range(11, 16)
        for kind in kinds
        for architecture in architectures.split()
    }


def test_the_versions_agree_and_only_their_own_tag_passes():
    check = [sys.executable, "tools/check_versions.py"]
    assert call(*check) == call(*check, f"v{VERSION}") == (0, f"{VERSION}\n")
    for tag in (VERSION, f"v{VERSION}1"):
        code, output = call(*check, tag)
        assert code == 1
        assert f"must be v{VERSION}, not {tag}" in output


@pytest.mark.parametrize(
    ("version", "extension", "expected_code", "words"),
    [
        ("1.2.3", "0.0.1", 1, "package.json says 0.0.1"),
        ("1.2.3rc1", "1.2.3-rc1", 0, "1.2.3rc1"),
        ("1.2.3rc1", "1.2.3", 1, "says 1.2.3, not 1.2.3-rc1"),
        ("1.2.3b2", "1.2.3b2", 1, "not 1.2.3-b2"),
        ("1.2", "1.2", 1, "not of the form"),
    ],
)
def test_the_extension_has_the_version_as_npm_spells_it(
    tmp_path, version, extension, expected_code, words
):
    tool = "tools/check_versions.py"
    files = {
        tool: (ROOT / tool).read_bytes(),
        "cclsp/version.py": f"VERSION = {version!r}",
        "editors/vscode/package.json": json.dumps({"version": extension}),
    }
    write_tree(tmp_path, files)
    code, output = call(sys.executable, tmp_path / tool, f"v{version}")
    assert code == expected_code
    assert words in output


@pytest.mark.parametrize(
    ("tag", "prerelease"), [("v1.2.3", "false"), ("v1.2.3rc1", "true"), ("v10.0.0a2", "true")]
)
def test_a_prerelease_is_marked_and_stays_off_pages(tmp_path, tag, prerelease):
    jobs = yaml.safe_load(WORKFLOW.read_bytes())["jobs"]
    [script] = [step["run"] for step in jobs["publish"]["steps"] if step.get("id") == "create"]
    outputs = tmp_path / "outputs"
    variables = [f"GITHUB_REF_NAME={tag}", f"GITHUB_OUTPUT={outputs}"]
    code, output = call("env", *variables, "bash", "-ec", f'gh() {{ echo "$@"; }}\n{script}')
    assert code == 0, output
    assert f"--prerelease={prerelease}" in output.split()
    assert outputs.read_text() == f"prerelease={prerelease}\n"
    assert "needs.publish.outputs.prerelease == 'false'" in jobs["pages"]["if"]


@pytest.mark.parametrize("path", [WORKFLOW, ROOT / "docs" / "ci.md"], ids=lambda path: path.name)
def test_no_action_runs_on_node_20(path):
    used = re.findall(r"uses: (\S+)@v(\d+)", path.read_text(encoding="utf-8"))
    assert used
    assert [(name, major) for name, major in used if int(major) < ON_NODE_24[name]] == []


@pytest.mark.parametrize(
    ("module", "expected_code"), [("cclsp/_core__mypyc.so", 0), ("librt/vecs.so", 1)]
)
def test_only_a_bundle_with_the_compiled_core_passes(tmp_path, module, expected_code):
    server = tmp_path / "web" / "python" / "server.zip"
    server.parent.mkdir(parents=True)
    with ZipFile(server, "w") as archive:
        archive.writestr(module, "")
    with ZipFile(tmp_path / "cclsp.vsix", "w") as archive:
        archive.write(server, "extension/dist/python/server.zip")
    for bundle in ("web", "cclsp.vsix"):
        code, output = call(sys.executable, "tools/check_compiled.py", tmp_path / bundle)
        assert code == expected_code
        assert ("was not compiled" in output) == bool(expected_code)
