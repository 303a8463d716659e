# `make run` and `make test` each install what they need, into .venv and frontend/node_modules.

PYTHON ?= python3
PORT ?= 8000
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
# For the checks that load Django's settings. `serve` is given its own folder.
export ICSWEB_DATA := $(CURDIR)/.cache/data
# Hundreds of tests start a process, and each would compile Django again.
unexport PYTHONDONTWRITEBYTECODE

NPM := $(BIN)/python hatch_build.py npm
WORKERS := --numprocesses 3 --dist loadfile --no-loadscope-reorder
POSTGRESQL_WORKERS := $(WORKERS)
APP := static/app/index.html
GUIDES := docs/responder.md docs/radio-operator.md docs/app.md
APP_SOURCES := $(shell find forms static/icons frontend/src frontend/*.* $(GUIDES) \
	-name generated -prune -o -name __pycache__ -prune -o -type f -print)

.PHONY: run test test-frontend test-python test-postgresql lint lint-python lint-frontend
.PHONY: test-firefox flood format bench wheel programs servers constraints

run: $(APP)
	$(BIN)/python manage.py serve --demo --data data --port $(PORT)

test: test-frontend test-python

test-frontend: $(APP)
	$(NPM) test

test-python: $(APP) programs
	$(BIN)/pytest $(WORKERS)

# On throwaway servers, which it starts and stops.
test-postgresql: $(APP) servers
	$(BIN)/python -m tests.deployment.run $(POSTGRESQL_WORKERS)

# Playwright 1.66 sends a command that Firefox ESR 153 does not know.
test-firefox: $(APP) programs
	$(BIN)/pip install --quiet --upgrade --target .cache/playwright 'playwright==1.64.*'
	PYTHONPATH=.cache/playwright $(BIN)/python -m tests.browser.firefox

flood: $(APP) programs
	$(BIN)/python -m tests.flood --keyboard
	$(BIN)/python -m tests.flood --every-view

bench: $(APP) programs
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[bench]'
	status=0; for name in editor packing load scaling admin; do \
		$(BIN)/python -m tests.benchmarks.$$name || status=1; done; exit $$status

lint: lint-python lint-frontend

lint-python: .venv/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/python manage.py makemigrations --check --dry-run

lint-frontend: $(APP)
	$(BIN)/python manage.py export_openapi_schema --api icsweb.api.api --output frontend/src/generated/openapi.json
	$(NPM) run types
	$(NPM) run lint

format: $(APP)
	$(BIN)/ruff format
	$(BIN)/ruff check --fix
	$(NPM) exec -- biome check --write

wheel: .venv/installed
	$(BIN)/python -m build --wheel

programs: .venv/installed
	$(BIN)/python -m tests.browser.programs

# Those, and PostgreSQL, Redis, Caddy and Compose. It does not wait for .venv.
servers:
	$(PYTHON) -m tests.browser.programs --servers

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .cache/pins
	.cache/pins/bin/pip install --quiet --editable '.[dev,bench]'
	.cache/pins/bin/pip freeze --exclude-editable > constraints.txt

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "icsweb needs Python 3.11 or later.")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	touch $@

$(APP): .venv/installed $(APP_SOURCES)
	$(BIN)/python hatch_build.py
