"""Runs inside Pyodide at build time, because bytecode belongs to one version of Python.

Each job reads /wheel.zip and writes /result.zip.
"""

import base64
import hashlib
import importlib
import importlib.util
import io
import marshal
import sys
import sysconfig
import zipfile
from pathlib import Path

# The modules that a start imports, beyond those that Pyodide and micropip import themselves.
# A module that is missing here still works, but is compiled in the browser.
_ALSO_IMPORTED = (
    "micropip",
    "bisect",
    "csv",
    "dataclasses",
    "email.parser",
    "encodings.cp437",
    "encodings.utf_8_sig",
    "fractions",
    "importlib.metadata._adapters",
    "importlib.readers",
    "random",
    "shlex",
    "struct",
    "tarfile",
    "tempfile",
)
# zipimport loads each module twice, the first time only to learn its file's name.
_SITECUSTOMIZE = b"""import functools, zipimport
zipimport._get_module_code = functools.lru_cache(1)(zipimport._get_module_code)
"""
# Hash-based and unchecked (PEP 552): there is no source to check against.
_UNCHECKED_HASH = (1).to_bytes(4, "little")


def standard_library() -> None:
    """Replace the source of each module that a start imports by its bytecode.

    Compiling every module would double the download. micropip is added to the library's zip, from
    which it is imported without being unpacked.
    """
    sys.path.append("/wheel.zip")
    for name in _ALSO_IMPORTED:
        importlib.import_module(name)
    sysconfig.get_config_vars()  # Imports a module whose name depends on the platform.
    specs = (getattr(module, "__spec__", None) for module in list(sys.modules.values()))
    imported = {spec.origin for spec in specs if spec}
    library = next(entry for entry in sys.path if entry.endswith(".zip"))
    micropip = {name: text for name, text in _read("/wheel.zip").items() if name.endswith(".py")}
    files = _read(library) | micropip
    for name in list(files):
        if imported & {f"{library}/{name}", f"/wheel.zip/{name}"}:
            # Docstrings only add to the download, except that Pyodide reads its own.
            optimize = 0 if "pyodide" in name else 2
            files[name + "c"] = _bytecode(files.pop(name), f"{library}/{name}", optimize)
    _write(files | {"sitecustomize.pyc": _bytecode(_SITECUSTOMIZE, "sitecustomize.py")})


def wheel() -> None:
    """Swap the package for a zip of its bytecode, which a .pth file puts on the path.

    Unpacking each module would cost a start more than importing those that it needs.
    """
    files = _read("/wheel.zip")
    sources = [name for name in files if name.endswith(".py")]
    package = _zipped({name + "c": _bytecode(files[name], name) for name in sources})
    files = {name: content for name, content in files.items() if ".dist-info/" in name}
    files |= {"dcc_core.zip": package, "dcc_core.pth": b"dcc_core.zip\n"}
    record = next(name for name in files if name.endswith(".dist-info/RECORD"))
    del files[record]
    lines = [f"{name},sha256={_digest(content)},{len(content)}" for name, content in files.items()]
    _write(files | {record: "\n".join([*lines, f"{record},,\n"]).encode()})


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


def _bytecode(source: bytes, path: str, optimize: int = 0) -> bytes:
    header = importlib.util.MAGIC_NUMBER + _UNCHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(
        compile(source, path, "exec", dont_inherit=True, optimize=optimize)
    )


def _read(path: str) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            method = zipfile.ZIP_STORED if name.endswith(".zip") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), content, method, 9)
    return buffer.getvalue()


def _write(files: dict[str, bytes]) -> None:
    Path("/result.zip").write_bytes(_zipped(files))
