"""Time for one update of one site, and memory, of four implementations on one core."""

import gc
import time
import tracemalloc
from statistics import median
from typing import Any

import mesa

from ultimatum_abm import CompiledModel, UltimatumModel, WholeRun

from .output import row, table
from .plain_mesa import PlainModel
from .plain_numpy import NumpyModel

RULES: dict[str, dict[str, Any]] = {
    **{f"μ = {mu:g}": {"update": "fermi", "mutation_rate": mu} for mu in (1e-4, 0.01, 0.2)},
    "deterministic": {"update": "deterministic", "mutation_rate": 0},
}
# None of these runs ends early, so every model does the same number of updates.
SCHEMES = {"population": 0.3, "neighbourhood": 0.25}
CASES = {
    f"{name}, {scheme}": rule | {"scheme": scheme, "threshold": threshold, "theta": 0.3}
    for name, rule in RULES.items()
    for scheme, threshold in SCHEMES.items()
}
SLOW_MODELS = (PlainModel, UltimatumModel, NumpyModel)


def through_batch_run(model: type, rules: dict[str, Any], size: int, runs: int = 1) -> float:
    """Nanoseconds an update over whole runs of 500 generations, with all set-up and overhead."""
    parameters = rules | {"size": size, "generations": 500, "seed": range(runs)}
    gc.collect()
    started = time.perf_counter()
    mesa.batch_run(model, parameters, display_progress=False)
    return (time.perf_counter() - started) * 1e9 / (runs * 500 * size**2)


def stepping(model_class: type, rules: dict[str, Any], size: int) -> float:
    """Nanoseconds an update over a few generations, for models too slow for whole runs."""
    generations = max(1, (10**7 if model_class is NumpyModel else 500_000) // size**2)
    model = model_class(**rules, size=size, generations=generations, seed=0)
    gc.collect()
    started = time.perf_counter()
    model.run_model()
    return (time.perf_counter() - started) * 1e9 / (generations * size**2)


def peak_bytes(model_class: type, size: int, generations: int) -> int:
    rules = CASES["μ = 0.01, neighbourhood"] | {"size": size, "generations": generations}
    gc.collect()
    tracemalloc.start()
    model_class(**rules, seed=0).run_model()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def at_the_papers_size() -> None:
    table(
        "100 × 100 × 500 through batch_run: ns an update (times as fast as plain Mesa)",
        *("case", "plain Mesa", "agents", "NumPy", "compiled, stepped", "compiled, WholeRun"),
    )
    for name, rules in CASES.items():
        # The short measurements are spread among the long ones, as a machine's speed drifts.
        slow, stepped, whole = [], [], []
        for model in SLOW_MODELS:
            whole.append(through_batch_run(WholeRun, rules, 100, runs=100))
            stepped.append(through_batch_run(CompiledModel, rules, 100, runs=30))
            slow.append(through_batch_run(model, rules, 100))
        baseline, others = slow[0], [*slow[1:], median(stepped), median(whole)]
        row(name, _figure(baseline), *(f"{_figure(t)} ({_figure(baseline / t)}×)" for t in others))


def at_larger_sizes() -> None:
    table(
        "Larger lattices: ns an update",
        *(
            "case",
            "size",
            "plain Mesa",
            "agents",
            "NumPy",
            "compiled",
            "compiled ÷ its time at 100",
        ),
    )
    for name, rules in CASES.items():
        for size in (316, 1000):
            slow, small, large = [], [], []
            for model in SLOW_MODELS:
                small.append(through_batch_run(WholeRun, rules, 100, runs=100))
                large.append(through_batch_run(WholeRun, rules, size, runs=10**6 // size**2))
                slow.append(stepping(model, rules, size))
            growth = median(a / b for a, b in zip(large, small, strict=True))
            row(name, f"{size:,}", *map(_figure, [*slow, median(large)]), f"{growth:.2f}")


def memory() -> None:
    table("Peak memory: bytes a cell", "size", "plain Mesa", "agents", "NumPy", "compiled")
    for size in (100, 316, 1000):
        peaks = [peak_bytes(model, size, 1) for model in (*SLOW_MODELS, CompiledModel)]
        row(f"{size:,}", *(_figure(peak / size**2) for peak in peaks))
    growth = (peak_bytes(CompiledModel, 316, 10_500) - peak_bytes(CompiledModel, 316, 500)) / 10**4
    print(f"\nEach further generation adds {growth:.0f} bytes, its row of the history.")


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def main() -> None:
    for rules in CASES.values():  # compile, and build the tables
        through_batch_run(WholeRun, rules, 10)
    at_the_papers_size()
    at_larger_sizes()
    memory()
