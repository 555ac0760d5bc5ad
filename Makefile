PYTHON ?= python3
BIN := .venv/bin
EXAMPLE := examples/coastal_building

.PHONY: demo test

demo: .venv/installed
	$(BIN)/ifcground check $(EXAMPLE)/building.ifc --loads $(EXAMPLE)/loads.csv --basis $(EXAMPLE)/basis.toml --out out

test: .venv/installed-test
	$(BIN)/python -m pytest -q -n auto

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q design geometry ifc_io schemas service
	touch $@

.venv/installed-test: .venv/installed
	$(BIN)/python -m pip install -q -e ".[test]"
	touch $@
