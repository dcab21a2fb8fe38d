PYTHON ?= python3
CORES ?= 8
VENV := .venv
READY := $(VENV)/ready
SNAKEMAKE = $(VENV)/bin/snakemake --cores $(CORES) --logger macronets

export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)

.PHONY: all setup quick robustness test lint bench lock schemas

all: $(READY)
	$(SNAKEMAKE)

setup: $(READY)

quick: $(READY)
	$(SNAKEMAKE) --configfile config/quick.yaml

robustness: $(READY)
	$(SNAKEMAKE) -- robustness

# pytest also runs the quick workflow in an empty folder.
test: lint
	MACRONETS_OFFLINE=1 $(VENV)/bin/pytest -n auto --maxprocesses 4 --dist loadgroup

lint: $(READY)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	$(VENV)/bin/snakefmt --check Snakefile workflow
	MACRONETS_OFFLINE=1 $(VENV)/bin/snakemake --lint

bench: $(READY)
	$(VENV)/bin/python -m benchmarks
	$(VENV)/bin/python -m benchmarks.scaling

# pip compiles bytecode as it installs, which saves each job two seconds of imports.
$(READY): requirements.txt pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "macronets needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement requirements.txt
	$(VENV)/bin/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

schemas: $(READY)
	$(VENV)/bin/python -m macronets.pipeline.schemas

lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock" --output-file requirements.txt
