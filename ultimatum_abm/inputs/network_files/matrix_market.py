"""Matrix Market: an adjacency matrix. We check the header, and SciPy reads the entries."""

import io
import re

import numpy as np

from ...text.errors import InputError, quoted
from .links import Links
from .opening import Text

_BANNER = re.compile(
    r"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)\b"
)
_SIZES = re.compile(r"(\d{1,30})\s+(\d{1,30})(?:\s+(\d{1,30}))?", re.ASCII)


def read_matrix_market(text: Text, links: Links) -> None:
    from scipy.io import mmread

    if not (banner := _BANNER.match(text.head.lstrip().lower())):
        text.line = 1
        raise InputError("expected a line such as %%MatrixMarket matrix coordinate real general.")
    links.taken_as = "Matrix Market"
    form, field, symmetry = banner.groups()
    sparse = form == "coordinate"
    # SciPy would mirror a symmetric matrix, and each link would seem to be repeated.
    kind = f"{form} {'real' if field == 'integer' else field} {'general' if sparse else symmetry}"
    clean, players, above = _checked(text, links, f"%%MatrixMarket matrix {kind}\n", sparse)
    try:
        matrix = mmread(clean, spmatrix=False)
    except (ValueError, OverflowError) as error:
        found = re.match(r"Line (\d+): (.*)", str(error))
        text.line = int(found[1]) + above - 2 if found else above
        cause = found[2] if found else "the file has fewer entries than this line announces."
        raise InputError(cause[:1].lower() + cause[1:]) from None
    if sparse:
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        rows, columns = np.nonzero(matrix if symmetry == "general" else np.tril(matrix))
        values = matrix[rows, columns]
    linked = values != 0
    links.join_all(rows[linked], columns[linked])
    links.labels = range(1, players + 1)
    if (values[linked] != 1).any():
        links.drop("weights")
    if not linked.all():
        links.drop("entries that are 0")
    if symmetry == "general" and not _is_symmetric(rows[linked], columns[linked], players):
        links.drop("direction")


def _checked(text: Text, links: Links, banner: str, sparse: bool) -> tuple[io.BytesIO, int, int]:
    """The file as SciPy wants it, the number of players, and the line that gave that number."""
    clean = io.BytesIO()
    players = above = entries = 0
    for block in text.blocks():
        if not above:
            if not (first := re.search(r"(?m)^[ \t]*[^%\s].*\n", block)):
                continue
            above = text.line = text.line + block.count("\n", 0, first.start())
            players, entries = _sizes(first[0].strip(), sparse)
            links.expect(players, entries)
            clean.write(f"{banner}{players} {players} {entries if sparse else ''}\n".encode())
            block = block[first.end() :]
        links.announced = min(entries, links.announced + block.count("\n"))
        if clean.tell() > 100 * (entries + 10_000):
            raise InputError(
                f"the file is much too long for the {entries:,} entries that it announces."
            )
        clean.write(
            re.sub(r"(?m)^[ \t]*%.*", "", block).encode() if "%" in block else block.encode()
        )
    if not above:
        raise InputError("the line with the matrix's size is missing.")
    clean.seek(0)
    return clean, players, above


def _sizes(line: str, sparse: bool) -> tuple[int, int]:
    sizes = _SIZES.fullmatch(line)
    if not sizes or sparse != bool(sizes[3]) or not int(sizes[1]):
        raise InputError(f"expected the numbers of rows, columns and entries, not {quoted(line)}.")
    rows, columns = int(sizes[1]), int(sizes[2])
    if rows != columns:
        raise InputError(f"a network's matrix must be square, not {rows:,} × {columns:,}.")
    return rows, int(sizes[3]) if sparse else rows * rows


def _is_symmetric(rows: np.ndarray, columns: np.ndarray, players: int) -> bool:
    there, back = (
        np.sort(a.astype(np.int64) * players + b) for a, b in ((rows, columns), (columns, rows))
    )
    return np.array_equal(there, back)
