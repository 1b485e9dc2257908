"""A generation as a picture, with a legend and its number."""

import io
from functools import cached_property
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageDraw, ImageFont

from ..game import Game, Lattice
from ..network import Network
from .export import to_png
from .layout import layout, links_drawn
from .style import colours

# The palette has the strategies at 0 to 3, then greys from black to white.
_BLACK, _GREYS = 4, 32
_WHITE = _BLACK + _GREYS - 1
_LINK, _FEW_LINKS = _WHITE - 5, _WHITE - 14
_LINE = 1 / 20  # of the caption, as a part of the width


class Painter:
    """Draws frames of one run. What they share is worked out once, since a GIF has many."""

    def __init__(self, game: Game, network: Network, least_side: int) -> None:
        self.players, self.background = _places(network, least_side)
        self.side = len(self.players)
        self.line = round(self.side * _LINE)
        self._game = game
        self.font = ImageFont.load_default(self.line * 0.7)
        used = [*colours(game.strategies).values(), "white", "white"][:_BLACK]
        self.palette = [part for colour in used for part in ImageColor.getrgb(colour)]
        self.palette += np.linspace(0, 255, _GREYS).round().astype(int).repeat(3).tolist()

    @cached_property
    def legend(self) -> NDArray[np.uint8]:
        return _legend(self._game, self.side, self.line)

    def picture(self, lattice: Lattice, generation: int) -> Image.Image:
        """Draw the strategies, given as a flat array, above the generation and the legend."""
        heading = Image.new("L", (self.side, round(1.3 * self.line)), 255)
        text, place = f"Generation {generation:,}", (self.line // 3, self.line // 3)
        ImageDraw.Draw(heading).text(place, text, 0, self.font)
        return self._coloured(np.vstack([self._drawing(lattice), _greys(heading), self.legend]))

    def bare_picture(self, lattice: Lattice) -> Image.Image:
        """The same with no words."""
        return self._coloured(self._drawing(lattice))

    def _drawing(self, lattice: Lattice) -> NDArray[np.uint8]:
        return np.where(self.players < 0, self.background, lattice[self.players])

    def _coloured(self, pixels: NDArray[np.uint8]) -> Image.Image:
        picture = Image.fromarray(pixels)
        picture.putpalette(self.palette)
        return picture


def _places(network: Network, least_side: int) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """For each pixel, the player on it or -1; and its colour if there is none."""
    if network.side:
        zoom = -(-least_side // network.side)
        cells = np.arange(network.players, dtype=np.int32).reshape(network.shape)
        return cells.repeat(zoom, 0).repeat(zoom, 1), np.array(_WHITE, np.uint8)
    side = round(1.5 * least_side)  # small dots need more pixels than squares
    dots = layout(network) * side
    players, links = Image.new("I", (side, side), -1), Image.new("L", (side, side), _WHITE)
    pen = ImageDraw.Draw(links)
    for ends in dots[links_drawn(network), :2].reshape(-1, 4).tolist():
        pen.line(ends, *((_FEW_LINKS, 2) if network.links < 500 else (_LINK, 1)))
    pen = ImageDraw.Draw(players)
    for player, (x, y, radius) in enumerate(dots.tolist()):
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), player)
    return np.asarray(players), np.asarray(links)


def _legend(game: Game, width: int, line: int) -> NDArray[np.uint8]:
    """Its words are set as SVG, whose fonts have the letters that users' names may need."""
    entries = [f"{name}: {words}" if words else name for name, words in game.meanings.items()]
    texts = (
        f'<text x="{1.3 * line}" y="{(row + 0.7) * line}">{escape(entry)}</text>'
        for row, entry in enumerate(entries)
    )
    height = round((len(entries) + 0.2) * line)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'font-family="Liberation Sans, sans-serif" font-size="{0.65 * line}">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(texts)}</svg>'
    )
    with Image.open(io.BytesIO(to_png(svg))) as words:
        legend = _greys(words.convert("L").resize((width, height), Image.Resampling.LANCZOS))
    for row in range(len(entries)):
        legend[row * line + line // 8 : (row + 1) * line - line // 8, line // 3 : line] = row
    return legend


def _greys(image: Image.Image) -> NDArray[np.uint8]:
    return np.asarray(image) // np.uint8(256 // _GREYS) + np.uint8(_BLACK)
