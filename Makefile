PYTHON ?= python3
NEWEST ?= 3.14
CORES ?= 8
VENV := .venv
READY := $(VENV)/ready
SNAKEMAKE = $(VENV)/bin/snakemake --cores $(CORES) --logger macronets $(OPTIONS)
PYTEST = pytest -n auto --maxprocesses 4 --dist loadgroup $(TESTS)

export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)

.PHONY: all setup quick robustness article reference docs test test-versions test-lowest test-newest lint bench lock schemas rulegraph

all: $(READY)
	$(SNAKEMAKE)

setup: $(READY)

quick: $(READY)
	$(SNAKEMAKE) --configfile config/quick.yaml

robustness: $(READY)
	$(SNAKEMAKE) -- robustness

# It describes the run in the results folder. The PDF needs pdflatex and bibtex.
article: $(READY)
	$(SNAKEMAKE) -- article

# It includes Chronos-2, so it first installs the extra `foundation`.
reference: $(READY)
	$(VENV)/bin/pip install --quiet --no-build-isolation --constraint requirements.txt --editable '.[foundation]'
	$(SNAKEMAKE) -- reference
	$(VENV)/bin/python tools/write_findings.py

# Then open site/index.html. It starts afresh, since Sphinx warns only of the pages that it reads.
docs: $(READY)
	rm -rf site
	$(VENV)/bin/sphinx-build --quiet --fail-on-warning --conf-dir docs . site

# pytest also runs the quick workflow in an empty folder.
test: lint docs
	$(VENV)/bin/$(PYTEST)

# The tests again with the lower bounds of pyproject.toml, then with the pins on the newest Python.
test-versions: test-lowest test-newest

test-lowest:
	uv venv --quiet --clear --python $(PYTHON) .venv-lowest
	uv pip install --quiet --python .venv-lowest --resolution lowest-direct --editable '.[slurm]'
	uv pip install --quiet --python .venv-lowest --editable '.[dev,docs]' pip
	.venv-lowest/bin/$(PYTEST)

test-newest:
	uv venv --quiet --clear --python $(NEWEST) .venv-newest
	uv pip install --quiet --python .venv-newest --requirement requirements.txt --editable . pip
	.venv-newest/bin/$(PYTEST)

lint: $(READY)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	$(VENV)/bin/snakefmt --check Snakefile workflow
	MACRONETS_OFFLINE=1 $(VENV)/bin/python tools/lint_workflow.py

bench: $(READY)
	$(VENV)/bin/python -m benchmarks
	$(VENV)/bin/python -m benchmarks.scaling

# Bytecode saves each job two seconds of imports, and pip would compile it on one core only.
$(READY): requirements.txt pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "macronets needs Python 3.11 or later: try make PYTHON=python3.12")'
	@$(PYTHON) -c 'import os, shutil, sys, sysconfig; cc = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc").split()[0]; sys.exit(f"On Python 3.14 and later, Snakemake needs a C compiler and {cc} is missing: install one, or try make PYTHON=python3.13" if sys.version_info >= (3, 14) and not shutil.which(cc) else 0)'
	@$(PYTHON) -c 'import platform, sys; sys.exit("numba has no wheels for Intel Macs: see docs/install.md" if (sys.platform, platform.machine()) == ("darwin", "x86_64") else 0)'
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --no-compile --requirement requirements.txt
	$(VENV)/bin/pip install --quiet --no-deps --no-build-isolation --editable .
	$(VENV)/bin/python -m compileall -qq -j 0 src $(VENV)/lib || true # some packages ship files that are no code
	touch $@

schemas: $(READY)
	$(VENV)/bin/python -m macronets.pipeline.schemas

# It needs Graphviz.
rulegraph: $(READY)
	MACRONETS_OFFLINE=1 $(VENV)/bin/snakemake --rulegraph --config results_dir=results/none | tred | dot -Tsvg -Grankdir=LR > docs/rulegraph.svg

lock:
	uv pip compile pyproject.toml --extra dev --extra docs --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock" --output-file requirements.txt
