"""The time of the engines that are not compiled, and the memory of all."""

import gc
import tracemalloc
from functools import partial

from ultimatum_abm import CompiledModel, UltimatumModel

from .output import figure, row, speeds, speeds_table, table
from .plain_mesa import PlainModel
from .plain_numpy import NumpyModel
from .timing import PAPER, against_plain_mesa, seconds_a_run

SLOW_MODELS = (PlainModel, UltimatumModel, NumpyModel)


def speed() -> None:
    speeds_table("The slower engines", "engine")
    # A tenth of a run at a time, which overstates their set-up a little.
    ours = {
        name: partial(lambda model: 10 * seconds_a_run(model, {"generations": 50}), model)
        for name, model in (("agents", UltimatumModel), ("NumPy", NumpyModel))
    }
    speeds(against_plain_mesa({}, ours))


def peak_bytes(model_class: type, size: int, generations: int) -> int:
    gc.collect()
    tracemalloc.start()
    model = model_class(**PAPER | {"size": size, "generations": generations}, seed=0)
    model.run_model()
    assert model.datacollector.model_vars
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def memory() -> None:
    CompiledModel(size=3).step()  # loading the kernel is no part of a run
    table("Peak bytes for each player", "size", "plain Mesa", "agents", "NumPy", "compiled")
    peaks = [peak_bytes(model, 300, 1) for model in (*SLOW_MODELS, CompiledModel)]
    row(300, *(figure(peak / 300**2) for peak in peaks))
    growth = (
        peak_bytes(CompiledModel, 20, 40_000) - peak_bytes(CompiledModel, 20, 20_000)
    ) / 20_000
    print(f"\nEach further generation adds {growth:.0f} bytes, its row of the history.")


def main() -> None:
    speed()
    memory()
