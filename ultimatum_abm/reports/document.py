"""A report: one HTML page that needs no other file, and each figure and table on its own."""

import base64
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

import altair as alt
import pandas as pd

from ..charts.captions import captioned
from ..charts.export import to_pdf, to_png, to_svg
from ..text.saving import replacing, write_text
from . import tables

_SUFFIXES = {"figures": ("svg", "png", "pdf"), "tables": ("csv", "md", "tex")}
_FILE = re.compile(r"<code>(figures|tables)/((?:named/)?\w[\w.-]*)</code>")
_UNFOLDED, _MOST_ROWS = 30, 1000  # of a table on the page


class Document:
    """A file has a short name, which scripts rely on. A copy in `named/` adds what it `shows`."""

    def __init__(self, folder: Path, title: str, unfinished: str = "") -> None:
        self.folder, self.title, self.unfinished = folder, title, unfinished
        self.written: set[Path] = set()
        self.parts = [f"<h1>{escape(title)}</h1>"]

    def heading(self, text: str) -> None:
        self.parts.append(f"<h2>{escape(text)}</h2>")

    def text(self, text: str, warning: bool = False) -> None:
        self.parts.append(f"<p{' class=warning' * warning}>{escape(text)}</p>")

    def facts(self, facts: dict[str, str]) -> None:
        pairs = (f"<dt>{escape(name)}</dt><dd>{escape(fact)}</dd>" for name, fact in facts.items())
        self.parts.append(f"<dl>{''.join(pairs)}</dl>")

    def source(self, caption: str, code: str) -> None:
        self.parts.append(_folded(caption, f"<pre><code>{escape(code)}\n</code></pre>"))

    def figure(self, name: str, chart: Any, caption: str = "", shows: str = "") -> None:
        """The caption is drawn within the figure, so that the two cannot be separated."""
        svg = to_svg(captioned(chart, caption) if caption else chart)
        names = self._write("figures", name, shows, [svg.encode(), to_png(svg), to_pdf(svg)])
        source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
        words = escape(" ".join([*_title_in_words(chart), caption]).strip())
        self.parts.append(f'<figure><div><img src="{source}" alt="{words}"></div>{names}</figure>')

    def table(
        self,
        name: str,
        frame: pd.DataFrame,
        caption: str,
        notes: Sequence[str] = (),
        shows: str = "",
        on_page: bool = True,
    ) -> None:
        """The caption and the notes go into the table's files too."""
        below = " ".join([*notes, *[tables.PLUS_MINUS] * tables.has_errors(frame)])
        paragraphs = list(filter(None, [caption, below]))
        texts = (
            tables.as_csv(frame, self.unfinished),
            tables.as_markdown(frame, paragraphs),
            tables.as_latex(frame, paragraphs),
        )
        names = self._write("tables", name, shows, [text.encode() for text in texts])
        if not on_page:
            self.parts.append(f"<div hidden>{names}</div>")  # for the next report to remove
            return
        content = tables.as_html(frame, _MOST_ROWS)
        if len(frame) > _UNFOLDED:
            part = f"the first {_MOST_ROWS:,} of " * (len(frame) > _MOST_ROWS)
            content = _folded(f"Show {part}the {len(frame):,} rows", content)
        self.parts.append(
            f"<figure><figcaption>{escape(caption)}</figcaption><div>{content}</div>"
            f"<p class=note>{escape(below)}</p>{names}</figure>"
        )

    def save(self) -> Path:
        style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
        head = (
            '<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{escape(self.title)}</title><style>{style}</style>"
        )
        page = self.folder / "report.html"
        earlier = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""
        write_text(page, "\n".join([head, "<main>", *self.parts, "</main></html>\n"]))
        # What only an earlier report had would pass for a figure of the present runs.
        for kind, name in _FILE.findall(earlier):
            for path in {self.folder / kind / f"{name}.{end}" for end in _SUFFIXES[kind]}:
                if path not in self.written:
                    path.unlink(missing_ok=True)
        return page

    def _write(self, kind: str, name: str, shows: str, contents: Sequence[bytes]) -> str:
        """Writes a file in each of its forms, and returns its names for the page."""
        names = [f"{kind}/{name}", *[f"{kind}/named/{name}_{shows}"] * bool(shows)]
        for file in names:
            for suffix, content in zip(_SUFFIXES[kind], contents, strict=True):
                path = self.folder / f"{file}.{suffix}"
                path.parent.mkdir(exist_ok=True)
                with replacing(path) as scratch:
                    scratch.write_bytes(content)
                self.written.add(path)
        return f"<p class=note>{' and '.join(f'<code>{file}</code>' for file in names)}</p>"


def _title_in_words(chart: Any) -> list[str]:
    title = chart.title.to_dict() if isinstance(chart.title, alt.Title) else {}
    return [f"{title['text']}.", *title.get("subtitle", ())] if title else []


def _folded(caption: str, content: str) -> str:
    return f"<details><summary>{escape(caption)}</summary>{content}</details>"
