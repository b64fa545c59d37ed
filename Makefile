# make                 run the sweep in config.yaml; ARGS='--config mass=0.3' goes to `iabp run`
# make report          the same, and pack it into report.html in the results folder
# make test            the quick tests
# make test-all        those, then test-long: faults, the stand-in cluster and coverage
# make test-plain      the tests of what is redone and kept, with every hook off
# make test-floors     the quick tests, on the oldest versions that pyproject.toml allows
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
PARALLEL = --numprocesses auto --maxprocesses 4 --dist loadgroup
PYTEST = $(BIN)/pytest $(PARALLEL)
QUICK = not (long or slurm or install)
install = echo "Installing $(1) into .venv" && $(BIN)/python -P -m pip install -c constraints.txt \
	--editable '$(1)' > .venv/install.log 2>&1 || { cat .venv/install.log; exit 1; }

# make would turn $SCRATCH into CRATCH. The shell gets it instead, and refuses one that is not set.
TYPED = $(if $(findstring $$$$,$(value ARGS))$(findstring $$$(firstword ( )),$(value ARGS)),$(ARGS),$(value ARGS))
RUN = set -u; $(BIN)/iabp run --cores $(CORES)
unexport ARGS

# `make mass=0.3` would run without the mass.
KEYS = $(shell sed -n 's/^\([a-z_]*\):.*/\1/p' config.yaml 2> /dev/null)
$(foreach key,$(KEYS),$(if $(filter command,$(origin $(key))), \
	$(error Give a setting as make ARGS='--config $(key)=$(value $(key))')))

.PHONY: sweep report setup test test-long test-all test-plain test-floors lint test-install test-slurm validate bench bench-workflow bench-fit

sweep: setup
	$(RUN) $(TYPED)

# Only the workflow knows its results folder, which a file, a flag or a profile may set.
report: sweep
	@report=$$($(RUN) settings $(TYPED) --summary 2> /dev/null | sed -n 's/settings\.yaml.*/report.html/p'); \
		$(RUN) $(TYPED) --report "$${report:?}"

setup: .venv/installed

test: .venv/installed-test
	$(PYTEST) -m '$(QUICK)'

test-long: .venv/installed-test
	$(PYTEST) -m 'long and not (slurm or install)'

test-all: test test-long

test-plain: .venv/installed-test
	INERTIAL_ABP_PLAIN=1 $(PYTEST) -m freshness

# Old libraries call what their newest dependencies have deprecated.
test-floors: .venv/floors/installed
	.venv/floors/bin/pytest $(PARALLEL) -W ignore::DeprecationWarning -m 'floors or $(QUICK)'

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$$PWD/$(BIN):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
	$(BIN)/lint-imports --no-cache
	$(BIN)/python .ci/import_cycles.py
	$(BIN)/mypy

test-install test-slurm: test-%: .venv/installed-test
	$(BIN)/pytest -m $*

validate: setup
	$(BIN)/python -m benchmarks.simulation.validate
	$(BIN)/python -m benchmarks.experiment.coverage
	$(BIN)/python -m benchmarks.experiment.honesty
	$(BIN)/python -m benchmarks.experiment.faults
	$(BIN)/python -m benchmarks.experiment.steady_robots
	$(BIN)/python -m benchmarks.experiment.swimming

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
		{ echo "Making a new .venv"; rm -rf .venv && $(PYTHON) -P -m venv .venv; }
	@$(call install,.)
	@pwd -P > $@

.venv/floors/installed: .venv/installed
	@echo "Installing the oldest versions into $(@D)"
	@rm -rf $(@D) && $(PYTHON) -P -m venv $(@D)
	@sed -n 's/^    "\([a-z-]*\)>=\([0-9.]*\)",.*/\1==\2/p' pyproject.toml > $(@D)/floors.txt
	@$(@D)/bin/pip install -c $(@D)/floors.txt --editable '.[test]' > $(@D)/install.log 2>&1 || \
		{ cat $(@D)/install.log; exit 1; }
	@touch $@

.venv/installed-%: .venv/installed
	@$(call install,.[$*])
	@touch $@
