"""Assembles the static site.

Only the pages and service-worker.js keep their names from one deployment to the next. All that
they load is in a folder named after its contents, so no cache can mix two deployments.
"""

import json
import sys
from pathlib import Path

from tools import vendor
from tools.bytecode import compiled_standard_library, compiled_wheel
from tools.environment import install_npm_packages, python_with
from tools.page import integrity, render_manual_page, render_page
from tools.publish import files_of_last_build, publish
from tools.wheels import Wheel, pinned_wheels, project_wheel
from tools.workspace import ROOT, WEB, BuildError, Files, fingerprint, run

_IMAGE_TYPES = {".svg", ".png", ".jpg", ".webp"}
_SERVED_TYPES = {".html", ".js", ".css", ".json", ".woff2", *_IMAGE_TYPES}
_NOT_SERVED = ("node_modules", "scripts", "package", "tsconfig", "eslint.config", ".")
_ON_DEMAND = ("mpmath", "sympy")
_DOCS = ROOT / "docs"


def build_site(output: Path, web: Path = WEB) -> None:
    """Write the site to ``output``, from the page's sources in ``web``."""
    files_of_last_build(output)  # Refuses a wrong folder before the slow steps.
    install_npm_packages(development=False)
    pinned = pinned_wheels(vendor.pyodide_info()["python"])
    runtime, assets = _runtime(pinned)

    app = _page_sources(web) | _within("vendor", vendor.page_libraries())
    app["engine/assets.js"] = f"export default {json.dumps(assets, indent=2)};\n".encode()
    app["catalogue.js"] = f"export default {json.dumps(_ask('catalogue'))};\n".encode()
    first_screen = _ask("first_screen")
    licenses = _within("licenses", vendor.licenses(pinned))
    manual, search_index = _typeset_manual(app.pop("manual/page.html"), licenses)
    app |= _manual_images() | {"manual/search-index.json": search_index}
    version = _fingerprint(app | {"pages": json.dumps([first_screen, manual]).encode()})
    template, service_worker = app.pop("index.html"), app.pop("service-worker.js")

    pages = {f"manual/{name}": render_manual_page(manual[name], app, version) for name in manual}
    pages["index.html"] = render_page(template.decode(), app, version, first_screen)
    site = runtime | _within(f"app/{version}", app)
    on_demand = tuple(pinned[name].file_name for name in _ON_DEMAND)
    site["service-worker.js"] = _deployment(version, site, on_demand, list(pages)) + service_worker
    site |= {name: html.encode() for name, html in pages.items()}
    publish(site | licenses | {"licenses/dcc-core.txt": (ROOT / "LICENSE").read_bytes()}, output)


def _within(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": content for name, content in files.items()}


def _fingerprint(files: Files) -> str:
    return fingerprint(*(part for name in sorted(files) for part in (name.encode(), files[name])))


def _page_sources(web: Path) -> Files:
    entries = [entry for entry in web.iterdir() if not entry.name.startswith(_NOT_SERVED)]
    paths = sorted(path for entry in entries for path in (entry, *entry.rglob("*")))
    return {
        path.relative_to(web).as_posix(): path.read_bytes()
        for path in paths
        if path.suffix in _SERVED_TYPES
    }


def _typeset_manual(template: bytes, licenses: Files) -> tuple[dict[str, str], bytes]:
    """Return the manual's pages by file name, and its search index."""
    paths = [ROOT / "README.md", ROOT / "LICENSE", *sorted(_DOCS.glob("*.md"))]
    sources = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}
    sources |= licenses | {"web/manual/page.html": template}
    texts = {name: content.decode().replace("\r\n", "\n") for name, content in sources.items()}
    manual = json.loads(run(python_with("site"), "-m", "tools.manual", stdin=json.dumps(texts)))
    return manual["pages"], json.dumps(manual["search_index"], ensure_ascii=False).encode()


def _manual_images() -> Files:
    images = [path for path in _DOCS.rglob("*") if path.suffix in _IMAGE_TYPES]
    return {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in images}


def _runtime(pinned: dict[str, Wheel]) -> tuple[Files, dict[str, object]]:
    """Return the files of Pyodide and the wheels, and their index for engine/assets.js.

    They stand outside app/, so that a new deployment downloads only the ones that changed.
    """
    site: Files = {}

    def add(files: Files) -> list[dict[str, object]]:
        placed = _within(f"runtime/{_fingerprint(files)}", files)
        site.update(placed)
        return [{"path": path, "size": len(content)} for path, content in placed.items()]

    library = compiled_standard_library(pinned["micropip"].content)
    core = project_wheel()
    loader, glue, wasm = add(vendor.pyodide_runtime())
    return site, {
        "pyodideInfo": vendor.pyodide_info(),
        "loader": loader,
        "glue": glue,
        "wasm": wasm,
        "standardLibrary": add({"python_stdlib.zip": library})[0],
        "core": add({core.file_name: compiled_wheel(*core, library)})[0],
        "sympy": [add({pinned[name].file_name: pinned[name].content})[0] for name in _ON_DEMAND],
    }


def _ask(command: str) -> object:
    """Run a command of the Workbench now, so that the page has its answer before Python starts."""
    script = "import sys, dcc_core.bridge as bridge; print(bridge.handle(sys.argv[1]))"
    request = json.dumps({"command": f"workbench.{command}"})
    response = json.loads(run(sys.executable, "-c", script, request, cwd=ROOT))
    if error := response.get("error"):
        raise BuildError(f"{command} failed: {error.get('traceback', error['message'])}")
    return response["result"]


def _deployment(version: str, files: Files, on_demand: tuple[str, ...], pages: list[str]) -> bytes:
    """Return the JavaScript declaration that tells the service worker which files to store."""
    deployment = {
        "version": version,
        "files": {name: integrity(content) for name, content in files.items()},
        "onDemand": [name for name in files if name.endswith(on_demand)],
        "pages": pages,
    }
    return f"const DEPLOYMENT = {json.dumps(deployment, indent=2)};\n\n".encode()
