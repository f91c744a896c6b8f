PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
OLDEST := build/lower-bounds
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: offline install test lint benchmark slurm-check lower-bounds

offline: install
	$(BIN)/snakemake offline --cores $(CORES)

install: .venv/installed

test: install
	$(BIN)/pytest --numprocesses auto --dist loadgroup

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

benchmark: install
	$(BIN)/pip install --quiet -r requirements.txt -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

slurm-check: install
	tests/slurm/check.sh

# The tests with the oldest version of each package that pyproject.toml allows.
lower-bounds:
	$(PYTHON) -m venv --clear $(OLDEST)
	sed -nE '/^\[project\]/,/^\[project.scripts\]/s/.*"([^"]+)>=([^"]+)".*/\1==\2/p' pyproject.toml > $(OLDEST)/pins.txt
	sed -n '/^# The workflow/,/^# What those need/p' requirements.txt >> $(OLDEST)/pins.txt
	$(OLDEST)/bin/pip install --quiet -r $(OLDEST)/pins.txt
	$(OLDEST)/bin/pip install --quiet --no-deps --no-build-isolation --editable .
	PATH="$(CURDIR)/$(OLDEST)/bin:$$PATH" pytest --numprocesses $(CORES:all=auto) --dist loadgroup $(ARGS)

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("siree needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
