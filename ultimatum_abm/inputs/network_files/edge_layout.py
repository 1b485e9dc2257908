"""Where an edge list's links start, and which two columns hold their ends."""

from dataclasses import dataclass, field
from itertools import pairwise

from ...text.errors import InputError, quoted
from .choice import Choice, Pair
from .ends import Columns
from .headers import are_twins, header_by_contrast, heads_an_index, named_ends, names_a_time, wholes
from .other_formats import refuse_by_rows
from .rows import MOST_TITLES, Dialect, Rows, Sample, words_of
from .table_layout import table_in_doubt

_FOR_HEADER = 200  # rows


@dataclass
class Layout:
    dialect: Dialect
    first_line: int = 1  # below any titles and header
    header: list[str] | None = None
    names: list[str] = field(default_factory=list)  # of the columns, from the header or a comment
    columns: Pair = (0, 1)
    width: int = 2
    named: bool = False  # the file or the user says which columns hold the ends
    has_titles: bool = False  # or a header whose names we do not know
    numbered: bool = False  # players go by numbers
    doubt: str = ""

    def columns_in_words(self, columns: Pair) -> str:
        if max(columns) < len(self.names):
            return " and ".join(quoted(self.names[at]) for at in columns)
        return " and ".join(str(at + 1) for at in columns)


def find_layout(sample: Sample, choice: Choice) -> Layout:
    layout = Layout(sample.dialect)
    if not sample.rows:
        return layout
    start = _take_header(layout, sample, choice)
    if not (layout.named or choice.names):
        refuse_by_rows(sample, start)
    layout.first_line = sample.numbers[start - 1] + 1 if start else sample.numbers[0]
    below = [row for row in sample.rows[start:] if row != layout.header]
    _take_width(layout, sample, below[:_FOR_HEADER])
    if not layout.header and len(comment := sample.comment_above()) == layout.width:
        layout.names = comment if _names_columns(comment, choice) else []
    if choice.names:
        _take_choice(layout, sample, choice, start)
    elif below:
        _weigh_columns(layout, sample, choice, below, start)
    below = below[:_FOR_HEADER]
    layout.numbered = 2 * sum(wholes(row, layout.columns) == 2 for row in below) > len(below)
    return layout


def _take_header(layout: Layout, sample: Sample, choice: Choice) -> int:
    """How many rows lie above the links."""
    rows = sample.rows[:_FOR_HEADER]
    if found := _named_header(rows, choice):
        place, header, columns, layout.named = found
    else:
        margin = min(next((at for at, cell in enumerate(row) if cell), 0) for row in rows)
        layout.columns = columns = margin, margin + 1
        if (contrasting := header_by_contrast([row[margin:] for row in rows])) is None:
            return 0
        place, header = contrasting, rows[contrasting]
    below = [row for row in rows[place + 1 :] if row != header]
    ends = choice.numbers or columns
    players = {row[at] for row in below for at in ends if 0 <= at < len(row)}
    above = (row[at] for row in rows[: place + 1] for at in ends if 0 <= at < len(row))
    recurs = any(name in players and not name.isdigit() for name in above)
    certain = found and not place and header[columns[0]].lower() in ("source", "from")
    if recurs and not certain and not choice.among(header):
        layout.named = False
        return 0  # they are links after all
    layout.columns, layout.has_titles = columns, place > 0 or recurs or not found
    if found or (below and len(header) == len(below[0])):
        layout.header = layout.names = list(header)
    return place + 1


def _named_header(rows: Rows, choice: Choice) -> tuple[int, list[str], Pair, bool] | None:
    """Its place, its cells, the columns of the ends, and whether it calls them so."""
    headers = [_as_typed(row, len(rows[-1])) for row in rows[:MOST_TITLES]]
    for place, header in enumerate(headers if not choice.numbers else ()):
        if columns := choice.among(header):
            return place, header, columns, True
    for place, header in enumerate(headers):
        if columns := named_ends(header, rows[place + 1 :]):
            return place, header, columns, True
        if heads_an_index(header, rows[place + 1 :]):
            return place, header, (1, 2), False
        if wholes(header, (0, 1)) == 2:
            break
    return None


def _as_typed(row: list[str], width: int) -> list[str]:
    """Headings that were added by hand may have spaces between them, where the rows have tabs."""
    words = words_of(row)
    return words if len(words) == width and {"source", "target"} <= set(words) else row


def _names_columns(comment: list[str], choice: Choice) -> bool:
    """Most comments are prose, and may have as many words as there are columns by chance."""
    twins = any(are_twins(*pair) for pair in pairwise(comment))
    return bool(twins or choice.among(comment) or named_ends(comment, []))


def _take_width(layout: Layout, sample: Sample, below: Rows) -> None:
    layout.width = len(layout.header or (below[0] if below else "ab"))
    if layout.header and below and all(len(row) == layout.width + 1 for row in below):
        lines = map(sample.line_of, range(len(below)))
        if all(line.startswith('"') for line in lines):  # R's row names have no heading
            layout.header.insert(0, "")
            layout.columns = layout.columns[0] + 1, layout.columns[1] + 1
        layout.width += 1


def _take_choice(layout: Layout, sample: Sample, choice: Choice, start: int) -> None:
    first = max(0, start - 1)
    if not (columns := choice.numbers or choice.among(layout.names)):
        raise choice.not_found(layout.names or sample.rows[first], sample.line_of(first))
    if columns[0] == columns[1] or not all(0 <= at < layout.width for at in columns):
        raise InputError(
            f"choose two different columns from 1 to {layout.width}, not {quoted(choice.text)}. "
            f"The first row is {quoted(sample.line_of(first))}."
        )
    layout.columns, layout.named = columns, True


def _weigh_columns(layout: Layout, sample: Sample, choice: Choice, below: Rows, start: int) -> None:
    """Keep the columns found so far, unless there is as much evidence for two others."""
    cells = Columns([row for row in below if len(row) > 2], layout.columns[0])
    if layout.names and not (layout.header or _take_comment(layout, cells)):
        layout.names = []  # it was prose
    usual, names = layout.columns, layout.names
    ends = cells.ends(usual)
    if not layout.named and len(below) > 2 and ends and ends.players == {0, 1} and ends.have_loops:
        raise table_in_doubt(sample.line_of(0), choice.advice(usual, layout.width, bool(start)))
    following = usual[1], usual[1] + 1
    rival = _named_rival(names, usual, cells) if layout.named else _rival(names, usual, cells)
    if not layout.named and rival == following and _twins(names, rival):
        layout.columns, layout.named = rival, True
    elif rival:
        raise InputError(
            "it is not clear which two columns hold the players. The first row is "
            f"{quoted(sample.line_of(start))}. If they are columns "
            f"{layout.columns_in_words(rival)}, "
            f"{choice.advice(rival, layout.width, bool(layout.header))} You can choose any other "
            f"two columns in the same way.{_other_causes(layout, below)}"
        )
    elif not (layout.named or _twins(names, usual)) and (weakness := cells.weakness()):
        layout.doubt = (
            f"These two columns {weakness}. If the links are in other columns, such as "
            f"{layout.columns_in_words(following)}, "
            f"{choice.advice(following, layout.width, bool(layout.header))}"
        )


def _take_comment(layout: Layout, cells: Columns) -> bool:
    """Take the ends that a comment names. False if the cells speak against them."""
    if ends := named_ends(layout.names, []):
        if cells.sharing(ends) < cells.sharing(layout.columns):
            return False
        layout.columns, layout.named = ends, True
    return True


def _rival(names: list[str], usual: Pair, cells: Columns) -> Pair | None:
    following = usual[1], usual[1] + 1
    if _twins(names, usual) and not cells.are_measures(usual):
        return None
    after_a_time = len(names) > following[1] and names_a_time(names[usual[0]])
    if after_a_time and (
        _twins(names, following) or cells.sharing(following) >= cells.sharing(usual)
    ):
        return following
    return cells.rival()


def _named_rival(names: list[str], named: Pair, cells: Columns) -> Pair | None:
    """From and to, or start and end, can also be when a link lasted."""
    if named[0] < 2 or names[named[0]].lower() == "source":
        return None
    also_named = _twins(names, (0, 1)) and cells.sharing((0, 1)) > cells.sharing(named)
    return (0, 1) if also_named or cells.are_measures(named) else None


def _twins(names: list[str], columns: Pair) -> bool:
    return max(columns) < len(names) and are_twins(*(names[at] for at in columns))


def _other_causes(layout: Layout, below: Rows) -> str:
    words = [not cell[:1].isdigit() for cell in below[0]]
    if layout.dialect.separator == " " and sum(words) > 2:
        return " A name with a space in it needs quotes."
    if not any(words[1:]) and (layout.header or len(below) == layout.width):
        return " A matrix needs names across the top and down the side, and 0 for no link."
    return ""
