"""Which columns of a frame are parameters, and where they have no effect."""

from collections import defaultdict
from contextlib import suppress
from typing import Any

import pandas as pd

from ...game import STRATEGIES
from ...network import NETWORKS
from ...parameters import DEFAULTS, GAME_OR_NETWORK, NAMES, SYMBOLS, Parameters
from ...text.errors import InputError
from ...text.parsing import plain_name, read_decimal, written
from .summary import LENGTHS, MEASURES

RUN_COLUMNS = ("replicate", "seed", "rng", "iteration")  # ours, and those of mesa.batch_run
_NEVER_PARAMETERS = {*MEASURES, *LENGTHS, *RUN_COLUMNS, "replicates", "generation", "paid"}
_NEVER_PARAMETERS |= {"RunId", "Step", "index", "level_0"}
_REMARKS = {"note", "comment", "remark", "name", "label", "description"}


class _Unlimited(str):
    """The word for no budget, which sorts above every amount."""

    def __lt__(self, other: Any) -> bool:
        return isinstance(other, str) and str(self) < other

    def __le__(self, other: Any) -> bool:
        return isinstance(other, str) and str(self) <= other

    def __gt__(self, other: Any) -> bool:
        return not self <= other

    def __ge__(self, other: Any) -> bool:
        return not self < other


UNLIMITED = _Unlimited("none")


def with_parameters(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """A frame with its parameters' columns made uniform, and their names.

    If `attrs` are lost, a column is taken as a user's parameter if it stands among the other
    parameters, or if it is needed to tell rows apart.
    """
    own = [*(frame.attrs.get("own_investor") or ()), *(frame.attrs.get("own_player") or ())]
    games = uniform(frame, "game").unique() if "game" in frame else ()
    shares = {strategy for game in games for strategy in defaults_of(game).strategies}
    spelt = {name: plain_name(str(name)) for name in frame if name not in {*own, *shares}}
    spelt = {name: SYMBOLS.get(plain, plain) for name, plain in spelt.items()}
    frame = frame.rename(columns={a: b for a, b in spelt.items() if b in NAMES and b not in frame})
    frame = frame.rename(columns=str)
    names = [name for name in frame if name in {*NAMES, *own} - shares]
    frame = frame.assign(**{name: uniform(frame, name) for name in names})

    columns = list(frame)
    results = {*_NEVER_PARAMETERS, *STRATEGIES, *names}
    for game in frame.game.unique() if "game" in frame else ():
        results |= set(defaults_of(game).strategies)
    end = next((columns.index(name) for name in ("replicates", "replicate") if name in frame), 0)
    keys = [name for name in (*RUN_COLUMNS, "generation") if name in frame]
    for place, name in enumerate(columns):
        if name in results or name.startswith("Unnamed:"):
            continue
        frame = frame.assign(**{name: uniform(frame, name)})
        repeated = repeats(frame, [*names, *keys]).astype(bool)
        if "fairness" in frame:
            repeated &= ~frame.duplicated([*names, *keys, "fairness"])
        tells_apart = (repeated & ~frame.duplicated([*names, *keys, name])).any()
        if tells_apart or (place < end and plain_name(name).rstrip("s") not in _REMARKS):
            names.append(name)
    return frame, names


def flat(frame: pd.DataFrame) -> pd.DataFrame:
    """A copy with what its index says as columns, the keys of `pd.concat` included."""
    levels = list(frame.index.names)
    if len(levels) > 1 and levels[0] is None:
        frame = frame.rename_axis(levels := ["key", *levels[1:]])
    named = [name for name in levels if name and name not in frame]
    return (frame.reset_index(named) if named else frame).reset_index(drop=True)


def uniform(frame: pd.DataFrame, name: str) -> pd.Series:
    """Plain values. A blank, as joining summaries leaves, is the parameter's default."""
    column = frame[name]
    if column.dtype.kind not in "iufb":
        column = column.astype(object).map(_plain_value).astype(object)
    if name in NAMES and column.isna().any():
        usual: Any = getattr(DEFAULTS, name)
        if name in ("target", "goal") and "game" in frame:
            games = uniform(frame, "game")
            usual = games.map({game: getattr(defaults_of(game), name) for game in games.unique()})
        column = column.astype(object).where(column.notna(), UNLIMITED if usual is None else usual)
    if name in ("budget", "nodes"):
        numbers = {value: read_decimal(value) for value in column.unique()}
        cells = [UNLIMITED if (n := numbers[value]) is None else float(n) for value in column]
        column = pd.Series(cells, column.index, dtype=object)
        return column if UNLIMITED in cells else column.astype(float)
    return column.infer_objects()


def _plain_value(value: Any) -> Any:
    if isinstance(value, list | tuple) and all(isinstance(part, str) for part in value):
        return "+".join(value)
    if isinstance(value, type):
        return value.__name__
    return value if pd.api.types.is_scalar(value) else written(value)


def defaults_of(game: str) -> Parameters:
    """The defaults that go with a game."""
    try:
        return Parameters.read({"game": game})
    except InputError:  # named by its file
        return DEFAULTS


def repeats(frame: pd.DataFrame, names: list[str]) -> pd.Series:
    """For each row, how many before it agree on these columns."""
    if not names:
        return pd.Series(range(len(frame)), frame.index)
    return frame.groupby(names, sort=False, dropna=False).cumcount()


def without_unused_policy(
    frame: pd.DataFrame, own: str | None, own_names: list[str]
) -> pd.DataFrame:
    """Blanks the investor's defaults where the scheme is none, and names a user's investor."""
    if "scheme" not in frame or not (plain := frame.scheme == "none").any():
        return frame
    paying = plain & (frame.cost > 0)
    if own:
        paying = plain
    elif paying.any():
        paying |= plain & (frame[own_names].notna().any(axis=1) if own_names else plain.all())
    frame = frame.assign(scheme=frame.scheme.where(~paying, own or "own investor"))
    for rows, unused in ((plain & ~paying, True), (paying, False)):
        for name in DEFAULTS.unused("scheme").keys() & set(frame):
            values = frame.loc[rows, name]
            if name == "target" and "game" in frame:
                games = frame.game[rows]
                usual = games.map({game: defaults_of(game).target for game in games.unique()})
            else:
                usual = written(None) if name == "budget" else getattr(DEFAULTS, name)
            if (values == usual).all() and (unused or name != "budget"):
                frame[name] = frame[name].where(~rows)
    return frame


def without_unused_conditions(frame: pd.DataFrame) -> pd.DataFrame:
    """Blanks what a row's game or network does not use, such as T in the Ultimatum Game."""
    deciding = [name for name in GAME_OR_NETWORK if name in frame]
    if not {"game", "network"} & set(deciding):
        return frame
    unused: dict[str, list[int]] = defaultdict(list)
    for values, rows in frame.groupby(deciding, sort=False):
        setting = dict(zip(deciding, values, strict=True))
        names = set()
        if setting.get("network", "lattice") not in NETWORKS:  # a user's network has its own size
            del setting["network"]
            names.add("size")
        with suppress(InputError):
            names |= set(Parameters.read(setting).unused(*GAME_OR_NETWORK))
        for name in names & set(frame):
            unused[name] += rows.index.tolist()
    blank = {name: rows for name, rows in unused.items() if frame.loc[rows, name].nunique() == 1}
    return frame.assign(
        **{n: frame[n].where(~frame.index.isin(rows)).infer_objects() for n, rows in blank.items()}
    )
