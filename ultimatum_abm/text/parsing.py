"""Numbers, names and paths as people type them."""

import math
import numbers
import os
import re
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import Any

from .errors import InputError, quoted

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:[ _']\d{3})+|(?:,\d{3}){2,}|(?:,\d{3})+(?=\.))(?!\d)")
_DIGITS = {"float32": 6, "float16": 3}  # that NumPy's short floats can be trusted for


def plain(text: str) -> str:
    """Text without the invisible and look-alike characters that pasting brings along."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return " ".join(re.sub("[\u200b-\u200f\u2060\ufeff]", "", text).split())


def plain_name(text: str) -> str:
    """`Mutation rate` and `mutation-rate` are both `mutation_rate`."""
    return re.sub(r"[ -]+", "_", plain(text).lower())


def typed_path(text: str | os.PathLike[str]) -> Path:
    """A path with `~` expanded, which plans and the shells of Windows leave to the program."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's raises for an unknown ~name)


def read_decimal(value: object) -> Decimal | None:
    """The finite number meant by 0.25, `0.25`, `0,25`, `25%` or `1 000`; None if there is none."""
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Integral):
        return Decimal(int(value))
    if isinstance(value, numbers.Real | Decimal):
        # Fifteen digits drop the rounding error of arithmetic: 0.1 + 0.2 is 0.3.
        digits = 15 if float(value).is_integer() else _DIGITS.get(type(value).__name__, 15)
        return Decimal(f"{float(value):.{digits}g}") if math.isfinite(value) else None
    if not isinstance(value, str) or len(value) > 100:
        return None
    text = plain(value).lower()
    scale = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").strip()
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise ambiguous(text, ",")
    if grouped := _GROUPED.match(text):
        text = re.sub(r"\D", "", grouped[0]) + text[grouped.end() :]
    text = text.replace(",", ".")
    return Decimal(text) / scale if _NUMBER.fullmatch(text) else None


def without_float_error(value: Any, scale: float = 1) -> Any:
    """0.01 for 0.00999999999999912 and 0 for 5.55e-17, if that is a float's error at this scale."""
    if isinstance(value, str) and len(value) > 14 and _NUMBER.fullmatch(value) and "." in value:
        value = float(value)
    if type(value).__name__ == "float32":
        close = abs(value - round(float(value), 4)) < 2e-7 * scale and len(str(value)) > 8
        return round(float(value), 4) + 0.0 if close else value
    if not isinstance(value, float) or float(f"{value:.12g}") == value:
        return value
    near = round(float(value), 9) + 0.0
    return near if abs(value - near) <= 1e-14 * max(scale, abs(value)) else value


def ambiguous(text: str, mark: str) -> InputError:
    return InputError(
        f"{quoted(text)} could mean {text.replace(mark, '')} or "
        f"{float(text.replace(mark, '.')):g}. Write it without a thousands separator, or with "
        "more or fewer than three decimals."
    )


def read_whole(name: str, value: object, least: int, most: int) -> int:
    number = read_decimal(value)
    if number is None or not least <= number <= most or number != int(number):
        raise InputError(
            f"{name} must be a whole number from {least:,} to {most:,}, not {quoted(value)}."
        )
    return int(number)


def read_share(name: str, value: object) -> float:
    number = read_decimal(value)
    if number is None or not 0 <= number <= 1:
        raise InputError(f"{name} must be from 0 to 1 (or 0% to 100%), not {quoted(value)}.")
    return float(number)


def read_seed(value: object) -> int:
    return read_whole("seed", value, 0, 2**64 - 1)


def written(value: object) -> str:
    """A parameter's value as it is written in files, links and commands."""
    if isinstance(value, float):
        return f"{value:.15g}"
    return "none" if value is None else str(value)
