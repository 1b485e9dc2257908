"""Which team an entry to a challenge belongs to, and which team leads.

A student's answer is {"team": …, "entries": […]}. An entry has a team of its own only if its
student has left that team.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from ..course.challenge import Attempt

Entry = dict[str, Any]
Answer = dict[str, Any]
_KEPT = ("values", "investor", "fairness", "cost", "points", "why")


def entries_of(answer: Answer) -> Iterator[Entry]:
    """Each with its `team`, which is empty if the teacher has removed that name."""
    return ({"team": answer["team"]} | entry for entry in answer["entries"])


def names(answers: Iterable[Answer]) -> set[str]:
    """The teams that have an entry among the `answers`."""
    return {entry["team"] for answer in answers for entry in entries_of(answer)} - {""}


def entered(before: Answer, team: str, attempt: Attempt, others: set[str]) -> tuple[Answer, str]:
    """A student's answer with one more entry. No team loses an entry when a member leaves.

    Args:
        before: The student's answer so far, which may be empty.
        team: For which the `attempt` is entered.
        attempt: It replaces an equal one, as a request may be sent twice.
        others: The teams of the other students.

    Returns:
        The answer, and what became of the earlier entries if the team has changed.
    """
    old, entries, remark = before.get("team", ""), before.get("entries", []), ""
    if old and old != team:
        if old in others:
            entries = list(entries_of(before))
            remark = f"You are now in {team}. Your earlier entries stay with {old}."
        else:
            remark = f"You were alone in {old}, so your earlier entries now count for {team}."
    entries = [e for e in entries if (e.get("team", team), e["values"]) != (team, attempt.values)]
    latest = {field: getattr(attempt, field) for field in _KEPT}
    return {"team": team, "entries": [*entries, latest]}, remark


def without_team(answer: Answer, name: str) -> Answer:
    """The `answer` with every use of a team's `name` made empty."""

    def cleared(part: dict[str, Any]) -> dict[str, Any]:
        return part | {"team": ""} if part.get("team") == name else part

    return cleared(answer) | {"entries": list(map(cleared, answer["entries"]))}


def rank(entry: Entry) -> tuple[Any, ...]:
    """Sorts the best `entry` first. Among those that miss the goal, that is the nearest."""
    merit = entry["cost"] if entry["points"] else -entry["fairness"]
    return -entry["points"], merit, entry["team"]


def board(answers: Iterable[Answer]) -> dict[str, Entry]:
    """Each team's best entry among the `answers`, the best first."""
    best: dict[str, Entry] = {}
    for entry in sorted((e for answer in answers for e in entries_of(answer)), key=rank):
        if entry["team"]:
            best.setdefault(entry["team"], entry)
    return best
