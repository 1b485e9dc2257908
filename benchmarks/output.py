"""Markdown tables, printed a row at a time as the measurements come in."""

from .timing import Timing


def table(title: str, *header: str) -> None:
    print(f"\n{title}\n")
    row(*header)
    row(*["---"] * len(header))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def figure(value: float) -> str:
    """To three digits."""
    return f"{float(f'{value:.3g}'):,g}"


def speeds_table(title: str, first_column: str) -> None:
    """Begin a table for `speeds`."""
    table(title, first_column, "ms a run", "plain Mesa, s", "times as fast", "range of the turns")


def speeds(timings: dict[str, Timing]) -> None:
    """A row for each timing."""
    for name, (seconds, plain, ratio, least, most) in timings.items():
        times = figure(1000 * seconds), figure(plain), figure(ratio)
        row(name, *times, f"{figure(least)} to {figure(most)}")
