"""Finds a browser for the tests, or installs one."""

import os
import shutil
import sys
from pathlib import Path

from tools.workspace import BuildError, run, say

_NAMES = (
    "chromium",
    "google-chrome",
    "google-chrome-stable",
    "chromium-browser",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def installed_chromium() -> str | None:
    """The browser named by DCC_CHROMIUM, else an installed Chrome or Chromium."""
    if chosen := os.environ.get("DCC_CHROMIUM"):
        if found := shutil.which(chosen):
            return found
        raise BuildError(f"DCC_CHROMIUM names {chosen}, which is not a program.")
    return next(filter(None, map(shutil.which, _NAMES)), None)


def prepare_chromium(python: Path) -> None:
    """Make sure that Playwright, run by ``python``, has a browser that starts."""
    if installed_chromium():
        return
    say("No Chrome or Chromium found; asking Playwright for one")
    can_use_apt = sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get")
    try:
        run(python, "-m", "playwright", "install", "--only-shell", "chromium")
        # A download can succeed and still lack the system libraries it needs.
        run(python, "-m", "e2e.browser")
    except BuildError as error:
        if not can_use_apt:
            advice = "Install Chrome or Chromium, or set DCC_CHROMIUM to its path."
            raise BuildError(f"{error}\n{advice}") from None
        say("That failed; installing the system's chromium package")
        unattended = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        run("apt-get", "update", env=unattended)
        run("apt-get", "install", "--yes", "--no-install-recommends", "chromium", env=unattended)
