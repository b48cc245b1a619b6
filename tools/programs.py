"""The browsers and other programs that the tests run: where they are, and how to get them."""

import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from tools.workspace import BuildError, run, say


class Program(NamedTuple):
    """A program that some tests need, and the names or paths under which it may be found."""

    title: str
    package: str
    """The name of its package in Debian."""
    places: tuple[str, ...]

    def find(self) -> str | None:
        """Return the program's path, or None if it is not installed."""
        return next(filter(None, map(shutil.which, self.places)), None)

    @property
    def advice(self) -> str:
        """The sentence that says how to get the program."""
        return f"{self.title} is not installed (on Debian, it is the package {self.package})."


CHROMIUM = Program(
    "Chromium",
    "chromium",
    (
        "chromium",
        "google-chrome",
        "google-chrome-stable",
        "chromium-browser",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ),
)
FIREFOX = Program(
    "Firefox",
    "firefox-esr",
    (
        "firefox-esr",
        "firefox",
        "/Applications/Firefox.app/Contents/MacOS/firefox",
        r"C:\Program Files\Mozilla Firefox\firefox.exe",
    ),
)
WEBKIT = Program("WebKitGTK's driver", "webkit2gtk-driver", ("WebKitWebDriver",))
XVFB = Program("Xvfb", "xvfb", ("Xvfb",))
SSHD = Program("OpenSSH's server", "openssh-server", ("sshd", "/usr/sbin/sshd"))
PDFLATEX = Program("pdflatex", "texlive-latex-base", ("pdflatex",))

OPTIONAL = (FIREFOX, WEBKIT, XVFB, SSHD, PDFLATEX)
"""Without one of these its tests are skipped, unless all are required."""


def all_are_required() -> bool:
    """Say whether a missing program must fail its tests instead of skipping them."""
    return os.environ.get("DCC_REQUIRE_ALL") == "1"


def installed_chromium() -> str | None:
    """Return the browser that DCC_CHROMIUM names, or else an installed Chrome or Chromium."""
    if chosen := os.environ.get("DCC_CHROMIUM"):
        if found := shutil.which(chosen):
            return found
        raise BuildError(f"DCC_CHROMIUM names {chosen}, which is not a program.")
    return CHROMIUM.find()


def prepare_chromium(python: Path) -> None:
    """Make sure that Playwright, run by ``python``, has a browser that starts."""
    if installed_chromium():
        return
    say("No Chrome or Chromium found; asking Playwright for one")
    try:
        run(python, "-m", "playwright", "install", "--only-shell", "chromium")
        # A download can succeed and still lack the system libraries it needs.
        run(python, "-m", "e2e.browser")
    except BuildError as error:
        if not _install([CHROMIUM]):
            advice = "Install Chrome or Chromium, or set DCC_CHROMIUM to its path."
            raise BuildError(f"{error}\n{advice}") from None


def prepare_optional_programs() -> list[str]:
    """Install the optional programs if possible, and return a notice for each one missing."""
    wanted = [program for program in OPTIONAL if not program.find()]
    # Where systemd runs, OpenSSH's package opens port 22. A test run must not do that unasked.
    if SSHD in wanted and _systemd_runs() and not all_are_required():
        wanted.remove(SSHD)
    if wanted:
        _install(wanted)
    missing = [program.advice for program in OPTIONAL if not program.find()]
    if missing and all_are_required():
        raise BuildError("\n".join(["DCC_REQUIRE_ALL=1 requires every program.", *missing]))
    return [f"{advice} Its tests are skipped." for advice in missing]


def _systemd_runs() -> bool:
    return Path("/run/systemd/system").exists()


def _install(programs: list[Program]) -> bool:
    """Try apt, which only root may use, and say whether all the programs came."""
    if not (sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get")):
        return False
    _apt("update")
    # One at a time, so that a package which this system lacks does not hold up the rest.
    options = ("--yes", "--no-install-recommends")
    installed = [_apt("install", *options, program.package) for program in programs]
    return all(installed)


def _apt(*arguments: str) -> bool:
    say(f"Running apt-get {' '.join(arguments)}")
    unattended = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    try:
        run("apt-get", *arguments, "--option", "DPkg::Lock::Timeout=300", env=unattended)
    except BuildError as error:
        say(str(error))
        return False
    return True
