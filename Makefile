# `make` reproduces and `make test` tests. Each builds .venv first.
PYTHON ?= python3
PRESET ?=
ARGS ?=
BIN := .venv/bin
READY := .venv/.ready
READY_TO_TEST := .venv/.ready-to-test

# The install compiles only the common imports, so the first job must be free to store the rest.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: reproduce check test lint benchmark publish

reproduce: $(READY)
	@$(BIN)/proxcov reproduce $(if $(PRESET),--preset $(PRESET)) $(ARGS)

check: lint
	QUICK=1 $(BIN)/pytest -q -rfE -n 2

test: lint
	$(BIN)/pytest -q -rfEs -n 2 --dist loadgroup

lint: $(READY_TO_TEST)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

benchmark: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

publish: $(READY)
	$(BIN)/proxcov reproduce --preset paper $(ARGS)
	$(BIN)/snakemake publish --cores 1 --config preset=paper

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) tools/install.py
	@touch $@

$(READY_TO_TEST): requirements-test.txt $(READY)
	@$(BIN)/python tools/install.py test
	@touch $@
