"""cclsp installed in each way that a user might, and then used far from the checkout.

Compiling takes minutes, so only two of these do it, the wheel and the git URL, and they do not
optimise. `make test` runs on an optimised build.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile

import pytest

from support.commands import FAILS, HOLDS, write_tree
from support.process import CASES, ROOT
from support.pythons import newest_python

# The way in which the suite itself was installed must not reach these installs.
INHERITED = ("CCLSP_INTERPRETED", "PYTHONPATH")
COMPILE_MARK = "# Compiled by mypyc."
# It passes the probe and builds the core's library, but then rejects the module that loads it.
FUSSY_COMPILER = """
case "$*" in *small.c*) echo "error: a new warning" >&2; exit 1 ;; esac
exec cc "$@"
"""
AUTHOR = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]


def call(*command, cwd, code=0, **variables):
    environment = {name: value for name, value in os.environ.items() if name not in INHERITED}
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment | {"MYPYC_OPT_LEVEL": "0"} | variables,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=1800,
    )
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout


def commit_all(folder, files="."):
    """Make `folder` a repository, holding what is in `files` and is not ignored."""
    for command in (
        ["init"],
        ["--work-tree", files, "add", "--all"],
        [*AUTHOR, "commit", "--no-verify", "-m", "Test"],
        ["checkout", "."],
    ):
        call("git", *command, cwd=folder)


@pytest.fixture
def source(tmp_path):
    """A repository that holds the checkout as it is now."""
    folder = tmp_path / "source"
    folder.mkdir()
    commit_all(folder, ROOT)
    return folder


def install(tmp_path, requirement, python=sys.executable, **variables):
    """The bin folder of a new environment, at a path with a space and an accent in it."""
    environment = tmp_path / "mon café"
    call(python, "-m", "venv", environment, cwd=tmp_path)
    call(environment / "bin/python", "-m", "pip", "install", requirement, cwd=tmp_path, **variables)
    shutil.rmtree(tmp_path / "source")
    return environment / "bin"


def assert_works(tmp_path, programs, core):
    work = tmp_path / "work"
    write_tree(work, {case.name: case.read_bytes() for case in CASES})
    cclsp = programs / "cclsp"
    assert call(cclsp, "--version", cwd=work).endswith(f"({core})\n")

    files = json.loads(call(cclsp, "check", "--certify", "--format=json", ".", cwd=work, code=1))[
        "files"
    ]
    marks = re.findall(r"# => (\w+)", "".join(case.read_text("utf-8") for case in CASES))
    assert [claim["status"] for file in files for claim in file["claims"]] == marks
    assert "by congruence" in call(cclsp, "explain", "equality.eq", cwd=work)

    client = ROOT / "examples" / "drive_server.py"
    served = call(programs / "python", client, "compiler.eq", cwd=work)
    assert served.count("goal-fails") == 2

    [package] = programs.parent.glob("lib/*/site-packages/cclsp")
    assert (package / "diagnostics.md").read_bytes() == (ROOT / "docs/diagnostics.md").read_bytes()

    is_compiled = core == "compiled"
    call(programs / "python", ROOT / "tools/check_compiled.py", cwd=work, code=int(not is_compiled))
    notices = package / "THIRD-PARTY-NOTICES.txt"
    assert notices.exists() == is_compiled
    if is_compiled:
        for licence in ("The MIT License", "PYTHON SOFTWARE FOUNDATION LICENSE"):
            assert licence in notices.read_text("utf-8")


def test_from_a_wheel_which_is_typed(tmp_path, source):
    # This builds the wheel from the sdist, so it also shows that the sdist compiles.
    call(sys.executable, "-m", "build", "--outdir", tmp_path, cwd=source)
    [wheel] = tmp_path.glob("*.whl")
    programs = install(tmp_path, wheel, CC="false")
    assert_works(tmp_path, programs, "compiled")

    use = "import cclsp\nline: str = cclsp.check('').claims[0].line\ncclsp.chek\n"
    write_tree(tmp_path, {"user.py": use})
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", programs / "python"]
    errors = call(*mypy, "user.py", cwd=tmp_path, code=1)
    assert re.findall(r"^user.py:(\d).*\[(.*)\]$", errors, re.M) == [
        ("2", "assignment"),
        ("3", "attr-defined"),
    ]


def test_from_an_sdist_with_no_c_compiler(tmp_path, source):
    call(sys.executable, "-m", "build", "--sdist", "--outdir", tmp_path, cwd=source)
    [sdist] = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        assert not [name for name in archive.getnames() if name.endswith((".c", ".so"))]
    assert_works(tmp_path, install(tmp_path, sdist, CC="no-such-compiler"), "interpreted")


def test_make_tells_each_stage_and_shows_the_log_only_of_a_failure(source):
    make = ["make", "install", f"PYTHON={sys.executable}", "VENV=.venv"]
    _, *stages = call(*make, "--silent", cwd=source, CC="no-such-compiler").splitlines()
    assert [stage.strip() for stage in stages if not stage.endswith(" s)")] == [
        "Fetching the dependencies and the build's tools",
        "Found no usable C compiler, so cclsp will run interpreted",
        "Installing",
    ]
    (source / "setup.py").write_text("raise SystemExit('broken on purpose')")
    failed = subprocess.run(make, cwd=source, capture_output=True, text=True, timeout=1800)
    assert failed.returncode
    assert "broken on purpose" in failed.stderr


@pytest.mark.parametrize(
    ("module", "cause"),
    [("", "a new warning"), ("number: int = 'text'", "Incompatible types")],
    ids=["cc", "mypyc"],
)
def test_if_compiling_fails_it_installs_interpreted_and_says_why(source, module, cause):
    # One small module is compiled in place of the core, to save minutes.
    for path in (source / "cclsp").rglob("*.py"):
        path.write_bytes(path.read_bytes().removeprefix(COMPILE_MARK.encode()))
    write_tree(source, {"cclsp/small.py": f"{COMPILE_MARK}\n{module}\n", "cc": FUSSY_COMPILER})
    make = f"make --silent install PYTHON='{sys.executable}' VENV=.venv 2>&1"
    output = call("sh", "-c", make, cwd=source, CC=f"sh {source / 'cc'}")
    assert "Compiling failed, so cclsp will run interpreted" in output
    assert cause in output

    programs = source / ".venv" / "bin"
    call(programs / "cclsp", "check", "--certify", "examples/lists.eq", cwd=source)
    call(programs / "python", "tools/check_compiled.py", cwd=source, code=1)
    [package] = programs.parent.glob("lib/*/site-packages/cclsp")
    assert not [*package.rglob("*.so"), *package.glob("THIRD-PARTY-NOTICES.txt")]
    [wheel] = package.parent.glob("cclsp-*.dist-info/WHEEL")
    assert "Tag: py3-none-any" in wheel.read_text()


def test_from_a_git_url_on_the_newest_python(tmp_path, source):
    programs = install(tmp_path, f"git+{source.as_uri()}", newest_python())
    assert_works(tmp_path, programs, "compiled")


def test_as_a_pre_commit_hook(tmp_path, source):
    documented = (ROOT / "docs" / "ci.md").read_text(encoding="utf-8")
    [configuration] = re.findall(
        r"```yaml\n(# \.pre-commit-config\.yaml\n.*?)```", documented, re.S
    )
    revision = call("git", "rev-parse", "HEAD", cwd=source).strip()
    configuration = configuration.replace("<git URL>", source.as_uri()).replace(
        "<revision>", revision
    )
    project = tmp_path / "project"
    write_tree(
        project,
        {
            ".pre-commit-config.yaml": configuration,
            "notes.txt": "not ( eq",
            "a b.eq": HOLDS,
            "-a.eq": HOLDS,
        },
    )
    commit_all(project)

    def pre_commit(code):
        # The other tests cover compiling.
        variables = {"PRE_COMMIT_HOME": str(tmp_path / "cache"), "CCLSP_INTERPRETED": "1"}
        command = [sys.executable, "-m", "pre_commit", "run", "--all-files"]
        return call(*command, cwd=project, code=code, **variables)

    assert pre_commit(0).count("Passed") == 2
    write_tree(project, {"a b.eq": FAILS.replace(" = ", "=")})
    assert "a b.eq:2:6: error: " in pre_commit(1)
    assert (project / "a b.eq").read_text() == FAILS


@pytest.mark.parametrize(
    ("name", "schema"),
    [(".github/workflows/eq.yml", "github-workflows"), (".gitlab-ci.yml", "gitlab-ci")],
)
def test_the_documented_jobs_fit_their_schemas(tmp_path, name, schema):
    documented = (ROOT / "docs" / "ci.md").read_text(encoding="utf-8")
    [job] = re.findall(rf"```yaml\n# {re.escape(name)}\n(.*?)```", documented, re.S)
    write_tree(tmp_path, {"job.yml": job})
    call(
        sys.executable,
        "-m",
        "check_jsonschema",
        "--builtin-schema",
        f"vendor.{schema}",
        "job.yml",
        cwd=tmp_path,
    )
