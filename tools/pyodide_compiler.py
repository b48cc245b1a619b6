"""Runs inside Pyodide at build time, because bytecode belongs to one version of Python.

Each job reads /wheel.zip and writes /result.zip.
"""

import base64
import hashlib
import importlib
import importlib.util
import marshal
import site
import sys
import sysconfig
import zipfile

# What a start imports besides Pyodide's and micropip's own imports. A module that is missing
# here still works; it is compiled in the browser.
_ALSO_IMPORTED = (
    "micropip",
    "bisect",
    "csv",
    "dataclasses",
    "email.parser",
    "encodings.cp437",
    "fractions",
    "importlib.metadata._adapters",
    "importlib.readers",
    "random",
    "shlex",
    "struct",
    "tarfile",
    "tempfile",
)
# Hash-based and unchecked (PEP 552): installing changes the files' dates, never their text.
_UNCHECKED_HASH = (1).to_bytes(4, "little")


def standard_library() -> None:
    """Swap source for bytecode in the modules a start needs. All would double the download."""
    with zipfile.ZipFile("/wheel.zip") as micropip:
        micropip.extractall(site.getsitepackages()[0])
    importlib.invalidate_caches()
    for name in _ALSO_IMPORTED:
        importlib.import_module(name)
    sysconfig.get_config_vars()  # Imports a module whose name depends on the platform.
    specs = (getattr(module, "__spec__", None) for module in list(sys.modules.values()))
    imported = {spec.origin for spec in specs if spec}
    library = next(entry for entry in sys.path if entry.endswith(".zip"))
    files = _read(library)
    for name in list(files):
        if f"{library}/{name}" in imported:
            # Docstrings only add to the download, except that Pyodide reads its own.
            optimize = 0 if "pyodide" in name else 2
            files[name + "c"] = _bytecode(files.pop(name), f"{library}/{name}", optimize)
    _write(files)


def wheel() -> None:
    files = _read("/wheel.zip")
    record = next(name for name in files if name.endswith(".dist-info/RECORD"))
    for name in [name for name in files if name.endswith(".py")]:
        cached = importlib.util.cache_from_source(name)
        files[cached] = bytecode = _bytecode(files[name], name)
        digest = base64.urlsafe_b64encode(hashlib.sha256(bytecode).digest()).rstrip(b"=")
        files[record] += f"{cached},sha256={digest.decode()},{len(bytecode)}\n".encode()
    _write(files)


def _bytecode(source: bytes, path: str, optimize: int = 0) -> bytes:
    header = importlib.util.MAGIC_NUMBER + _UNCHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(
        compile(source, path, "exec", dont_inherit=True, optimize=optimize)
    )


def _read(path: str) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _write(files: dict[str, bytes]) -> None:
    with zipfile.ZipFile("/result.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
