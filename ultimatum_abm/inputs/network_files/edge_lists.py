"""A link a line: SNAP, KONECT, Gephi's CSV, and what networkx, pandas, NumPy and R write."""

import re
from collections.abc import Iterable
from typing import Any

from ...text.errors import InputError, quoted
from ...text.parsing import plain
from ...text.sheets import FAILED, MISSING
from .choice import Choice
from .edge_layout import Layout, find_layout
from .first_row import FirstRow
from .links import WHOLE, Links
from .opening import Text
from .rows import COMMENT, MOST_LIST_COLUMNS, NUMBER, Sample

_NO_LOSS = ("", "undirected")


def read_edge_list(text: Text, links: Links, sample: Sample, choice: Choice) -> None:
    layout = find_layout(sample, choice)
    starts_with_links = sample.numbers[:1] == [layout.first_line] and not layout.names
    first = FirstRow(sample, layout, choice) if starts_with_links else None
    if first and first.counts:
        layout.width = len(sample.rows[1])
    reader = _Reader(text, links, layout, first)
    for block in text.blocks():
        if not reader.take_at_once(block):
            for line in text.lines(block):
                reader.take(line)
    reader.finish()


def _look_alikes(labels: Iterable[Any]) -> tuple[str, ...]:
    """Two names that were probably meant as one, such as Ann and ann."""
    seen: dict[str, str] = {}
    for label in labels:
        if not (label.isascii() and label.isdigit()):
            folded = (label if label.isascii() else plain(label)).casefold()
            if len(folded) > 2 and seen.setdefault(folded, label) != label:
                return seen[folded], label
    return ()


class _Reader:
    def __init__(self, text: Text, links: Links, layout: Layout, first: FirstRow | None) -> None:
        self.text, self.links, self.layout, self.first = text, links, layout, first
        self.separator = separator = layout.dialect.separator
        self.extras = [at for at in range(layout.width) if at not in layout.columns]
        self.preamble = "\n".join(re.findall(r"(?m)^[#%].*", text.head[:5000])).lower()
        # In KONECT's bipartite files each column counts from 1, and means other players.
        self.two_sides = bool(re.match(r"% ?bip\b", self.preamble))
        if re.search(r"^% ?asym\b|^# directed graph", self.preamble, re.MULTILINE):
            links.drop("direction")
        gap = r"[ \t]++" if separator == " " else re.escape(separator)
        cell = rf'[^\s"#%/{{{re.escape(separator)}{"," * layout.dialect.commas_too}]++'
        end = r"(?:[1-9][0-9]{0,17}+|0)" if layout.numbered else cell
        row = gap.join(end if at in layout.columns else cell for at in range(layout.width))
        self.regular = re.compile(rf"(?:{row} *+\n)++")

    def take_at_once(self, block: str) -> bool:
        """The quick way, for a block of plain lines that all look alike."""
        layout, links = self.layout, self.links
        if self.text.line <= layout.first_line or self.two_sides or layout.width < 2:
            return False
        if not self.regular.fullmatch(block) or (layout.header or ["\0"])[-1] + "\n" in block:
            return False
        cells = block.replace(self.separator, " ").split()
        columns = [cells[at :: layout.width] for at in range(layout.width)]
        try:
            links.join_all(*(links.players(columns[at], layout.numbered) for at in layout.columns))
        except InputError:
            return False  # the slow way names the line
        for at in self.extras:
            for cell in set(columns[at]):
                self._drop(at, cell)
        return True

    def take(self, line: str) -> None:
        layout = self.layout
        cells, attributes = layout.dialect.split(line.lstrip("\ufeff"))
        if line.lstrip().startswith(COMMENT) and self._is_comment(cells):
            return
        if self.text.line < layout.first_line or cells == layout.header or not any(cells):
            return
        if self.first and self.first.counts and self.text.line == layout.first_line:
            return  # until `finish`
        self._take_link(line, cells, attributes)

    def _take_link(self, line: str, cells: list[str], attributes: str) -> None:
        layout = self.layout
        one, other = self._ends(line, cells, attributes)
        if self.two_sides:
            one, other = f"left {one}", f"right {other}"
        self.links.add(one, other)
        if len(cells) > 2:
            for at, cell in enumerate(cells):
                if at not in layout.columns:
                    self._drop(at, cell)
        if weight := re.search(r"'weight': ([^,}]*)", attributes) if attributes else None:
            self.links.weigh(weight[1])

    def finish(self) -> None:
        layout, links = self.layout, self.links
        links.taken_as = f"an edge list, from columns {layout.columns_in_words(layout.columns)}"
        if layout.doubt:
            links.doubts["columns"] = layout.doubt
        if layout.has_titles:
            links.remark = f"Links start below line {layout.first_line - 1}."
        if self.first and not self.first.counts:
            self.first.check_for_header(links)
        elif self.first and not self.first.are_counts(links):
            self.text.line, line = layout.first_line, self.first.line
            self._take_link(line, *layout.dialect.split(line))
            self.text.line, links.ends = 0, links.ends[-2:] + links.ends[:-2]
        if alike := _look_alikes(links.numbers):
            links.doubts["alike"] = (
                f"{' and '.join(map(quoted, alike))} were read as different players."
            )
        stated = re.search(r"edges: (\d{1,12})|^% (\d{1,12}) \d+ \d+", self.preamble, re.MULTILINE)
        if stated and (count := int(stated[1] or stated[2])) > len(links):
            links.doubts["short"] = f"The file announces {count:,} links, but lists {len(links):,}."

    def _is_comment(self, cells: list[str]) -> bool:
        """Names can start with # too, as hashtags do."""
        layout = self.layout
        if len(cells) > 1 and FAILED.fullmatch(cells[0]) and cells[0].strip("#"):
            return False
        if layout.numbered or len(cells) != layout.width or not re.match(r"[#%]\w", cells[0]):
            return True
        if layout.header:
            return self.text.line < layout.first_line
        self.links.doubts.setdefault(
            "comment",
            f"Line {self.text.line} was read as a comment, and so was any line like it. If "
            f"{quoted(cells[0])} is a player, put it in quotes.",
        )
        return True

    def _ends(self, line: str, cells: list[str], attributes: str) -> tuple[str, str]:
        layout = self.layout
        first, second = layout.columns
        if cells[-1].endswith("\n"):
            raise InputError(f"a quote is not closed in {quoted(line)}.")
        if len(cells) <= max(first, second) or not (cells[first] and cells[second]):
            raise InputError(f"a link needs two players, but the line is {quoted(line)}.")
        if (len(cells) != layout.width and not self._may_differ(cells)) or (
            attributes and len(cells) > 2
        ):
            expected = 2 if attributes else layout.width
            raise InputError(
                f"{quoted(line)} has {len(cells)} columns, not {expected}. A line holds one link, "
                "and a name with a space or a separator needs quotes. Adjacency lists, which "
                "give a player and all its neighbours on one line, are not supported."
            )
        ends = cells[first], cells[second]
        for end in ends if layout.numbered or "#" in line else ():
            if FAILED.fullmatch(end) or (layout.numbered and end in MISSING):
                raise InputError(f"a link needs two players, but the line is {quoted(line)}.")
            if layout.numbered and not end.isdigit() and not WHOLE.fullmatch(end):
                doubt = f"Most players are numbers, but line {self.text.line} has {quoted(end)}."
                self.links.doubts.setdefault("word", doubt)
        return ends

    def _may_differ(self, cells: list[str]) -> bool:
        """Whether the ends are certain in a line with more or fewer columns than the first."""
        layout = self.layout
        if self.separator != " " and (layout.header or not any(cells[layout.width :])):
            return not any(cells[layout.width :])
        few = max(len(cells), layout.width) <= MOST_LIST_COLUMNS  # KONECT may leave some out
        return few and all(map(NUMBER.fullmatch, cells[2:]))

    def _drop(self, column: int, cell: str) -> None:
        header = self.layout.names
        name = header[column] if column < len(header) else None
        if cell.lower() in _NO_LOSS or name == "":
            return
        if cell.lower() == "directed":
            self.links.drop("direction")
        elif name.lower() == "weight" if name else column == 2 and NUMBER.fullmatch(cell):
            self.links.weigh(cell)
        else:
            self.links.drop(f"the column {quoted(name)}" if name else "further columns")
