PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench study screenshot schema qt-libraries

run: .venv/gui qt-libraries  ## Open the window on the shipped examples
	$(BIN)/smgse-gui --example

test: export QT_QPA_PLATFORM = offscreen
test: .venv/dev qt-libraries  ## Run the tests; no display is needed
	$(BIN)/pytest -n auto

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: export QT_QPA_PLATFORM = offscreen
bench: .venv/dev qt-libraries  ## Measure speed; STEPS names a JSON Lines file of real steps to time
	$(BIN)/python -m benchmarks $(STEPS)

study: .venv/gui  ## Rewrite the page of study results
	$(BIN)/smgse study --page docs/study-results.md

screenshot: export QT_QPA_PLATFORM = offscreen
screenshot: .venv/gui qt-libraries  ## Redraw the README's picture
	$(BIN)/python docs/screenshot.py docs/window.png

schema: .venv/gui  ## Rewrite the corpus file's JSON Schema
	$(BIN)/python -c "import sys, smgse_engine.corpus.storage as s; sys.stdout.write(s.schema_text())" > resources/corpus.schema.json

$(BIN)/pip:
	$(PYTHON) -m venv --clear .venv

.venv/gui: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[gui]"
	touch $@

.venv/dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[gui,dev]"
	touch $@ .venv/gui

# Without apt this does nothing, and smgse-gui names what is missing.
qt-libraries:
	@missing=$$($(PYTHON) -m smgse_gui.system); \
	if [ -n "$$missing" ] && command -v apt-get >/dev/null; then \
		sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
		echo "Installing the libraries that Qt needs: $$missing"; \
		$$sudo apt-get update -qq && $$sudo apt-get install -y -qq $$missing fonts-dejavu-core; \
	fi
