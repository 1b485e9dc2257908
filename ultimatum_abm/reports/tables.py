"""A data frame as a table for people: CSV, Markdown, LaTeX and HTML."""

import html
import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ..charts.style import percent, shown, title
from ..charts.wording import cells
from ..text.saving import as_text

NONE = "–"
PLUS_MINUS = "± is one standard error."
_LATEX = {
    **{sign: "\\" + sign for sign in "%&_#${}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ they would be its arguments
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{"–": "--", "±": r"$\pm$", "θ": r"$\theta$", "μ": r"$\mu$", "×": r"$\times$"},
    **{"−": "$-$", "≤": r"$\le$", "≥": r"$\ge$", "…": r"\dots{}", "`": r"\textasciigrave{}"},
}


def as_rows(frame: pd.DataFrame) -> list[list[str]]:
    """The header, then every cell as text, with each standard error joined to its mean.

    `frame.attrs` may hold the game's `word` for fairness, and which columns are `parameters`.
    """
    word, parameters = frame.attrs.get("word", "fairness"), frame.attrs.get("parameters", ())
    columns = []
    for name in frame:
        if name in parameters:
            texts = cells(frame, name).fillna(NONE).tolist()
        elif name.endswith("_se") and name[:-3] in frame:
            continue
        else:
            errors = frame.get(f"{name}_se", [None] * len(frame))
            texts = [_cell(name, *pair) for pair in zip(frame[name], errors, strict=True)]
        columns.append([" ".join(text.split()) for text in (title(name, word), *texts)])
    return [list(row) for row in zip(*columns, strict=True)]


def has_errors(frame: pd.DataFrame) -> bool:
    """Whether `as_rows` writes a ±."""
    return any(frame[f"{name}_se"].notna().any() for name in frame if f"{name}_se" in frame)


def _cell(name: str, value: Any, error: Any) -> str:
    if pd.isna(value):
        return NONE
    if isinstance(value, str):
        return shown(name, value)
    if name == "min_fairness":
        return percent(value, 6)
    if name == "difference":  # from a published cost
        return f"{value:+.1%}"
    if pd.isna(error) and not name.endswith(("fairness", "cost", "_difference")):
        return shown(name, value, 6)
    if name == "fairness_difference":
        value, error, form = 100 * value, None if pd.isna(error) else 100 * error, ".2f"
    elif name.endswith("fairness"):
        form = ".2%"
    else:
        form = f",.{max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0}f"
    sign = "+" * (name.endswith("_difference") and value > 0)
    return f"{sign}{value:{form}}" + ("" if pd.isna(error) else f" ± {error:{form}}")


def as_csv(frame: pd.DataFrame, remark: str = "") -> str:
    """Full precision. The byte-order mark makes Excel read the dash.

    A line of comment would break readers, so a `remark` is a last column, `note`.
    """
    frame = frame.assign(note=remark) if remark else frame
    safe = frame.copy()
    for name in frame.columns[[kind.kind == "O" for kind in frame.dtypes]]:
        guarded = [as_text(cell) if isinstance(cell, str) else cell for cell in frame[name]]
        safe[name] = pd.Series(guarded, frame.index, dtype=object)
    safe.columns = [as_text(str(name)) for name in frame]
    return "\ufeff" + safe.to_csv(index=False, na_rep=NONE, lineterminator="\n")


def as_markdown(frame: pd.DataFrame, notes: Sequence[str] = ()) -> str:
    def escaped(cell: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|~&$]", r"\\\g<0>", " ".join(cell.split()))

    header, *rows = (list(map(escaped, row)) for row in as_rows(frame))
    lines = [header, ["---"] * len(header), *rows]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    return table + "".join(f"\n{escaped(note)}\n" for note in notes)


def as_latex(frame: pd.DataFrame, notes: Sequence[str] = ()) -> str:
    """The notes are rows beneath the last rule, so that the file is still one `tabular`."""

    def escaped(cell: str) -> str:
        return "".join(_LATEX.get(sign, sign) for sign in cell)

    texts = as_rows(frame)
    header, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in texts)
    opening = rf"\begin{{tabular}}{{{'r' * len(texts[0])}}}"
    lines = [r"% Needs \usepackage{booktabs}", opening, r"\toprule", header, r"\midrule", *rows]
    width = sum(2 + max(map(len, column)) for column in zip(*texts, strict=True))
    below = [
        rf"\multicolumn{{{len(texts[0])}}}{{l}}{{\footnotesize {escaped(line)}}} \\"
        for note in notes
        for line in textwrap.wrap(note, max(width, 40))
    ]
    return "\n".join([*lines, r"\bottomrule", *below, r"\end{tabular}", ""])


def as_html(frame: pd.DataFrame, most: int | None = None) -> str:
    def line(texts: list[str], tag: str) -> str:
        escaped = (html.escape(text).replace(" ± ", "&nbsp;±&nbsp;") for text in texts)
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in escaped) + "</tr>"

    header, *rows = as_rows(frame)
    body = "".join(line(row, "td") for row in rows[:most])
    return f"<table><thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>"
