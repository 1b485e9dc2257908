"""Solara's calls to outside hosts, switched off however the dashboard was started."""

from typing import NoReturn

import solara.checks
from solara.server import cdn_helper, settings, telemetry


def stay_offline() -> None:
    settings.telemetry.mixpanel_enable = False
    settings.main.mode = "production"  # else the first page load calls Solara's site
    solara.checks.should_perform_jupyter_check = lambda: False  # and so would a notebook,
    telemetry.jupyter_start = lambda: None  # which also looks up its own address
    cdn_helper.fetch_from_cdn = _refuse  # solara-assets holds all that the dashboard uses


def _refuse(url: str) -> NoReturn:
    raise FileNotFoundError(url)
