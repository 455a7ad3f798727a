PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-opensearch lint bench

demo: $(VENV)/.installed
	$(BIN)/whoosh-phonetic search examples/catalogue.csv "koleus skotiolariaides" --limit 5

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q

# With OPENSEARCH_URL it uses that cluster, and needs no Java.
test-opensearch: $(VENV)/.installed-dev
	test -n "$(OPENSEARCH_URL)" || $(BIN)/python -m scripts.opensearch
	$(BIN)/pytest -q tests/opensearch

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports --no-cache

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@

BENCHMARKS ?= species ranking paper finding matching catalogue relevance slips spelling surnames encoders scripts greek thai rules serving cluster

bench: $(VENV)/.installed-bench
	@test -d "$(DATA)" || { echo "Usage: make bench DATA=folder (see docs/benchmarks.md)"; exit 2; }
	@set -e; for each in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$each "$(DATA)"; done
