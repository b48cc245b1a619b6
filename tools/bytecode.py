"""Compiles Python ahead of time with the pinned Pyodide, which shortens the page's start."""

import tempfile
from pathlib import Path

from tools.environment import node
from tools.workspace import (
    CACHE,
    NODE_MODULES,
    ROOT,
    WEB,
    exclusive,
    fingerprint,
    run,
    say,
    write_atomically,
)

_STOCK_LIBRARY = NODE_MODULES / "pyodide/python_stdlib.zip"
_RUNNER = WEB / "scripts/compile-in-pyodide.js"
_COMPILER = ROOT / "tools/pyodide_compiler.py"
_RESULTS_KEPT = 12


def compiled_standard_library(micropip: bytes) -> bytes:
    """Return a zip of the standard library and micropip, with start-up modules as bytecode."""
    return _compile("standard_library", "the standard library", micropip, None)


def compiled_wheel(name: str, wheel: bytes, standard_library: bytes) -> bytes:
    """Return the wheel with a zip of bytecode in place of its sources."""
    return _compile("wheel", name, wheel, standard_library)


def _compile(job: str, name: str, wheel: bytes, library: bytes | None) -> bytes:
    """Run a job of pyodide_compiler.py, unless the cache has its result for these inputs."""
    library = library or _STOCK_LIBRARY.read_bytes()
    key = fingerprint(job.encode(), wheel, library, _RUNNER.read_bytes(), _COMPILER.read_bytes())
    cached = CACHE / "bytecode" / key
    with exclusive("bytecode"):
        if cached.exists():
            cached.touch()
            return cached.read_bytes()
    say(f"Compiling {name} for Pyodide")
    result = run_in_pyodide(_COMPILER, job, wheel, library)
    with exclusive("bytecode"):
        write_atomically(cached, result)
        by_last_use = sorted(cached.parent.iterdir(), key=lambda path: path.stat().st_mtime)
        for path in by_last_use[:-_RESULTS_KEPT]:
            path.unlink()
    return result


def run_in_pyodide(script: Path, job: str, wheel: bytes, library: bytes) -> bytes:
    """Call the function ``job`` of ``script``, which reads /wheel.zip and writes /result.zip."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "library.zip").write_bytes(library)
        (folder / "wheel.zip").write_bytes(wheel)
        run(node(), _RUNNER, script, job, folder)
        return (folder / "result.zip").read_bytes()
