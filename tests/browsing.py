"""Starting the server and a real browser; shared by the browser tests and the benchmarks."""

import base64
import io
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from PIL import Image, ImageColor

from ultimatum_abm.charts.style import COLOURS

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
QUIET += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
APP = ("-m", "ultimatum_abm", "app", "--no-open", "--port", "0")
PALETTE = np.array([ImageColor.getrgb(colour) for colour in COLOURS.values()])  # by strategy
_SLOW_START = "[anywidget] Failed to initialize model"  # on a busy machine; see hearing.js


def find_browser():
    found = [os.environ.get("CHROME"), *map(shutil.which, _NAMES), *_PLACES]
    return next((path for path in found if path and Path(path).is_file()), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_browser(), args=QUIET)


@contextmanager
def serving(command=APP, seconds=120, **environment):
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
            deadline = time.monotonic() + seconds
            while not (address := re.search(r"http://127\.0\.0\.1:\d+", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            while not _listens(address[0]):  # `solara run` names its address before it listens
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


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def solara_run(script):
    """The command for `serving` that starts a script with Solara's own server."""
    where = ["--host", "127.0.0.1", "--port", str(free_port())]
    return ["-m", "solara", "run", str(script), "--no-open", "--no-check-version", *where]


def _listens(address):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urlsplit(address).port)) == 0


def pixels_of(data_url):
    """The RGB array of a picture that a canvas gave."""
    data = base64.b64decode(data_url.split(",")[1])
    return np.asarray(Image.open(io.BytesIO(data)).convert("RGB"))


def watch(page):
    """A list that gathers console errors, and requests to other hosts, which are refused."""
    faults = []

    def outside(url):
        return urlsplit(url).scheme.startswith("http") and urlsplit(url).hostname != "127.0.0.1"

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def note(fault):
        if _SLOW_START not in fault:
            faults.append(fault)

    page.route(outside, refuse)
    page.on("pageerror", lambda error: note(f"page error: {error}"))
    page.on("console", lambda m: m.type == "error" and note(f"{m.text} {m.location['url']}"))
    return faults


# The server takes a page's messages in order, so its answer to one more follows all the others.
ANSWERED = """async () => {
  const debug = window.solara?.debug;
  await debug?.kernel().requestKernelInfo();
  const models = Object.values(debug?.widgetManager()._models ?? {});
  await Promise.allSettled(models.map(async (model) => (await model).state_change));
  await new Promise(requestAnimationFrame);
}"""
DRAWN = """() => [...document.querySelectorAll('.ua-stage-place')].every(
  (place) => place.querySelector(`[data-stage="${place.dataset.stage}"][data-pending=false]`)
) && !document.querySelector('.ua-learn [aria-busy=true], .ua-learn-place:not(:has(h2))')"""
LOADED = """() => !window.solara?.debug
  || (solara.debug.viewMounted() && document.documentElement.dataset.greeted)"""
_HOLD = """() => {
  const socket = solara.debug.ws(), take = socket.onmessage, held = [];
  socket.onmessage = (message) => held.push(message);
  window.release = () => held.forEach((socket.onmessage = take));
}"""
_NO_TIME = """{
  const timeout = AbortSignal.timeout;
  AbortSignal.timeout = (ms) => ms === 2000 ? { addEventListener: (_, act) => act() } : timeout(ms);
}"""
PATIENCE = 120_000  # ms; only a failing test waits this long


class Tab:
    """The dashboard, as a user names its parts. Each action waits for the server's answer."""

    def __init__(self, page):
        self.page, self.faults = page, watch(page)
        page.set_default_timeout(PATIENCE)

    def open(self, address):
        self.page.goto(address)
        return self.ready()

    def ready(self):
        self.page.wait_for_selector(".ua-tab, .ua-learn")
        self.page.wait_for_function(LOADED)
        return self.settle()

    def settle(self):
        """Wait until the server has acted on all that was done, and the outcome is drawn."""
        self.page.wait_for_function(DRAWN)  # a brush stroke may still be waiting for its turn
        self.page.evaluate(ANSWERED)
        self.page.wait_for_function(DRAWN)
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()
            self.settle()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")
        self.settle()

    def choose(self, label, option):
        """Pick from a menu, by an option's value or text."""
        self.field(label).select_option(option)
        self.settle()

    def tick(self, label, checked=True):
        self.field(label).set_checked(checked)
        self.settle()

    def findings(self):
        """The faults of accessibility that axe-core finds on the screen."""
        from axe_playwright_python.sync_playwright import Axe

        # Colours are measured, so nothing may be fading in or out.
        self.page.wait_for_function(
            "document.getAnimations().every((a) => a.playState !== 'running'"
            " || a.effect.getTiming().iterations === Infinity)"
        )
        found = Axe().run(self.page).response["violations"]
        return [f"{rule['id']}: {node['html']}" for rule in found for node in rule["nodes"]]

    def unfold(self, title):
        fold = self.page.locator("details", has=self.page.locator("summary", has_text=title))
        if fold.get_attribute("open") is None:
            fold.locator("summary").first.click()

    def upload(self, label, name, text):
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        self.field(label).set_input_files(file)
        self.page.wait_for_function("input => !input.value", arg=self.field(label).element_handle())
        self.settle()

    def drag_finger(self, *places):
        """One touch through these points of the screen."""
        screen = self.page.context.new_cdp_session(self.page)
        for number, (x, y) in enumerate(places):
            kind = "touchMove" if number else "touchStart"
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        screen.detach()
        self.settle()

    def reload_slowly(self):
        """As on a device where no widget's script loads within anywidget's two seconds."""
        self.page.add_init_script(_NO_TIME)
        self.settle().page.reload()
        return self.ready()

    @contextmanager
    def answers_held(self):
        """The server's messages arrive only afterwards, as over a slow network."""
        self.page.evaluate(_HOLD)
        yield
        self.page.evaluate("release()")
        self.settle()

    @contextmanager
    def offline(self):
        returns = self.page.evaluate("solara.debug.reconnectCount")
        self.page.context.set_offline(True)
        # Closing the socket would wait for a reply, which cannot come while offline.
        self.page.evaluate("solara.debug.ws().dispatchEvent(new CloseEvent('close'))")
        yield
        self.page.context.set_offline(False)
        self.page.wait_for_function(f"solara.debug.reconnectCount > {returns}")
        self.faults[:] = [fault for fault in self.faults if "DISCONNECTED" not in fault]

    def number(self, name):
        return self.page.locator(f"[data-number={name}]")

    def generation(self):
        return int(self.number("generation").inner_text().replace(",", ""))

    def reach(self, generation):
        shown = "document.querySelector('[data-number=generation]').textContent.replace(',', '')"
        self.page.wait_for_function(f"{shown} >= {generation}")

    def pictures(self, part):
        return self.page.eval_on_selector_all(
            f"{part} canvas", "all => all.map(c => c.toDataURL())"
        )
