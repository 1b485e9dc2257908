"""Numbers in words, the same in the terminal, the dashboard and reports."""


def amount(value: float) -> str:
    """Money: 1,234.5, with no more decimals than it has."""
    return f"{value:,.9f}".rstrip("0").rstrip(".") if value < 1e6 else f"{value:,.0f}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{max(1, round(seconds))} s"
