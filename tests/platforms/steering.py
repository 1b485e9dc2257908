"""Firefox, WebKit and Chromium as Debian builds them. Playwright can drive only the last."""

import os
import shutil
from pathlib import Path

from browsing import ANSWERED, DRAWN, LOADED, PATIENCE, QUIET, find_browser
from selenium import webdriver
from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

_WATCH = """
window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
console.error = (...parts) => faults.push(parts.join(" "));
"""
_FAULTS = """
const asked = performance.getEntriesByType("resource").map((entry) => entry.name);
return [...faults, ...asked.filter((url) => /^http/.test(url) && !url.startsWith(location.origin))];
"""
_TOO_WIDE = """
const parts = [...document.querySelectorAll("html, .ua-tab, .ua-main, .ua-panel, .ua-learn")];
const wide = parts.filter((part) => part.scrollWidth > part.clientWidth);
return wide.map((part) => `wide: ${part.className}`);
"""


def firefox():
    options = webdriver.FirefoxOptions()
    options.add_argument("-headless")
    options.set_preference("network.dns.disabled", True)
    options.enable_bidi = True
    return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))


def webkit():
    """It needs a screen, such as xvfb-run's."""
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-4.1/MiniBrowser")))
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(shutil.which("WebKitWebDriver")))


def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = find_browser()
    for flag in ("--headless", *QUIET, *["--no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(flag)
    options.enable_bidi = True
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


BROWSERS = {"firefox": firefox, "webkit": webkit, "chromium": chromium}


class Window:
    """One person's browser, with the parts of a page named as that person sees them."""

    def __init__(self, driver, pictures, width, height):
        self.driver, self.pictures = driver, pictures
        driver.set_script_timeout(PATIENCE / 1000)
        if driver.capabilities.get("webSocketUrl"):  # whose window cannot be as narrow as a phone
            screen = {"width": width, "height": height}
            driver.browsing_context.set_viewport(driver.current_window_handle, viewport=screen)
        else:
            driver.set_window_size(width, height + 40)  # with the address bar

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def until(self, found):
        passing = NoSuchElementException, StaleElementReferenceException
        return WebDriverWait(self.driver, PATIENCE / 1000, 0.1, passing).until(lambda _: found())

    def open(self, address):
        self.driver.get(address)
        self.run(_WATCH)
        self.until(lambda: self.run("return document.querySelector('.ua-tab, .ua-learn, main h2')"))
        self.until(lambda: self.run(f"return ({LOADED})()"))
        self.settle()

    def settle(self):
        self.until(lambda: self.run(f"return ({DRAWN})()"))
        self.run(f"return ({ANSWERED})()")
        self.until(lambda: self.run(f"return ({DRAWN})()"))

    def part(self, selector, by=By.CSS_SELECTOR):
        def visible():
            return next((e for e in self.driver.find_elements(by, selector) if e.is_displayed()), 0)

        return self.until(visible)

    def field(self, label):
        labelled = f'//*[@aria-label="{label}"] | //*[@id=//label[.="{label}"]/@for]'
        return self.part(f'{labelled} | //label[text()="{label}"]/select', By.XPATH)

    def press(self, *names):
        for name in names:
            named = f'normalize-space()="{name}" or @aria-label="{name}" or span[.="{name}"]'
            button = self.part(f"//button[{named}][not(@disabled)]", By.XPATH)
            self.run("arguments[0].scrollIntoView({block: 'nearest'})", button)
            button.click()
            self.settle()

    def type(self, label, text, end=Keys.ENTER):
        field = self.field(label)
        self.run("arguments[0].focus(); arguments[0].select()", field)
        field.send_keys(text + end)
        self.settle()

    def choose(self, label, option):
        Select(self.field(label)).select_by_visible_text(option)
        self.settle()

    def shows(self, words, within="body"):
        self.until(lambda: words in self.part(within).get_property("innerText"))

    def photograph(self, name):
        """Also checks that nothing has gone wrong, and that nothing sticks out sideways."""
        self.settle()
        self.driver.save_screenshot(f"{self.pictures}-{name}.png")
        faults = self.run(_FAULTS) + self.run(_TOO_WIDE)
        assert not faults, faults
