"""Processors with other instructions."""

import os
import subprocess
import sys
from pathlib import Path

import llvmlite.binding
import pytest

SCRIPT = Path(__file__).with_name("every_pass.py")


@pytest.mark.parametrize("feature", ["", "ssse3", "avx2"])
@pytest.mark.slow
def test_compiling_is_announced_and_other_processors_agree(tmp_path, feature):
    if feature and not llvmlite.binding.get_host_cpu_features().get(feature):
        pytest.skip(f"this processor has no {feature}")
    plain = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": feature and f"+{feature}"}
    ran = subprocess.run(
        [sys.executable, SCRIPT],
        env=os.environ | plain | {"NUMBA_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (ran.returncode, ran.stdout) == (0, "The engines agree.\n"), ran.stderr
    assert ran.stderr.count("Compiling") == 1
