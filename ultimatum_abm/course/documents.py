"""The HTML files that `export` writes. Each is self-contained, and can make no request."""

from html import escape
from pathlib import Path

_MARK = '<meta name="generator" content="ultimatum export">'
# The chart library needs 'unsafe-eval' to compile its expressions.
_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)


def document(title: str, style: str, body: str) -> str:
    """A page with this `title`, which is text, a `style` sheet, and a `body` of HTML."""
    return f"""\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
{_MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>
{style}</style>
</head>
<body>
{body}
</body>
</html>
"""


def is_ours(path: Path) -> bool:
    """Whether `document` made this file, so that a new export may replace it."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return _MARK.encode() in file.read(300)
