"""The settings of numba that change the machine code, and so belong in the key of its cache.

They are read from `numba.config`, where numba merges the NUMBA_… environment variables with
.numba_config.yaml.
"""

import re

import llvmlite.binding
import numba

# Every setting that is not listed here counts. So one that a later numba adds can cost a needless
# compilation, but cannot leave the wrong code in the cache.
_NO_EFFECT_ON_THE_CODE = re.compile(
    r"""
    # Warnings and reports.
      .*WARN.* | COLOR_SCHEME | DEVELOPER_MODE | SHOW_HELP | .*DUMP.* | ANNOTATE | HTML | .*TRACE
    | DEBUG | DEBUG_(CACHE|FRONTEND|INLINE_CLOSURE|PRINT_.*|TYPEINFER) | LLVM_PASS_TIMINGS
    | JIT_COVERAGE | NRT_STATS | ENABLE_SYS_MONITORING
    # Caches, and how finished code is loaded.
    | .*CACHE.* | USE_LLVMLITE_MEMORY_MANAGER
    # What this package does not use: GPUs, numba's own threads and its call of the debugger.
    | .*CUDA.* | .*THREAD.* | PARALLEL_.* | PARFOR_.* | DEBUG_ARRAY_OPT.* | GDB_BINARY
    # These act through DEBUGINFO_DEFAULT and USING_SVML, which count.
    | ENABLE_PROFILING | RUNNING_UNDER_PROFILER | DISABLE_INTEL_SVML
    """,
    re.VERBOSE,
)


def cpu_features() -> str:
    """The CPU features that numba compiles for, as in "+avx2,-avx512f"."""
    chosen = numba.config.CPU_FEATURES
    return str(llvmlite.binding.get_host_cpu_features().flatten() if chosen is None else chosen)


def code_settings() -> str:
    """The settings as one text. It is the same whether a default is left out or written out."""
    settings = vars(numba.config) | {
        "CPU_NAME": numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_name(),
        "CPU_FEATURES": cpu_features(),
        "ENABLE_AVX": bool(numba.config.ENABLE_AVX),
        "BOUNDSCHECK": bool(numba.config.BOUNDSCHECK),
    }
    return " ".join(
        f"{name}={settings[name]!r}"
        for name in sorted(settings)
        if name.isupper() and not _NO_EFFECT_ON_THE_CODE.fullmatch(name)
    )
