"""Players and links as a reader finds them, within limits, and then as a Network."""

import re
from array import array
from collections.abc import Hashable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...network import Network
from ...text.errors import InputError, quoted

MAX_LABEL = 500
WHOLE = re.compile(r"[+-]?\d{1,30}(?:\.0*)?|\d(?:\.\d{1,30})?[eE]\+\d\d", re.ASCII)


class _Numbering(dict[Hashable, int]):
    """Gives each new label the next number."""

    def __init__(self, most: int) -> None:
        self.most = most

    def __missing__(self, label: Hashable) -> int:
        if len(self) >= self.most:
            raise InputError(f"the network is past the limit of {self.most:,} players.")
        self[checked(label)] = number = len(self)
        return number


class Links:
    def __init__(self, max_players: int, max_links: int) -> None:
        self.max_players, self.max_links = max_players, max_links
        self.numbers = _Numbering(max_players)
        self.player = self.numbers.__getitem__
        self.ends = array("i")
        self.labels: Sequence[Any] | None = None  # by number, if not the keys of `numbers`
        self.dropped: dict[str, None] = {}
        self.doubts: dict[str, str] = {}  # a sentence on the first of each kind
        self.names: dict[int, str] = {}  # by number: what a file calls the players beside their ids
        self.taken_as = ""  # the format, in words
        self.first_link: list[int] = []  # its players in the finished network
        self.remark = ""  # stated, but no cause for a note
        self.announced = 0  # entries that are on their way, but not in `ends`

    def __len__(self) -> int:
        return len(self.ends) // 2

    def expect(self, players: int, links: int) -> None:
        """Refuse what a header announces, before any of it is read."""
        limits = (players, self.max_players, "players"), (links, self.max_links, "links")
        for count, most, what in limits:
            if count > most:
                raise InputError(f"a network of {count:,} {what} is past the limit of {most:,}.")

    def add(self, one: Hashable, other: Hashable) -> None:
        self.join(self.player(one), self.player(other))

    def players(self, labels: list[str], whole: bool) -> NDArray[np.intc]:
        """Their numbers. Small whole labels are looked up in an array: many times quicker."""
        if whole:
            given = np.fromstring(" ".join(labels), np.int64, sep=" ")
            if given.max() < len(self._of_whole):
                new = np.unique(given[self._of_whole[given] == 0])
                self._of_whole[new] = [self.player(str(label)) + 1 for label in new.tolist()]
                return self._of_whole[given] - 1
        return np.fromiter(map(self.player, labels), np.intc)

    @cached_property
    def _of_whole(self) -> NDArray[np.intc]:
        return np.zeros(4 * self.max_players, np.intc)  # each number plus 1, so that 0 is unseen

    def join(self, one: int, other: int) -> None:
        self._make_room(1)
        self.ends.append(one)
        self.ends.append(other)

    def join_all(self, ones: NDArray[Any], others: NDArray[Any]) -> None:
        self._make_room(len(ones))
        self.ends.frombytes(np.column_stack([ones, others]).astype(np.intc).tobytes())

    def join_matrix(self, rows: NDArray[Any], columns: NDArray[Any], two_mode: bool) -> None:
        """A matrix has each link on both sides of its diagonal, and that is no repeat."""
        size = np.int64(self.max_players)
        mirrored = np.isin(columns * size + rows, rows * size + columns)
        if not (two_mode or mirrored.all()):
            self.drop("direction")
        once = ~mirrored | (rows <= columns)
        self.join_all(rows[once], columns[once])

    def leave_out(self, numbers: set[int]) -> None:
        """Forget these nodes, which have no links and turned out not to be players."""
        kept = {key: number for key, number in self.numbers.items() if number not in numbers}
        places = np.zeros(len(self.numbers), np.intc)
        places[list(kept.values())] = range(len(kept))
        self.ends = array("i", places[np.frombuffer(self.ends, np.intc)].tobytes())
        self.names = {int(places[n]): name for n, name in self.names.items() if n not in numbers}
        self.numbers.clear()
        self.numbers.update((key, at) for at, key in enumerate(kept))

    def drop(self, what: str) -> None:
        self.dropped[what] = None

    def weigh(self, weight: Any) -> None:
        """Weights that are all 1 say nothing, so nothing is lost with them."""
        if "weights" not in self.dropped and not re.fullmatch(r"1(\.0*)?", str(weight).strip()):
            self.drop("weights")

    def go_by_names(self) -> None:
        """Use the names in place of a file's ids, if each player has one of its own."""
        if len(set(self.names.values()) - {""}) == len(self.labels or self.numbers):
            self.labels = [self.names[number] for number in range(len(self.names))]
            self.names = {}

    def network(self, name: str) -> Network:
        if not self.ends:
            raise InputError("the network has no links.")
        given = list(self.numbers) if self.labels is None else self.labels
        self.numbers.clear()
        labels, places = _in_order(given)
        ends = places[np.frombuffer(self.ends, np.intc)]
        self.ends = array("i")
        network = Network.from_links(name, len(labels), ends, labels)
        if any(text and text != str(given[number]) for number, text in self.names.items()):
            by_place = {int(places[number]): text for number, text in self.names.items()}
            network.names = [by_place.get(place, "") for place in range(len(labels))]
        first = 2 * int(np.argmax(ends[::2] != ends[1::2]))  # that is no self-loop
        self.first_link = ends[first : first + 2].tolist()
        return network

    def _make_room(self, links: int) -> None:
        if len(self) + links > self.max_links:
            raise InputError(f"the network is past the limit of {self.max_links:,} links.")


def checked(label: Any) -> Any:
    if isinstance(label, str) and len(label) > MAX_LABEL:
        raise InputError(f"the name {quoted(label)} is past the limit of {MAX_LABEL} characters.")
    return label


def _in_order(labels: Sequence[Any]) -> tuple[Sequence[Any], NDArray[np.int32]]:
    """The labels sorted, and the place among them of each that was given."""
    if isinstance(labels, range):
        return labels, np.arange(len(labels), dtype=np.int32)
    texts = [_text(label) for label in labels]
    keys: list[Any] = texts
    if all(map(WHOLE.fullmatch, texts)) and None not in (wholes := list(map(_whole, texts))):
        keys = wholes
        if any(re.match(r"[+-]?0\d|\+", text) for text in texts):  # 007 is a name, and not 7
            keys = list(zip(wholes, texts, strict=True))
        elif all(isinstance(label, str) for label in labels):
            labels = wholes
            if len(distinct := set(wholes)) < len(set(texts)):  # 7 and 7.0
                ordered = sorted(distinct)  # type: ignore[type-var]
                place = {whole: at for at, whole in enumerate(ordered)}
                return ordered, np.array([place[whole] for whole in wholes], np.int32)
    order = sorted(range(len(keys)), key=keys.__getitem__)
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order))
    return [labels[at] for at in order], places


def _whole(text: str) -> int | None:
    """NumPy writes 7 as 7.000e+00, and R writes 100000 as 1e+05."""
    if text.isdigit():
        return int(text)
    number = Decimal(text)
    return int(number) if number == int(number) else None


def _text(label: Any) -> str:
    """The same in every process. Objects with no text of their own tie, and keep their order."""
    if isinstance(label, str):
        return label
    if isinstance(label, frozenset):
        return str(sorted(map(_text, label)))
    return re.sub(r" at 0x[0-9a-fA-F]+", "", str(label))
