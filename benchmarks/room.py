"""A class answers within ten seconds: alone, and while 30 play on the dashboard."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import sync_playwright

from tests.browsing import Tab, launch, serving
from tests.rooms import Phone, Teacher, printed_key, room_alone, room_command
from ultimatum_abm.course.syllabus import STOCK_SYLLABUS

from .output import row, table

STUDENTS, SECONDS, PLAYING = 100, 10, 30
PHONE_POLL, TEACHER_POLL = 1.5, 0.5  # as their pages wait between polls
_PLAY = "document.querySelector('.ua-play').click()"


def vote(name: str, teacher: Any, phones: list[Any], lesson: Any) -> None:
    """Phones and the teacher's screen make the requests that their pages make."""
    teacher.show(lesson.key, "open")
    rng, began, done = random.Random(1), time.monotonic(), threading.Event()
    plan = [(began + rng.uniform(0, SECONDS), rng.choice(lesson.options)) for _ in phones]
    expected = [[option for _, option in plan].count(option) for option in lesson.options]
    counted: list[tuple[float, int]] = []

    def poll(phone: Any, delay: float) -> None:
        seen = ""
        while not done.wait(delay):
            status, view = phone.request(f"/api/state?seen={seen}")
            seen, delay = view["version"] if status == 200 else seen, PHONE_POLL

    def answer(phone: Any, due: float, option: str) -> float:
        time.sleep(max(0, due - time.monotonic()))
        phone.ok("/api/answer", {"question": lesson.key, "round": 1, "option": option})
        return time.monotonic() - due

    with ThreadPoolExecutor(2 * STUDENTS) as pool:
        polls = [pool.submit(poll, phone, rng.uniform(0, PHONE_POLL)) for phone in phones]
        answers = [
            pool.submit(answer, p, *planned) for p, planned in zip(phones, plan, strict=True)
        ]
        try:
            while not done.wait(TEACHER_POLL):
                if all(future.done() for future in answers):
                    done.set()
                tally = teacher.view()["question"]["tally"]
                counted.append((time.monotonic(), sum(tally)))
        finally:
            done.set()
    for future in polls:
        future.result()
    waits = [future.result() for future in answers]
    # From the moment that the nth student answers until the tally holds n votes.
    lags = [
        next((when for when, votes in counted if votes >= n), float("inf")) - due
        for n, (due, _) in enumerate(sorted(plan), 1)
    ]
    right = "right" if tally == expected else "WRONG"
    row(f"{name}: the tally", f"{sum(tally)} of {STUDENTS} votes, {right}")
    row(f"{name}: until a vote is in it", f"median {median(lags):.2f} s, longest {max(lags):.2f} s")
    row(
        f"{name}: until it is confirmed",
        f"median {median(waits):.3f} s, longest {max(waits):.2f} s",
    )


def start_playing(browser: Any, address: str) -> list[Any]:
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    tabs: list[Any] = []
    for _ in range(PLAYING):
        tabs.append(Tab(context.new_page()))
        tabs[-1].page.goto(
            f"{address}/?scheme=neighbourhood&generations=20000", wait_until="commit"
        )
        for earlier in tabs[-3:-2]:  # three load at a time
            earlier.ready()
    for tab in tabs[-2:]:
        tab.ready()
    for tab in tabs:
        tab.page.evaluate(_PLAY)
    for tab in tabs:
        tab.reach(1)
    return tabs


def main() -> None:
    table(f"A room: {STUDENTS} students vote within {SECONDS} s", "measure", "result")
    lessons = list(STOCK_SYLLABUS.lessons.values())[:2]
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        with serving(room_command(folder)) as (address, process):
            key = printed_key(process)
            teacher = Teacher(address, key)
            phones = [Phone(address).join(f"Student {n}") for n in range(STUDENTS)]
            vote("alone", teacher, phones, lessons[0])

            browser = launch(playwright)
            tabs = start_playing(browser, address)
            first = [tab.generation() for tab in tabs]
            began = time.monotonic()
            vote(f"with {PLAYING} playing", teacher, phones, lessons[1])
            gained = [tab.generation() - start for tab, start in zip(tabs, first, strict=True)]
            row(
                f"generations each player gained in {time.monotonic() - began:.0f} s",
                f"{min(gained):,} to {max(gained):,}",
            )
            process.kill()
            browser.close()
        with room_alone(Path(folder)) as (address, _):
            lines = Teacher(address, key).ok("/api/teacher/answers.csv").splitlines()
            row("answers stored after kill -9", f"{len(lines) - 1} of {2 * STUDENTS}")
