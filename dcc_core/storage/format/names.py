"""The names of shards, drafts and locks, and ways to make an untrusted name harmless.

A *stored name* is the name of the user's file as the shards hold it, in bytes. A *stem* is the
part of a shard's own file name before `.NN.dcc`. A *draft* is a hidden `.part` file: a shard that
does not have its final name yet, or one that is about to be deleted.
"""

import os
import re
import unicodedata
from hashlib import sha256

from dcc_core.storage.format.header import HEADER_NAME_BYTES, NAME_BYTES

_SHARD_NAME = re.compile(r"(?P<stem>.+)\.(?P<node>[0-9]{2,3})\.dcc", re.DOTALL)
# This includes the names that repair chooses when the plain one is taken.
_ANY_SHARD_NAME = re.compile(r"(.+)\.[0-9]{2,3}(-[0-9]+)?\.dcc((-[0-9]+)?\.displaced)?", re.DOTALL)
_DRAFT_NAME = re.compile(r"\.dcc-[0-9a-f]{16}\.part")
_LOCK_NAME = re.compile(r"\.dcc-[0-9a-f]{16}(\.clear)*\.lock")
# Windows takes these for devices, whatever extension follows.
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_CONTROL_CATEGORIES = {"Cc", "Cf", "Cs", "Zl", "Zp"}
# These two are control characters, but several scripts spell words with them.
_JOINERS = "\u200c\u200d"
_LONGEST_SUFFIX = 16
_RETIRED = "f"
# Both versions of the shard format keep at least this much of the start of a long name.
_LOCKED_NAME_BYTES = 180


def printable(text: str) -> str:
    r"""Return `text` with escapes for whatever could steer a terminal or reorder a line.

    >>> print(printable("año\x1b[2J"))
    año\x1b[2J
    """
    return "".join(ascii(char)[1:-1] if _is_control(char) else char for char in text)


def harmless_name(stored: bytes) -> str:
    """Turn a stored name into one visible path component that is valid on any system.

    >>> harmless_name(b"../../etc/passwd"), harmless_name(b"aux.c")
    ('_.._etc_passwd', '_aux.c')
    """
    text = stored.decode("utf-8", "replace").replace("\ufffd", "_")
    name = "".join("_" if _is_control(char) or char in '/\\:*?"<>|' else char for char in text)
    name = name.strip(". ") or "file"
    return f"_{name}" if _DEVICE.match(name) else name


def stored_name(name: str, version: int) -> bytes:
    """Return `name` as a shard of this format version holds it."""
    if version == 1:
        encoded = name.replace("\0", "_").encode("utf-8", "replace")
        return encoded if len(encoded) <= HEADER_NAME_BYTES else _fit(encoded, HEADER_NAME_BYTES)
    # Escapes keep names apart that differ only in bytes that are not UTF-8.
    encoded = name.encode("utf-8", "backslashreplace")
    return encoded if len(encoded) <= NAME_BYTES else _fit(encoded, NAME_BYTES, _mark(encoded))


def stems(stored: bytes) -> list[str]:
    """Return the stems that the shards of a stored name may have, the preferred one first.

    The last one contains a hash of the name. It serves if the plain one is too long or is taken.

    >>> stems(b"a:b.txt")
    ['a_b.txt', 'a_b~1f0f1e95b083.txt']
    """
    marked = _fit(stored, HEADER_NAME_BYTES, _mark(stored))
    return [harmless_name(each) for each in (stored, marked) if len(each) <= HEADER_NAME_BYTES]


def shard_name(stem: str, node: int) -> str:
    """Return the file name that split gives to the shard of `node`."""
    return f"{stem}.{node:02}.dcc"


def parse_shard_name(name: str) -> tuple[str, int] | None:
    """Return the stem and the node in a name that `shard_name` made, and otherwise None."""
    match = _SHARD_NAME.fullmatch(name)
    return (match["stem"], int(match["node"])) if match else None


def stem_of(name: str) -> str | None:
    """Return the stem in any file name that split or repair gives, and otherwise None.

    >>> [stem_of(name) for name in ("f.03.dcc", "f.03-2.dcc", "f.03.dcc.displaced", "f.03.dcc.bak")]
    ['f', 'f', 'f', None]
    """
    match = _ANY_SHARD_NAME.fullmatch(name)
    return match[1] if match else None


def is_displaced(name: str) -> bool:
    """Return whether this is the name of a file that repair moved out of a shard's way."""
    return name.endswith(".displaced")


def draft_prefix(stem: str) -> str:
    """Return the start that the names of all drafts of shards with this stem have in common."""
    return f".dcc-{_key(stem)[:8]}"


def draft_name(final_name: str, retired: bool = False) -> str:
    """Return a new name for a draft. Its start tells whose it is, even while it is empty.

    A `retired` draft is an old shard that a forced split has hidden.
    """
    kind = _RETIRED if retired else "0"
    return f"{draft_prefix(stem_of(final_name) or '')}{kind}{os.urandom(4).hex()[:7]}.part"


def is_retired(name: str) -> bool:
    """Return whether this is the name of a draft that had a final name before."""
    return is_draft(name) and name[len(draft_prefix(""))] == _RETIRED


def is_draft(name: str) -> bool:
    """Return whether this is the name of a draft."""
    return _DRAFT_NAME.fullmatch(name) is not None


def lock_name(stored: bytes) -> str:
    """Return the name of the lock for a stored name. Names whose stems could collide share one.

    >>> lock_name(b"a:b") == lock_name(b"A?B")
    True
    """
    return f".dcc-{_key(harmless_name(stored[:_LOCKED_NAME_BYTES]))[:16]}.lock"


def is_lock(name: str) -> bool:
    """Return whether this is the name of a lock."""
    return _LOCK_NAME.fullmatch(name) is not None


def _key(stem: str) -> str:
    """Hash a stem, ignoring case and the form of accents as some file systems do."""
    folded = unicodedata.normalize("NFC", stem.casefold())
    return sha256(folded.encode("utf-8", "backslashreplace")).hexdigest()


def _mark(name: bytes) -> bytes:
    return b"~" + sha256(name).hexdigest()[:12].encode()


def _fit(name: bytes, limit: int, mark: bytes = b"") -> bytes:
    """Put `mark` before the extension, and shorten the part before it to stay within `limit`."""
    _, dot, extension = name[-_LONGEST_SUFFIX:].rpartition(b".")
    suffix = dot + extension if dot else b""
    start = name.removesuffix(suffix)[: limit - len(mark + suffix)]
    return start.decode("utf-8", "ignore").encode() + mark + suffix


def _is_control(char: str) -> bool:
    return unicodedata.category(char) in _CONTROL_CATEGORIES and char not in _JOINERS
