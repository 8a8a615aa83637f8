PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 2 --dist loadfile

.PHONY: run test quick lint

run: .venv/runs
	$(BIN)/kit-planner

# With NEED_BROWSER=1, skipping the browser tests is a failure.
test: .venv/tests
	@if $(BIN)/python -m tests.browser.driver; then $(PYTEST); else \
	  $(PYTEST) --ignore tests/browser; status=$$?; \
	  echo "SKIPPED: every test in tests/browser, because no browser could be found or installed."; \
	  [ -z "$(NEED_BROWSER)" ] && exit $$status; \
	fi

quick: .venv/tests
	$(PYTEST) --dist worksteal --quiet --ignore tests/browser -m "not slow"

lint: .venv/tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Kit Planner needs Python 3.11 or later: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv .venv

.venv/runs: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/tests: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/runs
