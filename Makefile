# make                 run the sweep in config.yaml; ARGS='--config mass=0.3' goes to `iabp run`
# make report          the same, and pack it into report.html in the results folder
# make setup           only create .venv; PYTHON=/path/to/python chooses its Python
# make test            the quick tests
# make test-all        those, then test-long: faults, the stand-in cluster and coverage
# make test-no-hooks   the tests of what is redone and kept, with every hook off
# make test-oldest     the quick tests, on the oldest versions that pyproject.toml allows
# make lint            ruff, snakefmt, snakemake --lint, the layers of imports, and mypy
# make test-install    build a wheel and use it outside the checkout
# make test-slurm      both cluster profiles on a throw-away Slurm; needs root
# make validate        look for bias with 1e7 trajectories a cell, and try the fit under every fault
# make bench           the kernel beside its peers; PEERS=no leaves out JAX and diffrax
# make bench-workflow  fixed costs and scaling
# make bench-fit       the fit beside trackpy and bayesmsd
#
# Each of them first sets up .venv if that is needed; see docs/install.md.

PEERS ?= yes
BIN = .venv/bin
PARALLEL = --numprocesses auto --maxprocesses 4 --dist loadgroup
PYTEST = $(BIN)/pytest $(PARALLEL)
QUICK = not (long or slurm or install)

# Any Python from 3.11 on can run the set-up script, which then chooses the best one for .venv.
NEW_ENOUGH = -I -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2> /dev/null
ANY_PYTHON = $(or $(PYTHON),$(shell for p in $(BIN)/python python3 $(addprefix python3.,11 12 13 14 15) python; \
	do $$p $(NEW_ENOUGH) && echo $$p && break; done),python3)
define set_up
	@$(ANY_PYTHON) $(NEW_ENOUGH) || { echo "Error:" $(ANY_PYTHON) "does not start Python 3.11 or newer." \
		"Name one with make PYTHON=/path/to/python" >&2; exit 1; }
	@$(ANY_PYTHON) -I tools/make_venv.py $(1) $(if $(PYTHON),--python $(PYTHON))
endef

# pip and Snakemake need a cache folder, and a container may give the user no home.
ifeq ($(shell test -w "$$HOME" && echo writable),)
export XDG_CACHE_HOME ?= $(CURDIR)/.snakemake/cache
endif

# make would turn $SCRATCH into CRATCH. The shell gets it instead, and refuses one that is not set.
TYPED = $(if $(findstring $$$$,$(value ARGS))$(findstring $$$(firstword ( )),$(value ARGS)),$(ARGS),$(value ARGS))
# Unless CORES or a profile in ARGS sets the number, a local sweep uses all cores.
RUN = set -u; _IABP_DEFAULT_CORES=all $(BIN)/iabp run $(if $(CORES),--cores $(CORES))
unexport ARGS

# `make mass=0.3` would run without the mass.
KEYS = $(shell sed -n 's/^\([a-z_]*\):.*/\1/p' config.yaml 2> /dev/null)
$(foreach key,$(KEYS),$(if $(filter command,$(origin $(key))), \
	$(error Give a setting as make ARGS='--config $(key)=$(value $(key))')))

.PHONY: sweep report setup setup-oldest test test-long test-all test-no-hooks test-plain test-oldest \
	test-floors lint test-install test-slurm validate bench bench-workflow bench-fit
# Two installs into one .venv must not overlap.
.NOTPARALLEL:

sweep: setup
	$(RUN) $(TYPED)

# Only the workflow knows its results folder, which a file, a flag or a profile may set.
report: sweep
	@report=$$($(RUN) settings $(TYPED) --summary 2> /dev/null | sed -n 's/settings\.yaml.*/report.html/p'); \
		$(RUN) $(TYPED) --report "$${report:?}"

setup:
	$(call set_up)

# With optional dependencies from pyproject.toml, as in setup-test or setup-test+lint.
setup-%:
	$(call set_up,$(subst +, ,$*))

setup-oldest:
	$(call set_up,--oldest)

test: setup-test
	$(PYTEST) -m '$(QUICK)'

test-long: setup-test
	$(PYTEST) -m 'long and not (slurm or install)'

test-all: test test-long

test-no-hooks: setup-test
	INERTIAL_ABP_PLAIN=1 $(PYTEST) -m freshness

# Old libraries call what their newest dependencies have deprecated.
test-oldest: setup-oldest
	.venv/oldest/bin/pytest $(PARALLEL) -W ignore::DeprecationWarning -m 'oldest or floors or $(QUICK)'

# The earlier names of these two.
test-plain: test-no-hooks
test-floors: test-oldest

lint: setup-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$$PWD/$(BIN):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
	$(BIN)/lint-imports --no-cache
	$(BIN)/python .ci/import_cycles.py
	$(BIN)/mypy

test-install test-slurm: test-%: setup-test
	$(BIN)/pytest -m $*

validate: setup
	$(BIN)/python -m benchmarks.simulation.validate
	$(BIN)/python -m benchmarks.experiment.coverage
	$(BIN)/python -m benchmarks.experiment.honesty
	$(BIN)/python -m benchmarks.experiment.faults
	$(BIN)/python -m benchmarks.experiment.steady_robots
	$(BIN)/python -m benchmarks.experiment.swimming

bench: $(if $(filter yes,$(PEERS)),setup-peers,setup)
	$(BIN)/python -m benchmarks.simulation.kernel
	$(BIN)/python -m benchmarks.simulation.schemes
	$(BIN)/python -m benchmarks.theory.theories

bench-workflow: setup
	$(BIN)/python -m benchmarks.sweep.overhead
	$(BIN)/python -m benchmarks.sweep.scaling

bench-fit: setup-fit-peers
	$(BIN)/python -m benchmarks.experiment.speed
	$(BIN)/python -m benchmarks.experiment.accuracy
