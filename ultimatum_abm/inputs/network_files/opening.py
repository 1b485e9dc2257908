"""A network's file as a stream of text: unpacked, decoded, and held to a size."""

import bz2
import codecs
import csv
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any

from ...text import decoding, sheets
from ...text.errors import InputError, quoted
from ...text.saving import is_clutter
from .links import Links

CHUNK = 2**18
MAX_LINE = 10**6
# A small archive can unpack to terabytes, so the limit grows only with the players and links found.
_FREE_BYTES, _BYTES_AN_ENTRY, _MEAN_BYTES_A_LINK = 8 * 10**6, 4000, 200
_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"\xfd7zXZ": lzma}
_PACKERS |= {b"BZh%d" % level: bz2 for level in range(1, 10)}
_NETWORK_NAME = re.compile(r"^out\.|\.(edges|edgelist|gexf|gml|graphml|mtx|net)$|edges\.\w+$", re.I)
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)


class Text:
    """Read once, by `chunks`, `blocks` or `lines`. A reader keeps `line` at what it is reading."""

    def __init__(self, stream: Any, name: str, links: Links) -> None:
        self.suffix = PurePosixPath(re.sub(r"\.(gz|bz2|xz)$", "", name.lower())).suffix
        self.line = 0
        self._stream, self._links = stream, links
        data = more = stream.read(CHUNK)
        while len(more) == CHUNK and len(data) < 4 * MAX_LINE and _few_lines(data):
            data += (more := stream.read(CHUNK))
        self.is_short = len(more) < CHUNK  # so `head` is all of it
        self._encoding = decoding.marked_encoding(data) or _declared_encoding(data)
        self._decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(self._encoding)("surrogateescape"), translate=True
        )
        self.head = self._decode(data).lstrip("\ufeff")

    def chunks(self) -> Iterator[str]:
        yield self.head
        while data := self._stream.read(CHUNK):
            yield self._decode(data)
        yield self._decode(b"")

    def blocks(self) -> Iterator[str]:
        """Whole lines, each with its end. `line` is the first of them."""
        rest, number = "", 1
        for chunk in self.chunks():
            self.line = number
            block, end, rest = (rest + chunk).rpartition("\n")
            if len(rest) > MAX_LINE:
                raise InputError(f"a line is past the limit of {MAX_LINE:,} characters.")
            if end:
                yield block + end
                number += block.count("\n") + 1
        if rest := rest.rstrip("\x1a"):
            self.line = number
            yield rest + "\n"
        self.line = 0

    def lines(self, block: str | None = None) -> Iterator[str]:
        """Those that are not blank, of one block or of all."""
        for part in self.blocks() if block is None else [block]:
            for number, line in enumerate(part.split("\n") if part.strip() else (), self.line):
                if line.strip():
                    self.line = number
                    yield line

    def _decode(self, data: bytes) -> str:
        try:
            text = self._decoder.decode(data, final=not data)
        except UnicodeError:
            raise InputError(
                f"part of it is not valid {self._encoding}. Save it as UTF-8."
            ) from None
        if "\0" in text:
            raise InputError("this is not a text file. Save it as an edge list or GraphML.")
        if not text.isascii() and (western := decoding.as_western(text)) != text:
            self._links.doubts["encoding"] = decoding.GUESSED
            return western
        return text


class _Metered:
    def __init__(self, stream: Any, links: Links) -> None:
        self._stream, self._links, self._count = stream, links, 0

    def read(self, size: int) -> bytes:
        links = self._links
        self._count += len(data := self._stream.read(size))
        entries = len(links) + len(links.numbers) + links.announced
        most = _FREE_BYTES + min(entries * _BYTES_AN_ENTRY, links.max_links * _MEAN_BYTES_A_LINK)
        if self._count > most:
            raise InputError(
                f"it is past the limit of {most:,} bytes for the {entries:,} players and links "
                "found so far. Unpack it, or save it without the other data."
            )
        return data


@contextmanager
def opened(path: Path, name: str, links: Links) -> Iterator[Text]:
    """The file's text. An `InputError` that is raised while it is open gets the line's number."""
    sheets.check_is_file(path)
    text = None
    with ExitStack() as stack:
        file = stack.enter_context(path.open("rb"))
        try:
            text = Text(*_unpacked(file, path, name, links, stack), links)
            yield text
        except InputError as error:
            raise InputError(
                f"line {text.line}: {error}" if text and text.line else error
            ) from None
        except _DAMAGE as error:
            raise InputError(f"it is damaged or cut short ({error}).") from None


def _unpacked(
    file: IO[bytes], path: Path, name: str, links: Links, stack: ExitStack
) -> tuple[Any, str]:
    """The network's bytes, and the name that they go by."""
    magic = file.read(8)
    file.seek(0)
    if magic.startswith(b"PK\x03\x04"):
        archive = stack.enter_context(zipfile.ZipFile(file))
        if "xl/workbook.xml" in archive.namelist():
            return _sheet_as_csv(path, links), "sheet.csv"
        name = _the_network_among([e.filename for e in archive.infolist() if not e.is_dir()])
        try:
            return _Metered(stack.enter_context(archive.open(name)), links), name
        except RuntimeError as error:  # a password, or an unknown method
            raise InputError(f"it cannot be unpacked ({error}).") from None
    for start, packer in _PACKERS.items():
        if magic.startswith(start):
            file = stack.enter_context(packer.open(file))
    is_tar = file.read(262)[257:] == b"ustar"
    file.seek(0)
    metered: Any = _Metered(file, links)
    if not is_tar:
        return metered, name
    tar = stack.enter_context(tarfile.open(fileobj=metered, mode="r|"))  # noqa: SIM115
    for member in tar:
        inner = PurePosixPath(member.name).name
        if member.isreg() and not member.issparse() and _is_network(inner):
            links.doubts["archive"] = f"The file {quoted(inner)} in the archive was read."
            return tar.extractfile(member), inner
    raise InputError(
        "it is not clear which file in this archive is the network. Unpack it, and give the "
        "network's file."
    )


def _is_network(name: str) -> bool:
    return not is_clutter(name) and bool(_NETWORK_NAME.search(name))


def _the_network_among(names: list[str]) -> str:
    files = [name for name in names if not is_clutter(PurePosixPath(name).name)]
    likely = [name for name in files if _is_network(PurePosixPath(name).name)] or files
    if len(likely) != 1:
        raise InputError(
            f"the archive holds {quoted(likely)}. Unpack it, and give the network's file."
        )
    return likely[0]


def _sheet_as_csv(path: Path, links: Links) -> IO[bytes]:
    most = min(sheets.MAX_BYTES, 10**5 + 40 * links.max_links)
    sheets.check_is_file(path, most)
    filled = {
        title.lower(): rows
        for title, rows in sheets.read_workbook(path, most).items()
        if sum(len(row) - row.count(None) > 1 for row in rows) > 1
    }
    if len(filled) > 1 and "edges" not in filled:
        raise InputError("it has several sheets. Rename the sheet with the links to 'edges'.")
    text = io.StringIO()
    csv.writer(text).writerows(filled.get("edges") or next(iter(filled.values()), []))
    return io.BytesIO(text.getvalue().encode())


def _few_lines(data: bytes) -> bool:
    """A large matrix has long rows, and it takes several to know it for one."""
    return max(data.count(b"\n"), data.count(b"\r")) < 8


def _declared_encoding(data: bytes) -> str:
    found = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", data)
    name = found[1].decode() if found else "utf-8"
    try:
        return name if b"<?xml".decode(name, "replace") == "<?xml" else "utf-8"
    except (LookupError, UnicodeError):
        raise InputError(f"its encoding, {quoted(name)}, is unknown. Save it as UTF-8.") from None
