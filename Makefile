PYTHON ?= python3
BIN := .venv/bin
RUNNABLE := .venv/runnable
INSTALLED := .venv/installed

.PHONY: run test lint docs picture bench install

run: $(RUNNABLE)
	@$(BIN)/quintet

test: $(INSTALLED)
	$(BIN)/pytest -q

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(INSTALLED)
	$(BIN)/python tools/reference.py

picture: $(INSTALLED)
	PYTHONPATH=tests $(BIN)/python tools/picture.py

bench: $(INSTALLED)
	$(BIN)/python benchmarks/programs.py
	$(BIN)/python benchmarks/programs.py --folder benchmarks/programs
	$(BIN)/python benchmarks/responsiveness.py
	$(BIN)/python benchmarks/graphics.py

install: $(INSTALLED)

$(RUNNABLE): PACKAGE := .[graphics,native]
$(INSTALLED): PACKAGE := .[dev,graphics,jupyter,native]
$(RUNNABLE) $(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable "$(PACKAGE)"
	$(BIN)/python -m compileall -q quintet
	@touch $(RUNNABLE) $@
