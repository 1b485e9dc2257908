"""Processors with other instructions."""

import os
import subprocess
import sys

import llvmlite.binding
import pytest

from ultimatum_abm import CompiledModel

RUN = "m = CompiledModel(size=20, scheme='neighbourhood', seed=1); m.run_model(); print(m.result())"


@pytest.mark.parametrize("features", ["", "+avx2"])
@pytest.mark.slow
def test_compiling_is_announced_and_other_processors_agree(tmp_path, features, capsys):
    if features and not llvmlite.binding.get_host_cpu_features().get("avx2"):
        pytest.skip("this processor has no AVX2")
    plain = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    ran = subprocess.run(
        [sys.executable, "-c", f"from ultimatum_abm import CompiledModel; {RUN}"],
        env=os.environ | plain | {"NUMBA_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    exec(RUN, {"CompiledModel": CompiledModel})
    assert ran.stdout == capsys.readouterr().out
    assert ran.stderr.count("Compiling") == 1
