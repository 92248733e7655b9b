"""Usage: check_versions.py [TAG]

Print the version if the package, the extension and the tag agree on it, and fail if not.
"""

import json
import re
import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "cclsp/version.py"
EXTENSION = "editors/vscode/package.json"
# A release, or a pre-release as Python spells it. npm puts a hyphen between the two parts.
VERSION_FORM = re.compile(r"(\d+\.\d+\.\d+)((?:a|b|rc)\d+)?")


def main(tag: str | None = None) -> None:
    version = runpy.run_path(str(ROOT / PACKAGE))["VERSION"]
    extension = json.loads((ROOT / EXTENSION).read_bytes())["version"]
    parts = VERSION_FORM.fullmatch(version)
    if not parts:
        sys.exit(f"{PACKAGE} says {version}, which is not of the form 1.2.3 or 1.2.3rc1.")
    expected = "-".join(filter(None, parts.groups()))
    if extension != expected:
        sys.exit(f"{PACKAGE} says {version}, but {EXTENSION} says {extension}, not {expected}.")
    if tag not in (None, f"v{version}"):
        sys.exit(f"{PACKAGE} says {version}, so the tag must be v{version}, not {tag}.")
    print(version)


if __name__ == "__main__":
    main(*sys.argv[1:])
