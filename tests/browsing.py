"""Starting the server and a real browser; shared by the browser tests and the page benchmark."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find_browser():
    found = [os.environ.get("CHROME"), *map(shutil.which, _NAMES), *_PLACES]
    return next((path for path in found if path and Path(path).is_file()), None)


def launch(playwright):
    no_lookups = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=find_browser(), args=[*_QUIET, no_lookups])


@contextmanager
def serving(command=("-m", "ultimatum_abm", "app", "--no-open", "--port", "0"), **environment):
    """Yields the server's address and process. Its output gathers in `process.log`."""

    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("w") as output:
            process = subprocess.Popen(
                [sys.executable, *command],
                stdout=output,
                stderr=subprocess.STDOUT,
                env=os.environ | {"PYTHONUNBUFFERED": "1"} | environment,
            )
        process.log = log
        try:
            deadline = time.monotonic() + 120
            while not (address := re.search(r"http://127\.0\.0\.1:\d+", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield address[0], process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def watch(page):
    """A list that gathers console errors, and requests to other hosts, which are refused."""
    faults = []

    def outside(url):
        return urlsplit(url).scheme.startswith("http") and urlsplit(url).hostname != "127.0.0.1"

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(outside, refuse)
    page.on("pageerror", lambda error: faults.append(f"page error: {error}"))
    page.on(
        "console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location['url']}")
    )
    return faults
