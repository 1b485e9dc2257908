"""Scenarios and titles in words."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import pandas as pd

from ..experiments.analysis import Summary, read_summary
from ..experiments.analysis.summary import SOURCE
from ..text.errors import InputError
from ..text.parsing import written
from .data import inert
from .style import label, shown, title

BLANK = "–"
BARS = "Bars are ± one standard error."
_SPEAK_FOR_THEMSELVES = {SOURCE, "scheme", "target", "network", "game", "update"}
_LONGEST = 44


def drawable(summary: Any) -> Summary:
    table = read_summary(summary)
    if table.frame.empty:
        raise InputError("The summary has no rows to draw.")
    return table


def value_labels(name: str, values: Iterable[Any]) -> dict[Any, str]:
    """A brief text for each value, and never the same for two."""
    values = list(values)
    for words in (shown, lambda name, value: shown(name, value, 15), lambda _, v: written(v)):
        texts = [words(name, value) for value in values]
        if len(set(texts)) == len(values):
            break
    texts = list(map(brief, texts))
    if len(set(texts)) < len(values):
        texts = [f"{text} ({number})" for number, text in enumerate(texts, 1)]
    if name == "scheme":
        texts = ["no investor" if text == "none" else text for text in texts]
    return dict(zip(values, texts, strict=True))


def brief(text: str) -> str:
    """A long name loses its middle, since similar names most often differ at an end."""
    half = _LONGEST // 2
    return text if len(text) <= _LONGEST else f"{text[:half]}…{text[1 - half :]}"


def cells(frame: pd.DataFrame, name: str) -> pd.Series:
    """A column in words; a blank stays blank."""
    column = frame[name].astype(object)
    return column.map(value_labels(name, column.dropna().unique())).astype(object)


def in_words(frame: pd.DataFrame, names: Sequence[str]) -> pd.Series:
    """Each row's values of these parameters: `HH, threshold 25%, θ 0.1`."""
    columns = []
    for name in names:
        start = "" if name in _SPEAK_FOR_THEMSELVES else f"{label(name)} "
        columns.append(
            [start + cell if isinstance(cell, str) else "" for cell in cells(frame, name)]
        )
    texts = [", ".join(filter(None, parts)) for parts in zip(*columns, strict=True)]
    return pd.Series(texts or "", frame.index, dtype=object)


def listed(names: Iterable[str]) -> str:
    *others, last = map(label, names)
    return f"{', '.join(others)} and {last}" if others else last


def heading(text: str, lines: Iterable[str], width: int) -> Any:
    """A title, and lines beneath it that are wrapped to a width in pixels."""
    return alt.Title(inert(text), subtitle=wrapped(lines, width) or alt.Undefined, offset=12)


def wrapped(lines: Iterable[str], width: int) -> list[str]:
    most = max(30, int(width / 5.8))
    return [inert(part) for line in lines for part in textwrap.wrap(line, most)]


def details(table: Summary) -> tuple[pd.DataFrame, list[Any]]:
    """Fields that say which scenario a mark is, and the tooltip that shows them."""
    frame = table.frame
    fields = {"row": frame.index.to_series()}
    fields |= {name: frame[name] for name in ("target", "threshold", "theta") if name in frame}
    tooltip = []
    for number, name in enumerate(table.varied):
        fields[f"p{number}"] = cells(frame, name).fillna(BLANK)
        tooltip.append(alt.Tooltip(f"p{number}:N", title=field_title(title(name))))
    for name, form in (("fairness", ".2%"), ("cost", ",.6~r")):
        words = field_title(title(name, table.word))
        fields |= {name: frame[name], f"{name}_se": frame[f"{name}_se"]}
        tooltip.append(alt.Tooltip(f"{name}:Q", title=words, format=form))
        if table.has_errors:
            tooltip.append(
                alt.Tooltip(f"{name}_se:Q", title=f"{words}, standard error", format=form)
            )
    return pd.DataFrame(fields), tooltip


def field_title(text: str) -> str:
    """Vega-Lite pastes a field's title into an expression, where a backslash would escape."""
    return inert(text.replace("\\", "⧵").replace('"', "″"))
