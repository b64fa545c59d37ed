# make                 run the sweep in config.yaml; ARGS=--verbose shows Snakemake's whole log
# make report          the same, and pack it into results/report.html
# make test            the quick tests
# make test-all        those, then test-long: faults, the stand-in cluster and coverage
# make lint            ruff, snakefmt, snakemake --lint, the layers of imports, and mypy
# make test-install    build a wheel and use it outside the checkout
# make test-slurm      both cluster profiles on a throw-away Slurm; needs root
# make validate        look for bias with 1e7 trajectories a cell, and try the fit under every fault
# make bench           the kernel beside its peers; PEERS=no leaves out JAX and diffrax
# make bench-workflow  fixed costs and scaling
# make bench-fit       the fit beside trackpy and bayesmsd
#
# Each of them first sets up .venv, if need be.

NEW_ENOUGH = import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11; do \
	$$p -c '$(NEW_ENOUGH)' 2> /dev/null && echo $$p && break; done)
CORES ?= all
PEERS ?= yes
BIN = .venv/bin
PYTEST = $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup
install = echo "Installing $(1) into .venv" && $(BIN)/python -m pip install -c constraints.txt \
	--editable '$(1)' > .venv/install.log 2>&1 || { cat .venv/install.log; exit 1; }

.PHONY: sweep report setup test test-long test-all lint test-install test-slurm validate bench bench-workflow bench-fit

sweep: setup
	$(BIN)/iabp run --cores $(CORES) $(ARGS)

report: setup
	@mkdir -p results
	$(BIN)/iabp run --cores $(CORES) --report results/report.html --report-after-run $(ARGS)

setup: .venv/installed

test: .venv/installed-test
	$(PYTEST) -m 'not (long or slurm or install)'

test-long: .venv/installed-test
	$(PYTEST) -m 'long and not (slurm or install)'

test-all: test test-long

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$$PWD/$(BIN):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

test-install test-slurm: test-%: .venv/installed-test
	$(BIN)/pytest -m $*

validate: setup
	$(BIN)/python -m benchmarks.simulation.validate
	$(BIN)/python -m benchmarks.experiment.coverage
	$(BIN)/python -m benchmarks.experiment.honesty
	$(BIN)/python -m benchmarks.experiment.faults

bench: setup $(if $(filter yes,$(PEERS)),.venv/installed-peers)
	$(BIN)/python -m benchmarks.simulation.kernel
	$(BIN)/python -m benchmarks.simulation.schemes
	$(BIN)/python -m benchmarks.theory.theories

bench-workflow: setup
	$(BIN)/python -m benchmarks.sweep.overhead
	$(BIN)/python -m benchmarks.sweep.scaling

bench-fit: .venv/installed-fit-peers
	$(BIN)/python -m benchmarks.experiment.speed
	$(BIN)/python -m benchmarks.experiment.accuracy

# A .venv that was copied or moved here would run the code of the place where it was made.
ifneq ($(shell test -x $(BIN)/python && cat .venv/installed 2> /dev/null),$(shell pwd -P))
.PHONY: .venv/installed
endif

.venv/installed: pyproject.toml constraints.txt
	$(if $(PYTHON),,$(error Python 3.11 or newer is needed; name it with make PYTHON=/path/to/python))
	@$(BIN)/pip --version 2> /dev/null | grep -qF " from $$(pwd -P)/.venv/" || \
		{ echo "Making a new .venv"; rm -rf .venv && $(PYTHON) -m venv .venv; }
	@$(call install,.)
	@pwd -P > $@

.venv/installed-%: .venv/installed
	@$(call install,.[$*])
	@touch $@
