"""Firefox and WebKit, which Playwright can drive only in builds of its own."""

import os
import select
import subprocess
import time
from contextlib import contextmanager

from marionette_driver.marionette import Marionette
from selenium import webdriver

from e2e.checks import PATIENCE_SECONDS
from tools.programs import FIREFOX, WEBKIT, XVFB

WIDTH, HEIGHT = 1280, 1000

# Marionette turns off updates, telemetry and the captive-portal check. With no name resolved,
# whatever it misses reaches nothing either.
FIREFOX_PREFERENCES = {"network.dns.disabled": True, "network.trr.mode": 5}

COLLECT_ERRORS = """
window.errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => errors.push(event.violatedDirective));
"""


class Tab:
    """What the two drivers have in common, with the waiting that neither does."""

    def __init__(self, navigate, execute):
        self._navigate, self._execute = navigate, execute

    def open(self, url):
        self._navigate("about:blank")
        self._navigate(url)
        self._execute(COLLECT_ERRORS, [])

    def reload(self):
        # Marionette's own refresh is a forced one, which passes by the service worker.
        self.evaluate("void setTimeout(() => location.reload())")
        self.wait_for("!window.errors && document.readyState === 'complete'")
        self._execute(COLLECT_ERRORS, [])

    def evaluate(self, expression, *arguments):
        return self._execute(f"return {expression}", list(arguments))

    def wait_for(self, expression, *arguments):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (value := self.evaluate(expression, *arguments)):
            shown = "document.body.innerText.slice(0, 3000)"
            assert time.monotonic() < deadline, (expression, arguments, self.evaluate(shown))
            time.sleep(0.1)
        return value

    def find(self, selector, text=""):
        """The first such element that is shown and has this text, once there is one."""
        return self.wait_for(
            """[...document.querySelectorAll(arguments[0])].find((element) =>
                element.checkVisibility() && element.textContent.includes(arguments[1]))""",
            selector,
            text,
        )

    def click(self, selector, text=""):
        element = self.find(selector, text)
        self.evaluate("arguments[0].scrollIntoView({ block: 'center' })", element)
        element.click()

    def each(self, selector, attribute):
        return self.evaluate(
            """[...document.querySelectorAll(arguments[0])].map((element) =>
                element.getAttribute(arguments[1]))""",
            selector,
            attribute,
        )


@contextmanager
def firefox(folder):
    driver = Marionette(
        bin=FIREFOX.find(),
        app="fxdesktop",
        port=0,
        headless=True,
        prefs=FIREFOX_PREFERENCES,
        workspace=str(folder),
        gecko_log=str(folder / "gecko.log"),
    )
    try:
        driver.start_session()
        driver.set_window_rect(width=WIDTH, height=HEIGHT)
        yield Tab(
            driver.navigate,
            lambda script, arguments: driver.execute_script(script, arguments, sandbox=None),
        )
    finally:
        driver.cleanup()


@contextmanager
def webkit(folder):
    with _virtual_display() as display:
        homes = {f"XDG_{kind}_HOME": str(folder) for kind in ("CACHE", "CONFIG", "DATA")}
        environment = {**os.environ, **homes, "DISPLAY": display, "GDK_BACKEND": "x11"}
        service = webdriver.WebKitGTKService(WEBKIT.find(), env=environment)
        with webdriver.WebKitGTK(service=service) as driver:
            driver.set_window_size(WIDTH, HEIGHT)
            yield Tab(
                driver.get,
                lambda script, arguments: driver.execute_script(script, *arguments),
            )


@contextmanager
def _virtual_display():
    """WebKitGTK has no headless mode. Xvfb prints the number of the display that it took."""
    screen = ["-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    command = [XVFB.find(), "-displayfd", "1", "-nolisten", "tcp", *screen]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert select.select([server.stdout], [], [], PATIENCE_SECONDS)[0], "Xvfb is silent"
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


BROWSERS = {"Firefox": (firefox, [FIREFOX]), "WebKit": (webkit, [WEBKIT, XVFB])}
