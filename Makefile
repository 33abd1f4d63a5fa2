PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
# pip does this for an ordinary install, but not for an editable one.
PRECOMPILE := $(BIN)/python -m compileall -q dsl

.PHONY: demo test lint bench

demo: $(VENV)/.installed
	$(BIN)/allot solve specs/course-rooms/policy.rules --out demo

# The browser tests drive the system's Chromium or Chrome, and one line at the end says so if there is none.
test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -q -n 2

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# As in: make bench ROWS="electives scale" CASES=folder OPTIONS="--repeat 3". OPTIONS=--help lists the rest.
bench: $(VENV)/.installed-dev
	PYTHONPATH=tests $(BIN)/python -m benchmarks.bench $(ROWS) $(if $(CASES),--cases "$(CASES)") $(OPTIONS)

$(VENV)/.installed: pyproject.toml | $(VENV)/.made
	$(PIP) install --editable .
	$(PRECOMPILE)
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(VENV)/.made
	$(PIP) install --editable ".[dev]"
	$(PRECOMPILE)
	@touch $(VENV)/.installed $@

$(VENV)/.made:
	@$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Allotment needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12')"
	$(PYTHON) -m venv $(VENV)
	@touch $@
