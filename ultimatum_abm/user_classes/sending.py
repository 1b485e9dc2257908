"""Sending users' classes to other processes.

Pickle sends a class by name, and a worker cannot import one from a notebook. `batch_run` then
waits for ever. So these go by value.
"""

import sys
import sysconfig
from abc import ABCMeta
from functools import cache
from multiprocessing.reduction import ForkingPickler
from pathlib import Path
from types import ModuleType
from typing import Any
from uuid import uuid4
from weakref import WeakValueDictionary

from ..text.errors import note
from .edits import only_in_this_process, watch

LOADED = "_ultimatum_file_"  # begins the name of a module that a flag made us load
PACKAGE = __name__.partition(".")[0]
_KNOWN: WeakValueDictionary[str, type] = WeakValueDictionary()


def package_of(thing: object) -> str:
    return str(getattr(thing, "__module__", "")).partition(".")[0]


def is_ours(thing: object) -> bool:
    return package_of(thing) == PACKAGE


def goes_with(cls: type, thing: object) -> bool:
    """Whether a class or function is the user's, or of the installed package that `cls` is from."""
    return is_users(thing) or package_of(thing) == package_of(cls)


def is_users(thing: object) -> bool:
    """Whether a class, function or module is neither ours, Python's nor an installed library's."""
    name = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", None)
    if not isinstance(name, str) or name.partition(".")[0] == PACKAGE:
        return False
    if name == "__main__" or name not in sys.modules:
        return True
    file = getattr(sys.modules[name], "__file__", None)
    return bool(file) and not _is_installed(str(file))


@cache  # a run with a user's class asks several times, and each would take 0.1 ms
def _is_installed(file: str) -> bool:
    in_a_library = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return bool(in_a_library) or Path(file).is_relative_to(sysconfig.get_path("stdlib"))


def by_value(cls: type) -> tuple[Any, ...]:
    """What `__reduce__` returns for a class, with the user's own modules that it uses."""
    import cloudpickle

    token = next((key for key, known in list(_KNOWN.items()) if known is cls), uuid4().hex)
    _KNOWN[token] = cls
    homes = {sys.modules.get(base.__module__) for base in cls.__mro__ if is_users(base)} - {None}
    used = [value for home in homes for value in list(vars(home).values()) if is_users(value)]
    homes |= {v if isinstance(v, ModuleType) else sys.modules.get(v.__module__) for v in used}
    already = cloudpickle.list_registry_pickle_by_value()
    modules = [m for m in homes if m and m.__name__ not in {*already, "__main__", "__mp_main__"}]
    modules = [module for module in modules if sys.modules.get(module.__name__) is module]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        return _arrived, (token, cloudpickle.dumps(cls))
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _arrived(token: str, pickled: bytes) -> type:
    """Unpickle a class. If this process has it already, that same class is returned."""
    import pickle

    found = _KNOWN.get(token) or pickle.loads(pickled)
    _KNOWN[token] = found
    return found


def _for_multiprocessing(cls: type) -> Any:
    if why := only_in_this_process():
        note(f"{why}, so the other processes may use other rules. Use one process.")
    home = sys.modules.get(cls.__module__)
    importable = getattr(home, "__file__", None) and getattr(home, cls.__qualname__, None) is cls
    return cls.__qualname__ if importable and LOADED not in cls.__module__ else by_value(cls)


class Extensible(ABCMeta):
    """The type of our models, players and investors.

    `batch_run` can send their subclasses wherever they were written, and a change to the classes
    themselves is noticed.
    """

    def __init__(cls, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        watch(cls)

    def __init_subclass__(cls) -> None:
        ForkingPickler.register(cls, _for_multiprocessing)


ForkingPickler.register(Extensible, _for_multiprocessing)
