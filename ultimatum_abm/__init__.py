"""The spatial Ultimatum Game with an investor who pays to make fairness spread."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

# First of all, to note the kernels' sources before any of them is loaded.
from .compiled import sources as _sources  # noqa: F401
from .released import MovedModules as _MovedModules

if TYPE_CHECKING:
    from .agents import Player as Player
    from .compiled.model import CompiledModel as CompiledModel
    from .engines import WholeRun as WholeRun
    from .experiments.analysis import cheapest as cheapest
    from .experiments.analysis import differences as differences
    from .experiments.evaluating import evaluate as evaluate
    from .experiments.optimising import optimise as optimise
    from .experiments.results import load_results as load_results
    from .experiments.sweeping import sweep as sweep
    from .investor import Investor as Investor
    from .model import UltimatumModel as UltimatumModel
    from .parameters import Parameters as Parameters
    from .simulation.seen import Seen as Seen
    from .text.errors import InputError as InputError

__version__ = "0.2.0"

sys.meta_path.append(_MovedModules())

# Loaded on first use: Mesa and Numba take seconds to import, and `--help` needs neither.
_HOMES = {
    "CompiledModel": "compiled.model",
    "InputError": "text.errors",
    "Investor": "investor",
    "Parameters": "parameters",
    "Player": "agents",
    "Seen": "simulation.seen",
    "UltimatumModel": "model",
    "WholeRun": "engines",
    "cheapest": "experiments.analysis",
    "differences": "experiments.analysis",
    "evaluate": "experiments.evaluating",
    "load_results": "experiments.results",
    "optimise": "experiments.optimising",
    "sweep": "experiments.sweeping",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
