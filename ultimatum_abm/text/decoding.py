"""Bytes as text, in whichever encoding a file was saved."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from .errors import InputError

GUESSED = (
    "The file is not UTF-8, so its letters were read as Western European. If they look wrong, "
    "save the file as UTF-8."
)
# Those that have θ or μ: Western, Greek, Japanese, Chinese twice, Korean and DOS.
_CODE_PAGES = ("cp1252", "cp1253", "cp932", "cp936", "cp950", "cp949", "cp850")
_GAP = re.compile(r"[ \t,;|\r\n]")
_SYMBOL = re.compile(r'(?<![^\s,;|"])[θμµΘΜ](?![^\s,;|"=])')
_WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


def marked_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show it."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # UTF-16 has a NUL beside each separator and line end. A stray NUL makes one at most.
    for encoding in ("utf-16-le", "utf-16-be"):
        if len(_GAP.findall(data[:2000].decode(encoding, "ignore"))) > 1:
            return encoding
    return None


def as_western(text: str) -> str:
    """The bytes that `surrogateescape` could not decode, as letters of Windows-1252."""
    return text.translate(_WESTERN)


def is_unicode(path: Path) -> bool:
    return _as_unicode(path.read_bytes()) is not None


def read_text(path: Path) -> str:
    data = path.read_bytes()
    text = _as_unicode(data)
    if text is None:
        # Nothing marks a code page, so take the one in which a column is called θ or μ.
        readings = (data.decode(page, errors="replace") for page in _CODE_PAGES)
        text = max(readings, key=lambda reading: len(set(_SYMBOL.findall(reading[:20_000]))))
    if "\0" in text:
        raise InputError("this is not a text file. Save it as CSV or xlsx.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _as_unicode(data: bytes) -> str | None:
    with suppress(UnicodeError):
        return data.decode(marked_encoding(data) or "utf-8")
    return None
