"""The third-party files of the site, and their licences."""

import io
import json
import re
import zipfile
from typing import Any

from tools.wheels import Wheel
from tools.workspace import NODE_MODULES, ROOT, Files

_NOTICES = ROOT / "tools/licenses"


def _npm_file(path: str) -> bytes:
    return (NODE_MODULES / path).read_bytes()


def _npm_version(package: str) -> str:
    return str(json.loads(_npm_file(f"{package}/package.json"))["version"])


def pyodide_info() -> dict[str, Any]:
    """Return the Python version and the platform that Pyodide's lock file names."""
    return dict(json.loads(_npm_file("pyodide/pyodide-lock.json"))["info"])


def pyodide_runtime() -> Files:
    """Return Pyodide's loader, its JavaScript glue and its WebAssembly, in that order."""
    # Some servers give .mjs a type that browsers refuse for modules; all of them know .js.
    return {
        "pyodide.js": _npm_file("pyodide/pyodide.mjs"),
        "pyodide.asm.js": _npm_file("pyodide/pyodide.asm.mjs"),
        "pyodide.asm.wasm": _npm_file("pyodide/pyodide.asm.wasm"),
    }


def page_libraries() -> Files:
    """Return the files of the page's vendor/ folder: KaTeX, its style sheet and its fonts."""
    # Every browser that runs Pyodide reads WOFF2, so the older font formats stay out.
    older_fonts = rb',url\([^)]+\) format\("(?:woff|truetype)"\)'
    fonts = sorted((NODE_MODULES / "katex/dist/fonts").glob("*.woff2"))
    return {
        "katex.js": _npm_file("katex/dist/katex.mjs"),
        "katex/katex.min.css": re.sub(older_fonts, b"", _npm_file("katex/dist/katex.min.css")),
        **{f"katex/fonts/{font.name}": font.read_bytes() for font in fonts},
    }


def licenses(wheels: dict[str, Wheel]) -> Files:
    """Return the licence text of each third-party component of the site."""
    from_wheels = {
        f"{name}-{wheel.version}.txt": _wheel_licenses(wheel) for name, wheel in wheels.items()
    }
    from_npm = {f"katex-{_npm_version('katex')}.txt": _npm_file("katex/LICENSE")}
    # Pyodide's npm package holds no licence text, so the project keeps copies.
    kept = {path.name: path.read_bytes() for path in sorted(_NOTICES.iterdir())}
    return from_wheels | from_npm | kept


def _wheel_licenses(wheel: Wheel) -> bytes:
    with zipfile.ZipFile(io.BytesIO(wheel.content)) as archive:
        names = [name for name in archive.namelist() if re.search(r"/LICENSE[^/]*$", name)]
        return b"\n\n".join(f"== {name}\n\n".encode() + archive.read(name) for name in names)
