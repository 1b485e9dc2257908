"""How the kernel is compiled, and the bit operations that Numba lacks."""

import multiprocessing
import sys
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import event
from numba.extending import intrinsic

# The kernel allocates nothing, so it can do without counting references to every slice.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function for use inside the kernel."""
    return numba.njit(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)


def entry_point(function: Callable[..., Any]) -> Any:
    """Compile a function on its first call, keeping the code on disk wherever there is room."""
    try:
        compiled = numba.njit(function, cache=True, **_OPTIONS)
    except RuntimeError:  # neither the package nor the user's cache folder can be written
        compiled = numba.njit(function, **_OPTIONS)
    event.register("numba:compile", _Announcer(compiled))
    return compiled


class _Announcer(event.Listener):
    """Explains the wait. Numba sends this event only when the disk has no code for us."""

    def __init__(self, dispatcher: Any) -> None:
        self.dispatcher = dispatcher

    def on_start(self, happening: Any) -> None:
        if happening.data["dispatcher"] is self.dispatcher and not multiprocessing.parent_process():
            print("Compiling the engine for this computer (a few seconds, once).", file=sys.stderr)

    def on_end(self, happening: Any) -> None:
        pass


# These are generic LLVM instructions, not one processor's: they compile for x86 and ARM alike.


@intrinsic
def bits_of_64(context: Any, array: Any, start: Any, mask: Any) -> Any:
    """A word whose bit i tells whether `array[start + i] & mask` is set."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), 64)
        data = context.make_array(array)(context, builder, arguments[0]).data
        pointer = builder.bitcast(builder.gep(data, [arguments[1]]), vector.as_pointer())
        zero = ir.Constant(vector, None)
        first = builder.insert_element(zero, arguments[2], ir.IntType(32)(0))
        masks = builder.shuffle_vector(first, zero, ir.VectorType(ir.IntType(32), 64)(None))
        flags = builder.icmp_unsigned(
            "!=", builder.and_(builder.load(pointer, align=1), masks), zero
        )
        return builder.bitcast(flags, ir.IntType(64))

    return types.uint64(array, types.int64, types.uint8), emit


@intrinsic
def count_bits(context: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, words: builder.ctpop(words[0])


@intrinsic
def lowest_bit(context: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word that is not zero."""
    never_zero = ir.IntType(1)(1)
    return types.uint64(types.uint64), lambda _, builder, __, words: builder.cttz(
        words[0], never_zero
    )
