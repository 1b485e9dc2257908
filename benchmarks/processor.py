"""Which vector instructions are measured. Most laptops lack AVX-512, so it is turned off first."""

import os
import platform
from contextlib import suppress
from pathlib import Path

import numpy as np
from llvmlite import binding


def name() -> str:
    """The processor's own name, and LLVM's for its kind."""
    own = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        own = Path("/proc/cpuinfo").read_text().split("model name\t: ")[1].partition("\n")[0]
    return f"{own} ({binding.get_host_cpu_name()})"


def instruction_sets() -> dict[str, dict[str, str]]:
    """Those to measure on this machine, each with the environment that selects it."""
    features = binding.get_host_cpu_features()
    own = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_CPU_")}
    if not features.get("avx512f"):
        return {"AVX2" if features.get("avx2") else platform.machine(): own}
    of_numpy = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    held_back = {
        "NUMBA_CPU_NAME": "haswell",
        "NUMBA_CPU_FEATURES": "+avx2",
        "NPY_DISABLE_CPU_FEATURES": " ".join(f for f in of_numpy if "512" in f or f == "X86_V4"),
    }
    return {"AVX2": own | held_back, "AVX-512": own}
