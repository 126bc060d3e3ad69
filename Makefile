# `make` reproduces and `make test` tests. Each builds .venv first.
PYTHON ?= python3
PRESET ?= quick
ARGS ?=
BIN := .venv/bin
READY := .venv/.ready

.PHONY: reproduce test lint benchmark publish

reproduce: $(READY)
	@$(BIN)/proxcov reproduce --preset $(PRESET) $(ARGS)

test: lint
	$(BIN)/pytest -q -n 2 --dist loadgroup

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

benchmark: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

publish: $(READY)
	$(BIN)/proxcov reproduce --preset paper $(ARGS)
	$(BIN)/snakemake publish --cores 1 --config preset=paper

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("proxcov needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
