"""The wheels that run in the browser: ours, built here, and the pinned ones, downloaded."""

import hashlib
import os
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from tools.environment import python_with
from tools.workspace import CACHE, REQUIREMENTS, BuildError, exclusive, run, say


class Pin(NamedTuple):
    """The exact version and checksum of a pure-Python wheel."""

    name: str
    version: str
    sha256: str

    @property
    def file_name(self) -> str:
        """The name under which pip saves the wheel."""
        return f"{self.name}-{self.version}-py3-none-any.whl"


class Wheel(NamedTuple):
    """A wheel, held in memory."""

    file_name: str
    content: bytes

    @property
    def version(self) -> str:
        """The version in the file's name."""
        return self.file_name.split("-")[1]


def read_pins(requirements: str) -> list[Pin]:
    """Parse a requirements file, in which each line must have a version and a checksum."""
    pins = []
    for line in requirements.splitlines():
        if line.strip() and not line.startswith("#"):
            found = re.fullmatch(r"(\w+)==(\S+) --hash=sha256:([0-9a-f]{64})", line.strip())
            if not found:
                raise BuildError(f"a wheel needs an exact version and a SHA-256 checksum: {line}")
            pins.append(Pin(*found.groups()))
    return pins


def read_verified(pin: Pin, folder: Path) -> Wheel:
    """Read a downloaded wheel, and refuse it unless it has the pinned checksum."""
    path = folder / pin.file_name
    content = path.read_bytes()
    actual = hashlib.sha256(content).hexdigest()
    if actual != pin.sha256:
        raise BuildError(
            f"{path} has the checksum {actual}, but {pin.sha256} is pinned. "
            "Delete the file to download it again."
        )
    return Wheel(pin.file_name, content)


def pinned_wheels(python_version: str) -> dict[str, Wheel]:
    """Return the wheels of requirements/browser.txt by name, downloading any that are missing."""
    requirements = REQUIREMENTS / "browser.txt"
    pins = read_pins(requirements.read_text(encoding="utf-8"))
    folder = CACHE / "wheels"
    with exclusive("wheels"):
        if not all((folder / pin.file_name).exists() for pin in pins):
            pip = (python_with("site"), "-m", "pip")
            say("Downloading requirements/browser.txt")
            target = ("--python-version", python_version, "--only-binary", ":all:")
            run(*pip, "download", "--no-deps", *target, "-r", requirements, "--dest", folder)
        return {pin.name: read_verified(pin, folder) for pin in pins}


def project_wheel() -> Wheel:
    """Build the wheel of dcc_core from the sources."""
    build = "import sys, flit_core.buildapi as flit; flit.build_wheel(sys.argv[1])"
    # A fixed date makes the same sources give the same wheel, and so the same site.
    env = {**os.environ, "SOURCE_DATE_EPOCH": "315532800"}
    with tempfile.TemporaryDirectory() as folder:
        run(python_with("site"), "-c", build, folder, env=env)
        (path,) = Path(folder).iterdir()
        return Wheel(path.name, path.read_bytes())
