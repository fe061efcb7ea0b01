# make run           install into .venv and start the service (HOST=... PORT=... to move it)
# make quick         run the tests that are not marked as slow
# make test          run all tests
# make lint          check style, types, layers, migrations and translations
# make translations  update the catalogues in ge06site/locale from the source, and compile them
# make bench         measure against the goals in docs/performance.md (half an hour)
# make fuzz          fuzz each parser for three minutes (FUZZ="--seconds 30 values" for less)
# make constraints   update constraints.txt after a change to the dependencies

PYTHON ?= python3
# Not taken from the environment, where some shells put the machine's public name.
HOST = 127.0.0.1
PORT ?= 8000
GE06_DATA_DIR ?= $(CURDIR)/data

VENV = .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: run quick test lint translations bench fuzz constraints

run: $(VENV)/.installed
	GE06_DATA_DIR="$(GE06_DATA_DIR)" $(BIN)/ge06 serve --host "$(HOST)" --port "$(PORT)"

quick: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto -m "not slow"

test: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto

bench: $(VENV)/.installed-dev
	@missed=0; for name in validate saving listing transfer registers first_load; do \
	    $(BIN)/python -m tests.benchmarks.$$name || missed=1; done; \
	.ci/with-postgres --fsync $(BIN)/python -m tests.benchmarks.crowd && exit $$missed

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	data=$$(mktemp -d) && trap 'rm -rf "$$data"' EXIT && \
	GE06_DATA_DIR="$$data" DATABASE_URL= $(BIN)/ge06 makemigrations --check --dry-run
	$(BIN)/python -m tools.catalogues --check

translations: $(VENV)/.installed-dev
	$(BIN)/python -m tools.catalogues

# Atheris is not among the dev extras, since it has no build for Windows.
fuzz: $(VENV)/.installed-dev
	$(INSTALL) atheris
	$(BIN)/python -m tools.fuzz $(FUZZ)

# Keeps each pin that still fits; delete a line, or the file, to take newer releases.
constraints: $(VENV)/.created
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --no-header --all-extras \
	    --python-version 3.11 --output-file constraints.txt

$(VENV)/.created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	    echo "Python 3.11 or newer is needed, and $(PYTHON) is older or missing." \
	         "Name another: make $(MAKECMDGOALS) PYTHON=python3.11" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/.installed: $(VENV)/.created pyproject.toml constraints.txt
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.created pyproject.toml constraints.txt
	$(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.installed
