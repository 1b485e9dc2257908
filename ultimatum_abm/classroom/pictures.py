"""Pictures that only the teacher fetches: QR codes, the film and the teams' plot."""

import base64
from typing import Any

import segno

from ..charts.export import to_spec
from ..charts.standings import standings
from ..charts.style import RAMP
from ..course.challenge import Challenge
from .evolution import Evolution

MARKED = 20  # more names than this would hide the plot


def qr_code(url: str) -> str:
    return segno.make_qr(url, error="m").svg_data_uri(scale=10, border=4, light="white")


def film(run: Evolution) -> dict[str, Any]:
    frames = base64.b64encode(run.frames.astype("<u2").tobytes()).decode()
    return {"pairs": run.pairs, "size": run.frames.shape[-1], "frames": frames, "ramp": RAMP}


def teams_plot(
    challenge: Challenge, board: dict[str, Any], concluded: bool, width: int
) -> dict[str, Any]:
    """The other investors give the reference away, so they appear only with it."""
    marks = {team: (e["fairness"], e["cost"]) for team, e in list(board.items())[:MARKED]}
    survey = challenge.survey() if concluded else None
    if concluded:
        best = challenge.reference()
        marks = {"(the reference)": (best.fairness, best.cost)} | marks
    return to_spec(standings(marks, survey, challenge.reach, challenge.word, width))
