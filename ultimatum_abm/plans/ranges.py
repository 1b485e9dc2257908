"""One value of a plan, which may stand for several: a list, a range, or text that holds either."""

import itertools
import numbers
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from ..inputs.payoffs import BARE_MATRIX
from ..inputs.values import is_graph, is_unlimited
from ..parameters import CHOICES
from ..text.errors import InputError, located, note, quoted
from ..text.parsing import plain, read_decimal, without_float_error
from ..user_classes.records import STOCK, Rules

MAX_SCENARIOS = 100_000
_IN_WORDS = (*CHOICES, "goal", "start")
_RANGE = re.compile(r"(?:from )?(.+?) to (.+?) (?:by|step) (.+)", re.IGNORECASE)
_N = r"(-?\d*\.?\d+%?)"
# NetLogo and MATLAB put the step in the middle; R and NumPy put it last.
_STEP_BETWEEN = re.compile(rf"\[ ?{_N} {_N} {_N} ?\]|{_N} ?: ?{_N} ?: ?{_N}")
_STEP_LAST = re.compile(rf"[\w.]*(?:seq|range)\({_N}, ?{_N}, ?(?:by ?= ?)?{_N}\)")
_NO_STEP = re.compile(rf"(?:from )?{_N} ?(?:to|\.\.\.?|:|-|–) ?{_N}")
# No group starts with 0, as in 10 000, and no space is the unbreakable one that spreadsheets write.
_LIST_OR_NUMBER = re.compile(
    r"[1-9]\d{1,2} [1-9]\d\d|[1-9]\d{0,2}(?: [1-9]\d\d){2,}"
    r"|[1-9]\d\d(?:,[1-9]\d\d){2,}|[1-9]\d+,[1-9]\d{2,}0"
)
_LONE_SCALE = 10  # of the arithmetic that may have made a number, when no list shows it


def values_of(name: str, given: Any, rules: Rules = STOCK) -> list[Any]:
    """The values that `given` stands for, ready for `Parameters.read`. It reads no file."""
    values = expand(name, given, rules)
    return list(map(_as_number, values) if _kind(name, rules) == "number" else values)


def expand(name: str, given: Any, rules: Rules) -> Collection[Any]:
    """As they were written, and a range not yet listed."""
    kind = _kind(name, rules)
    if isinstance(given, Mapping) and name not in ("game", "start"):
        ends = {str(key).lower(): value for key, value in given.items()}
        if ends.keys() != {"from", "to", "step"}:
            raise InputError(
                f"{name}: a range must have the keys from, to and step, not {list(given)}."
            )
        return _range(name, ends["from"], ends["to"], ends["step"])
    if isinstance(given, str):
        if kind == "number":
            return _numbers(name, given)
        return _words(name, given) if kind == "word" else [given]
    if _is_one(given):
        return [without_float_error(given, _LONE_SCALE)]
    items = list(itertools.islice(given, MAX_SCENARIOS + 1))
    if not items:
        raise InputError(f"{name} has an empty list of values.")
    if isinstance(given, set | frozenset):  # text would come in another order in each process
        items = sorted(items) if all(isinstance(item, str) for item in items) else items
    if name == "start" and _is_one_for_each_player(items):
        return [items]
    if name == "game" and all(map(_is_row_of_payoffs, items)):
        return [items]
    sizes = [
        min(abs(float(item)), 100.0) for item in items if isinstance(item, float | np.floating)
    ]
    scale = max([1.0, *sizes])
    values: list[Any] = []
    for item in items:
        if kind == "number" and isinstance(item, str | Mapping):
            values += expand(name, item, rules)
        else:
            values.append(item if isinstance(item, str) else without_float_error(item, scale))
        if len(values) > MAX_SCENARIOS:
            raise InputError(f"{name}: the list is past the limit of {MAX_SCENARIOS:,} scenarios.")
    return values


def range_hint(text: str) -> str:
    """How to write here what looks like another tool's range; nothing if it does not."""
    if found := _STEP_BETWEEN.fullmatch(text):
        first, step, last = filter(None, found.groups())
        listed = f', and a list "{first}; {step}; {last}"'
        return f'A range is written "{first} to {last} by {step}"{listed}.'
    if found := _STEP_LAST.fullmatch(text):
        return f'A range is written "{found[1]} to {found[2]} by {found[3]}", and includes its end.'
    if found := _NO_STEP.fullmatch(text):
        return f'A range is written "{found[1]} to {found[2]} by STEP".'
    if re.fullmatch(rf"\[? ?{_N}(?:[ ,]{_N})+ ?\]?", text):
        return f'A list is written "{"; ".join(re.findall(_N, text))}".'
    return ""


@dataclass(frozen=True)
class _Range:
    """Decimal steps, so that 0.1 to 1.0 by 0.1 holds 0.3 and 1.0. Counted before it is listed."""

    first: Decimal
    step: Decimal
    count: int

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Decimal]:
        values = (self.first + n * self.step for n in range(self.count))
        return (value if abs(value) > self.step / 10**20 else Decimal(0) for value in values)

    def __contains__(self, value: object) -> bool:
        return any(value == item for item in self)


def _kind(name: str, rules: Rules) -> str:
    for field in rules.fields:
        if field.name == name:
            if field.kind not in (str, bool):
                return "number"
            separable = not any(re.search("[;,]", str(choice)) for choice in field.choices)
            return "word" if field.kind is bool or (field.choices and separable) else "text"
    return "word" if name in _IN_WORDS else "number"


def _is_one(given: Any) -> bool:
    whole = isinstance(given, Mapping) or is_graph(given)
    return whole or not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1


def _is_one_for_each_player(items: list[Any]) -> bool:
    if all(isinstance(item, numbers.Real) for item in items):
        return True
    names = all(isinstance(item, str) and re.fullmatch(r"\w+", item) for item in items)
    return names and len(set(items)) <= 4 < len(items) and "random" not in items


def _is_row_of_payoffs(item: Any) -> bool:
    is_list = isinstance(item, list | tuple | np.ndarray)
    return is_list and all(isinstance(cell, numbers.Real | str) for cell in item)


def _as_number(value: Any) -> Any:
    if (number := read_decimal(value)) is None:
        return value
    return int(number) if number == int(number) else float(number)


def _numbers(name: str, given: str) -> Collection[Any]:
    """A range, or the numbers in `0.1, 0.5` or `0,1; 0,5`. Any other text is one value."""
    text = plain(given)
    if ";" in text and " to " in text.lower():
        return expand(name, text.split(";"), STOCK)
    if len(text) <= 200 and (match := _RANGE.fullmatch(text)):
        return _range(name, *match.groups())
    bracketed = re.fullmatch(r"c?[\[(](.*)[\])]", text)  # as Python and R print a list
    parts = re.split(" ?; ?|, ", bracketed[1].strip() if bracketed else text)
    if bracketed and len(parts) == 1 and "," in text:
        parts = parts[0].split(",")
    elif len(parts) == 1 and not bracketed:
        parts = [given]
    with located(name):
        spaced = bracketed and len(parts) == 1 and " " in parts[0]
        for part in () if spaced else parts:
            _check_is_one(part.strip())
        readable = not spaced and all(
            read_decimal(part) is not None or is_unlimited(part) for part in parts
        )
        if not readable and len(text) <= 200 and (hint := range_hint(text)):
            raise InputError(f"{quoted(text)} is not a number. {hint}")
        if re.fullmatch(r"\d+, \d+|\d{1,3}(, \d{3})*, 0\d\d(, \d{3})*", text):
            one = ("." if len(parts) == 2 else "").join(parts)
            many = "two" if len(parts) == 2 else "several"
            raise InputError(
                f"{quoted(text)} could be one number or {many}. Write {one} or {'; '.join(parts)}."
            )
    return [without_float_error(part, _LONE_SCALE) for part in parts] if readable else [given]


def _check_is_one(text: str) -> None:
    """Only a plan takes lists, so only here can `100 200 300` be several numbers."""
    if _LIST_OR_NUMBER.fullmatch(text):
        parts = re.split("[ ,]", text)
        one = ".".join(parts) if len(parts[-1]) > 3 else "".join(parts)
        raise InputError(
            f"{quoted(text)} could be one number or {len(parts)}. "
            f"Write {one}, or for a list in a plan {'; '.join(parts)}."
        )


def _words(name: str, given: str) -> list[str]:
    """Semicolons separate a list's values. Commas do too, unless a value can contain one."""
    is_matrix = name == "game" and (":" in given or BARE_MATRIX.fullmatch(given))
    if is_matrix or (name == "start" and re.search("[=:]", given)):
        return [given]
    marks = "[;,]"
    if name in ("target", "goal"):
        marks = "[;,]" if "+" in given else ";"
    elif name == "start" or (name in ("game", "network") and re.search("[.:]", given)):
        marks = ";"
    parts = [part.strip() for part in re.split(marks, given) if part.strip()]
    pair = sorted(part.upper() for part in parts)
    if name == "target" and pair in (["HH", "HL"], ["HH", "LH"]):  # as earlier releases read it
        note(
            f"target {quoted(given)} is the one target {'+'.join(pair)}. For two targets, give "
            "each its own row, or list them in TOML."
        )
        return [given]
    return parts if len(parts) > 1 else [given]


def _range(name: str, *ends: object) -> _Range:
    with located(name):
        first, last, step = (read_decimal(without_float_error(end)) for end in ends)
    if first is None or last is None or step is None or step <= 0 or last < first:
        raise InputError(
            f"{name}: a range must go from a lower number to a higher one, by a step above 0, not "
            f"from {quoted(ends[0])} to {quoted(ends[1])} by {quoted(ends[2])}."
        )
    steps = (last - first) / step
    if steps >= MAX_SCENARIOS:
        raise InputError(f"{name}: the range is past the limit of {MAX_SCENARIOS:,} scenarios.")
    if (whole := round(steps)) and abs(steps - whole) < steps / 10**12:  # a step such as 1/6
        return _Range(first, (last - first) / whole, whole + 1)
    return _Range(first, step, int(steps) + 1)
