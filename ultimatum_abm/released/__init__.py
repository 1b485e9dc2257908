"""Modules that earlier releases showed, and that have since moved. Nothing of ours uses them.

People copy lines, and whole files, from agents.py, investor.py and model.py. So the modules that
those once imported, and the first release's top-level modules, can still be imported.
"""

from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGE = __name__.partition(".")[0]
_CORE = "released.core"
# An old module has the public names of these present ones.
MOVED = {
    "agent_ids": [_CORE],
    "base": [_CORE, "simulation.run", "user_classes.reading"],
    "batching": ["mesa_compat.batching"],
    "errors": ["text.errors"],
    "files": ["text.saving"],
    "history": ["compiled.history"],
    "parsing": ["text.parsing"],
    "progress": ["text.progress"],
    "randomness": ["simulation.randomness"],
    "starts": ["inputs.starts", "simulation.starts"],
    "torus": [_CORE],
    "wording": ["text.wording", "simulation.describing"],
    "mesa_compat.spaces": [_CORE],
    "simulation.asynchronous": [_CORE],
    "simulation.billing": [_CORE],
    "simulation.population": [_CORE],
    "simulation.rules": ["user_classes.reading"],
}


class MovedModules(MetaPathFinder, Loader):
    """Python asks this last, for a module that it has found nowhere else."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        return ModuleSpec(name, self) if package == _PACKAGE and module in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MOVED[module.__name__.partition(".")[2]]):
            names = vars(import_module(f"{_PACKAGE}.{home}"))
            vars(module).update({name: names[name] for name in names if not name.startswith("_")})
