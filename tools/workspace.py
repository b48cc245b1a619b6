"""Where the build keeps its files, and how it runs other programs."""

import hashlib
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WEB = ROOT / "web"
NODE_MODULES = WEB / "node_modules"
REQUIREMENTS = ROOT / "requirements"
CACHE = ROOT / ".build"

Files = dict[str, bytes]
"""File contents by relative path, with forward slashes."""


class BuildError(Exception):
    """A failure whose message tells the user what to do."""


def say(message: str) -> None:
    """Print a line at once, so that it appears before the slow step that it announces."""
    print(message, flush=True)


def run(
    *command: str | Path,
    cwd: Path = ROOT,
    env: Mapping[str, str] | None = None,
    stdin: str | None = None,
) -> str:
    """Run a program and return what it printed. All its output is shown if it fails."""
    words = [str(word) for word in command]
    finished = subprocess.run(
        words,
        cwd=cwd,
        env=env,
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if finished.returncode != 0:
        output = (finished.stdout + finished.stderr).strip()
        raise BuildError(f"this command failed: {' '.join(words)}\n{output}")
    return finished.stdout


def fingerprint(*contents: bytes) -> str:
    """Return a short name that changes whenever any of the contents does."""
    digests = b"".join(hashlib.sha256(content).digest() for content in contents)
    return hashlib.sha256(digests).hexdigest()[:12]


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file so that a reader sees either its old content or all of the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(content)
    partial.replace(path)


@contextmanager
def exclusive(name: str) -> Iterator[None]:
    """Make builds that run at the same time take turns at the step called ``name``."""
    CACHE.mkdir(exist_ok=True)
    with (CACHE / f"{name}.lock").open("w") as lock:
        if sys.platform == "win32":
            import msvcrt

            while True:
                try:
                    msvcrt.locking(lock.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except PermissionError:
                    raise
                except OSError:  # Windows gives up after ten seconds.
                    continue
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
