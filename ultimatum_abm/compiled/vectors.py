"""A register of bytes as one Numba value, for loops that Numba's own vectoriser cannot manage.

A vector has `LANES` signed bytes. Vectors add, subtract, combine bitwise and compare, with one
another or with a number. A comparison gives flags, one for each lane. Only `look_up` names a
processor's own instruction. The rest is plain LLVM, which is compiled for any.
"""

import operator
from collections.abc import Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_TRIPLE, _, _FEATURES = cpu_target.target_context.codegen().magic_tuple()
_NEON = _TRIPLE.startswith(("aarch64", "arm64"))
# The instruction that looks up bytes, its lanes, and how many entries of a table it can reach.
if "+avx512vbmi" in _FEATURES:
    _SHUFFLE, LANES, _REACH = "llvm.x86.avx512.permvar.qi.512", 64, 64
elif "+avx2" in _FEATURES:
    _SHUFFLE, LANES, _REACH = "llvm.x86.avx2.pshuf.b", 32, 16
elif "+ssse3" in _FEATURES:
    _SHUFFLE, LANES, _REACH = "llvm.x86.ssse3.pshuf.b.128", 16, 16
elif _NEON:
    _SHUFFLE, LANES, _REACH = "llvm.aarch64.neon.tbl{registers}.v16i8", 16, 64
else:
    _SHUFFLE, LANES, _REACH = "", 16, 256

WIDEST = 64  # arrays are padded to this, so that a saved model opens on any processor
STRETCH = 255 * LANES  # the cells that a vector can count, before a lane overflows
_I8, _I32, _I64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)
_BYTES = ir.VectorType(_I8, LANES)


def padded(length: int) -> int:
    """`length`, rounded up to whole vectors."""
    return -(-length // WIDEST) * WIDEST


class _Vector(types.Type):
    def __init__(self, width: int, lanes: int = LANES) -> None:
        super().__init__(f"ultimatum_vector_of_{lanes}_lanes_of_{width}_bits")
        self.width, self.lanes = width, lanes


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.IntType(kind.width), kind.lanes))


BYTES, FLAGS = _Vector(8), _Vector(1)


# Operators


def _define(operation: Any, instruction: str) -> None:
    compares = not instruction[0].isalpha()

    def typer(one: Any, other: Any) -> Any:
        if isinstance(one, _Vector) and (one == other or isinstance(other, types.Integer)):
            return FLAGS if compares else one
        return None

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        one, other = arguments[0], _lanes(builder, arguments[1])
        if compares:
            return builder.icmp_signed(instruction, one, other)
        return getattr(builder, instruction)(one, other)

    type_callable(operation)(lambda context: typer)
    for other in (_Vector, types.Integer):
        lower_builtin(operation, _Vector, other)(emit)


for _name in ("add", "sub", "and_", "or_", "xor"):
    _define(getattr(operator, _name), _name)
for _name, _sign in {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">"}.items():
    _define(getattr(operator, _name), _sign)


# Memory


@intrinsic
def load(typing: Any, array: Any, start: Any) -> Any:
    """The vector that begins at `array[start]`. No bounds are checked, here or below."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, *arguments), align=1)

    return BYTES(array, types.int64), emit


@intrinsic
def store(typing: Any, array: Any, start: Any, vector: Any) -> Any:
    """Write a vector from `array[start]` on."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, array, *arguments[:2])
        builder.store(arguments[2], address, align=1)

    return types.void(array, types.int64, BYTES), emit


@intrinsic
def store_bits(typing: Any, array: Any, start: Any, flags: Any) -> Any:
    """Write flags as bits of an array, from bit number `start` on."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        first = _address(context, builder, array, arguments[0], _I64(0), _I8)
        byte = builder.gep(first, [builder.lshr(arguments[1], _I64(3))])
        packed = builder.bitcast(arguments[2], ir.IntType(LANES))
        builder.store(packed, builder.bitcast(byte, packed.type.as_pointer()), align=1)

    return types.void(array, types.int64, FLAGS), emit


@intrinsic
def prefetch(typing: Any, array: Any, start: Any) -> Any:
    """Ask for memory ahead of its use. Any address is safe."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, array, arguments[0], arguments[1], _I8)
        to_read_soon = _I32(0), _I32(2), _I32(1)
        _call(builder, "llvm.prefetch.p0", address, *to_read_soon, returns=ir.VoidType())

    return types.void(array, types.int64), emit


# Lane by lane


@intrinsic
def zeros(typing: Any) -> Any:
    """0 in every lane."""
    return BYTES(), lambda *_: _BYTES(None)


@intrinsic
def where(typing: Any, flags: Any, if_so: Any, if_not: Any) -> Any:
    """As NumPy's. The two choices are vectors or numbers."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(arguments[0], *(_lanes(builder, value) for value in arguments[1:]))

    return BYTES(FLAGS, if_so, if_not), emit


@intrinsic
def shifted(typing: Any, vector: Any, places: Any) -> Any:
    """`vector << places`, except that bits which leave one lane may enter the next.

    x86 has no shift for bytes, and keeping the lanes apart would double the cost.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = builder.bitcast(arguments[0], ir.VectorType(ir.IntType(16), LANES // 2))
        by = _repeated(builder, builder.trunc(arguments[1], ir.IntType(16)), LANES // 2)
        return builder.bitcast(builder.shl(pairs, by), _BYTES)

    return BYTES(BYTES, types.int64), emit


@intrinsic
def difference(typing: Any, one: Any, other: Any, least: Any, most: Any) -> Any:
    """`one - other`, held between `least` and `most`. It never wraps around."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = arguments[0]
        for name, operand in zip(("ssub.sat", "smax", "smin"), arguments[1:], strict=True):
            found = _call(builder, f"llvm.{name}.v{LANES}i8", found, _lanes(builder, operand))
        return found

    return BYTES(BYTES, BYTES, types.int64, types.int64), emit


# From lanes to numbers


@intrinsic
def total(typing: Any, vector: Any) -> Any:
    """The sum of the lanes, each read as 0 to 255."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = builder.zext(arguments[0], ir.VectorType(_I32, LANES))
        summed = _call(builder, f"llvm.vector.reduce.add.v{LANES}i32", wide, returns=_I32)
        return builder.zext(summed, _I64)

    return types.int64(BYTES), emit


@intrinsic
def bits(typing: Any, flags: Any) -> Any:
    """A word with a bit for each lane, the first lane's lowest."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.zext(builder.bitcast(arguments[0], ir.IntType(LANES)), _I64)

    return types.uint64(FLAGS), emit


@intrinsic
def count_bits(typing: Any, word: Any) -> Any:
    """How many bits of a word are set."""
    return types.int64(types.uint64), lambda _, builder, __, words: builder.ctpop(words[0])


@intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word that is not zero."""
    never_zero = ir.IntType(1)(1)
    return types.int64(types.uint64), lambda _, builder, __, a: builder.cttz(a[0], never_zero)


# Tables


@intrinsic(prefer_literal=True)
def table_of(typing: Any, array: Any, entries: Any) -> Any:
    """The first 16, 64 or 256 bytes of an array, for `look_up`. `entries` must be a constant."""
    kind = ir.VectorType(_I8, entries.literal_value)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, arguments[0], _I64(0), kind)
        return builder.load(address, align=1)

    return _Vector(8, kind.count)(array, entries), emit


@intrinsic
def look_up(typing: Any, table: Any, index: Any) -> Any:
    """`table[index]` in each lane, with the index read as 0 to 255. It must be within the table.

    With 16 entries this is one instruction everywhere. With 256 it is about 35 in AVX2.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        entries, index = arguments
        reach = min(_REACH, table.lanes)
        low = builder.and_(index, _lanes(builder, _I8(reach - 1))) if reach < table.lanes else index
        found = [_shuffle(builder, part, low) for part in _cut(builder, entries, reach)]
        while len(found) > 1:  # the index's higher bits choose among the parts
            bit = builder.and_(index, _lanes(builder, _I8(reach)))
            upper = builder.icmp_unsigned("!=", bit, _BYTES(None))
            pairs = zip(found[::2], found[1::2], strict=True)
            reach, found = 2 * reach, [builder.select(upper, b, a) for a, b in pairs]
        return found[0]

    return BYTES(table, BYTES), emit


def _shuffle(builder: Any, table: Any, index: Any) -> Any:
    if not _SHUFFLE:
        found = _BYTES(None)
        for lane in map(_I32, range(LANES)):
            at = builder.zext(builder.extract_element(index, lane), _I32)
            found = builder.insert_element(found, builder.extract_element(table, at), lane)
        return found
    if _NEON:
        registers = _cut(builder, table, 16)
        return _call(builder, _SHUFFLE.format(registers=len(registers)), *registers, index)
    filled = _picked(builder, table, (lane % table.type.count for lane in range(LANES)))
    return _call(builder, _SHUFFLE, filled, index)


# Writing LLVM


def _address(
    context: Any, builder: Any, kind: Any, array: Any, start: Any, of: Any = _BYTES
) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [start]), of.as_pointer())


def _call(builder: Any, name: str, *arguments: Any, returns: Any = _BYTES) -> Any:
    kind = ir.FunctionType(returns, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _lanes(builder: Any, value: Any) -> Any:
    """A vector as it is, or a number in every lane."""
    if isinstance(value.type, ir.VectorType):
        return value
    return _repeated(builder, builder.trunc(value, _I8), LANES)


def _repeated(builder: Any, number: Any, lanes: int) -> Any:
    first = builder.insert_element(ir.VectorType(number.type, lanes)(None), number, _I32(0))
    return _picked(builder, first, [0] * lanes)


def _picked(builder: Any, vector: Any, lanes: Iterable[int]) -> Any:
    order = list(lanes)
    return builder.shuffle_vector(vector, vector, ir.VectorType(_I32, len(order))(order))


def _cut(builder: Any, vector: Any, width: int) -> list[Any]:
    starts = range(0, vector.type.count, width)
    return [_picked(builder, vector, range(start, start + width)) for start in starts]
