"""How the kernels are compiled."""

import multiprocessing
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core import event

from .cache import KernelCache

# The kernels allocate nothing, so they can do without counting references to every slice.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}


def helper(function: Callable[..., Any], inline: bool = True) -> Any:
    """Compile a function for use inside a kernel."""
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(function, forceinline=inline, **wrappers, **_OPTIONS)


def phase(function: Callable[..., Any]) -> Any:
    """The same, for one that is long enough to be worth a call."""
    return helper(function, inline=False)


def entry_point(function: Callable[..., Any]) -> Any:
    """Compile a function on its first call, keeping the code on disk wherever there is room."""
    compiled = numba.njit(function, no_cfunc_wrapper=True, **_OPTIONS)
    with suppress(RuntimeError, OSError):  # no folder can be written
        compiled._cache = KernelCache(function)
    _ANNOUNCER.entry_points.append(compiled)
    return compiled


class _Announcer(event.Listener):
    """Explains the wait. Numba sends this event only when the disk has no code for us."""

    def __init__(self) -> None:
        self.entry_points: list[Any] = []

    def on_start(self, happening: Any) -> None:
        if happening.data["dispatcher"] in self.entry_points:
            self.entry_points.clear()
            if not multiprocessing.parent_process():
                print("Compiling the engine for this computer (once).", file=sys.stderr)

    def on_end(self, happening: Any) -> None:
        pass


_ANNOUNCER = _Announcer()
event.register("numba:compile", _ANNOUNCER)
