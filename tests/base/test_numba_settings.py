"""Which settings of numba are part of the key of the cache."""

import os

import numba
import pytest

from inertial_abp.base.numba_settings import code_settings


@pytest.fixture
def changes_the_key(monkeypatch):
    def changes(setting):
        numba.config.reload_config()
        before = code_settings()
        name, value = setting.split("=")
        monkeypatch.setenv(f"NUMBA_{name}", value)
        numba.config.reload_config()
        return code_settings() != before

    for name in list(os.environ):
        if name.startswith("NUMBA_"):
            monkeypatch.delenv(name)
    yield changes
    monkeypatch.undo()
    numba.config.reload_config()


@pytest.mark.parametrize(
    "setting",
    [
        *("OPT=0", "OPT=max", "LOOP_VECTORIZE=0", "SLP_VECTORIZE=1", "BOUNDSCHECK=1"),
        *("CPU_NAME=generic", "CPU_FEATURES=+sse2", f"ENABLE_AVX={1 - numba.config.ENABLE_AVX}"),
        *("DEBUGINFO=1", "ENABLE_PROFILING=1", "EXTEND_VARIABLE_LIFETIMES=1", "DEBUG_JIT=1"),
        *("DEBUG_NRT=1", "LLVM_REFPRUNE_PASS=0", "LLVM_REFPRUNE_FLAGS=per_bb"),
    ],
)
def test_a_setting_that_changes_the_code_changes_the_key(changes_the_key, setting):
    assert changes_the_key(setting)


@pytest.mark.parametrize(
    "setting",
    [
        *("OPT=3", "BOUNDSCHECK=0", f"ENABLE_AVX={int(numba.config.ENABLE_AVX)}"),
        *("NUM_THREADS=77", "THREADING_LAYER=omp", "CACHE_DIR=elsewhere", "DEBUG_CACHE=1"),
        *("DISABLE_PERFORMANCE_WARNINGS=1", "COLOR_SCHEME=dark_bg", "DISABLE_CUDA=1", "DEBUG=1"),
    ],
)
def test_any_other_setting_does_not(changes_the_key, setting):
    assert not changes_the_key(setting)


def test_a_setting_of_a_later_numba_counts(monkeypatch):
    before = code_settings()
    monkeypatch.setattr(numba.config, "UNROLL_LOOPS", 1, raising=False)
    assert code_settings() != before
