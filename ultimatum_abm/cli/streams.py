"""Printing θ, μ and users' names wherever the output goes."""

import codecs
import io
import os
import sys

_SPELT = {"θ": "theta", "μ": "mu", "×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "…": "...", "–": "-"}


def prepare_streams() -> None:
    """Pipes and files get UTF-8, as our other files do. Windows would give them a code page."""
    codecs.register_error("spelt", _spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="spelt")


def _spelt(error: UnicodeError) -> tuple[str, int]:
    """What the encoding lacks is spelt out, or else escaped."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    return _SPELT.get(sign, ascii(sign)[1:-1]), error.start + 1
