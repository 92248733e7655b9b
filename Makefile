# Needs only Python 3.11 or later and make. Everything is installed into $(VENV).

PYTHON ?= python3
VENV ?= .venv
# Extra arguments for pytest, for example: make test TESTS="tests/cli -k junit"
TESTS ?=
FUZZ_SECONDS ?= 60

BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check

# The stamp is named after the sources' checksum, so any edit, addition or removal reinstalls.
SOURCES := pyproject.toml setup.py docs/diagnostics.md $(sort $(wildcard grammar/*.lark) \
	$(shell find cclsp -name '*.py'))
INSTALLED := $(VENV)/installed-$(firstword $(shell cksum $(SOURCES) | cksum))

.PHONY: run install test test-interpreted test-packaging lint bench fuzz run-fuzzers clean
.DELETE_ON_ERROR:
# All targets share one environment and one build folder.
.NOTPARALLEL:

run: install
	$(BIN)/cclsp --version
	$(BIN)/cclsp check --certify examples

# Not an editable install: the tests should see what users get, compiled core and all.
install: $(INSTALLED)

test: install $(VENV)/test.txt
	$(BIN)/pytest -n auto $(TESTS)

# With nothing compiled, on the newest Python at hand. The long random and large tests would take
# half an hour so: TESTS=tests runs those too.
EVERY_LAYER := tests/source tests/syntax tests/checker tests/prover tests/project tests/ide \
	tests/fixing tests/smtlib/parsing tests/smtlib/test_commands.py tests/analysis/test_cases.py \
	tests/explain/test_cases.py tests/cli/commands/test_check.py tests/server/features \
	tests/test_api.py
test-interpreted:
	CCLSP_INTERPRETED=1 $(MAKE) test VENV=$(VENV)-interpreted TESTS="$(or $(TESTS),$(EVERY_LAYER))" \
		PYTHON="$$($(PYTHON) tests/support/pythons.py)"

test-packaging: $(VENV)/test.txt $(VENV)/packaging.txt
	$(BIN)/pytest -n auto tests/packaging

lint: $(VENV)/lint.txt
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install $(VENV)/bench.txt
	$(BIN)/python -m benchmarks

# atheris can follow only interpreted code.
fuzz:
	CCLSP_INTERPRETED=1 $(MAKE) run-fuzzers VENV=$(VENV)-fuzz

run-fuzzers: install $(VENV)/test.txt $(VENV)/fuzz.txt
	set -e; for fuzzer in tests/fuzz/*.py; do \
		corpus=.cache/fuzz/$$(basename $$fuzzer .py); mkdir -p $$corpus; \
		$(BIN)/python $$fuzzer $$corpus \
			-artifact_prefix=$$corpus- -max_total_time=$(FUZZ_SECONDS); \
	done

clean:
	rm -rf .venv .venv-interpreted .venv-fuzz build dist cclsp.egg-info

$(BIN)/pip:
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { echo \
		"cclsp needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2; exit 1; }
	"$(PYTHON)" -m venv $(VENV)

$(INSTALLED): | $(BIN)/pip
	@echo "Installing cclsp into $(VENV). Compiling its core takes a few minutes."
	@rm -f $(VENV)/installed-*
	@$(BIN)/python tools/install.py
	@touch $@

# The dependencies and one group of extras. Asking pip for .[extra] would compile cclsp again.
$(VENV)/%.txt: pyproject.toml | $(BIN)/pip
	@$(BIN)/python -c 'import tomllib; project = tomllib.load(open("$<", "rb"))["project"]; \
		print(*project["dependencies"], *project["optional-dependencies"]["$*"], sep="\n")' > $@
	$(PIP) install -r $@

include editors/editors.mk
