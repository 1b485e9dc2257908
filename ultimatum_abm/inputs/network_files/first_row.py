"""A first row that passes for a link, but may be counts or a header. Only the rest can tell."""

import numpy as np

from ...text.errors import InputError, quoted
from .choice import Choice
from .edge_layout import Layout
from .headers import is_spelt_unlike
from .links import Links
from .rows import Sample, is_count


class FirstRow:
    """Of a list that has no header. Either method is asked once the other rows are in `links`."""

    def __init__(self, sample: Sample, layout: Layout, choice: Choice) -> None:
        self.line, self.layout, self.choice = sample.line_of(0), layout, choice
        self.ends = [cell for at, cell in enumerate(sample.rows[0]) if at in layout.columns]
        self.counts = _as_counts(sample)  # if so, the row is kept out of `links` until then

    def are_counts(self, links: Links) -> bool:
        """Refuses if they may be and may not, unless the user has chosen the columns."""
        players, count = self.counts or (0, 0)
        strangers = not any(end in links.numbers for end in self.ends)
        found, listed = len(links.numbers), len(links)
        if found > players or not all(str(label).isdigit() for label in links.numbers):
            return False
        # As a link, the row would bring in a player whose number is far past the others.
        stands_out = count > players + 1
        if listed == count > players and (strangers or stands_out):
            links.remark = f"Line {self.layout.first_line} counts the players and links."
            if found < players:
                links.doubts["short"] = (
                    f"The file announces {players:,} players, but lists {found:,}."
                )
            return True
        both_ways = listed == 2 * count or count == 2 * listed
        agrees = listed == count > 1 and 2 * count >= players  # enough links to reach everyone
        nearly = stands_out and (both_ways or found == players)
        if (agrees or nearly) and not self.choice.names:
            raise InputError(
                f"the first row, {quoted(self.line)}, may count the players and links; {listed:,} "
                "links follow it. If it holds those counts, put # before it. If it is a link, "
                f"{self.choice.advice(self.layout.columns, self.layout.width, False)}"
            )
        return False

    def check_for_header(self, links: Links) -> None:
        """Two players who never come again, where others do, may be the names of the columns."""
        choice, layout = self.choice, self.layout
        as_pandas = self.ends == ["0", "1"] and layout.dialect.separator == ","
        if len(links) < 3 or (layout.numbered and not as_pandas):
            return
        come_again = np.frombuffer(links.ends, np.intc)[2:].min() < 2
        if come_again or len(links.numbers) == len(links.ends):
            return
        if_header = "If it names the columns, write source and target there"
        by_name = choice.file and not as_pandas
        if_header += f", or {choice.to_add(','.join(self.ends))}." if by_name else "."
        others = set(map(str, links.numbers)) - set(self.ends)
        if not choice.names and is_spelt_unlike(self.ends, others):
            raise InputError(
                f"the first row, {quoted(self.line)}, is unlike the others. {if_header} "
                f"If it is a link, {choice.advice(layout.columns, layout.width, False)}"
            )
        links.doubts["header"] = (
            f"Line {layout.first_line} was read as a link, but its two players have no other "
            "link. " + if_header
        )


def _as_counts(sample: Sample) -> tuple[int, int] | None:
    """The numbers of players and of links, if the first row can be `n m` or `n n m`."""
    first, *below = sample.rows
    if not below or not all(map(is_count, first)):
        return None
    if len(first) == 2 or (len(first) == 3 and first[0] == first[1]):
        players, links = int(first[0]), int(first[-1])
        ends = [cell for row in below for cell in row[:2]]
        if all(is_count(end) and int(end) <= players for end in ends):
            return players, links
    return None
