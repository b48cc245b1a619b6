"""File names: those of shards, and untrusted ones made harmless."""

import re
import unicodedata
from hashlib import sha256

from dcc_core.storage.format.header import HEADER_NAME_BYTES, NAME_BYTES

_SHARD_NAME = re.compile(r"(?P<stem>.+)\.(?P<node>[0-9]{2,3})\.dcc", re.DOTALL)
# Windows takes these for devices, whatever extension follows.
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_CONTROL_CATEGORIES = {"Cc", "Cf", "Cs", "Zl", "Zp"}
# Several scripts spell words with these two.
_JOINERS = "\u200c\u200d"
_LONGEST_SUFFIX = 16


def printable(text: str) -> str:
    r"""`text` with escapes for whatever could steer a terminal or reorder a line.

    >>> print(printable("año\x1b[2J"))
    año\x1b[2J
    """
    return "".join(ascii(char)[1:-1] if _is_control(char) else char for char in text)


def harmless_name(stored: bytes) -> str:
    """A stored name as one visible path component, on any system.

    >>> harmless_name(b"../../etc/passwd"), harmless_name(b"aux.c")
    ('_.._etc_passwd', '_aux.c')
    """
    text = stored.decode("utf-8", "replace").replace("\ufffd", "_")
    name = "".join("_" if _is_control(char) or char in '/\\:*?"<>|' else char for char in text)
    name = name.strip(". ") or "file"
    return f"_{name}" if _DEVICE.match(name) else name


def stored_name(name: str, version: int) -> bytes:
    """`name` as a shard of this version holds it."""
    if version == 1:
        encoded = name.replace("\0", "_").encode("utf-8", "replace")
        return encoded if len(encoded) <= HEADER_NAME_BYTES else _fit(encoded, HEADER_NAME_BYTES)
    # Escapes keep names apart that differ only in bytes that are not UTF-8.
    encoded = name.encode("utf-8", "backslashreplace")
    return encoded if len(encoded) <= NAME_BYTES else _fit(encoded, NAME_BYTES, _mark(encoded))


def stems(stored: bytes) -> list[str]:
    """What the shards of this name may be called: plainly if that fits, or else with a mark.

    >>> stems(b"a:b.txt")
    ['a_b.txt', 'a_b~1f0f1e95b083.txt']
    """
    marked = _fit(stored, HEADER_NAME_BYTES, _mark(stored))
    return [harmless_name(each) for each in (stored, marked) if len(each) <= HEADER_NAME_BYTES]


def shard_name(stem: str, node: int) -> str:
    return f"{stem}.{node:02}.dcc"


def parse_shard_name(name: str) -> tuple[str, int] | None:
    """The stem and node in the file name of a shard."""
    match = _SHARD_NAME.fullmatch(name)
    return (match["stem"], int(match["node"])) if match else None


def _mark(name: bytes) -> bytes:
    return b"~" + sha256(name).hexdigest()[:12].encode()


def _fit(name: bytes, limit: int, mark: bytes = b"") -> bytes:
    """The name with `mark` before its extension, and as much of its start as there is room for."""
    _, dot, extension = name[-_LONGEST_SUFFIX:].rpartition(b".")
    suffix = dot + extension if dot else b""
    start = name.removesuffix(suffix)[: limit - len(mark + suffix)]
    return start.decode("utf-8", "ignore").encode() + mark + suffix


def _is_control(char: str) -> bool:
    return unicodedata.category(char) in _CONTROL_CATEGORIES and char not in _JOINERS
