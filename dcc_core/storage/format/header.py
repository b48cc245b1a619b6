"""The header and the trailer of a shard, and the sizes that follow from them.

docs/shard-format.md describes both byte by byte.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from hashlib import sha256
from struct import Struct
from typing import NamedTuple
from zlib import crc32

from dcc_core.storage.format.frames import FRAME_SYMBOLS

MAGIC = b"\x89DCC\r\n\x1a\n"
# A stored name cannot contain this, since the byte 0xFF does not occur in UTF-8.
TRAILER_MAGIC = b"\xffDCCend\n"
VERSION = 2
HEADER_BYTES = 256
CHECKSUM_BYTES = 4
BLOCK_STRIPES = 16
HEADER_NAME_BYTES = 200
NAME_BYTES = 1024
MAX_NODES = 255

_HEADER = Struct(f"<8sBBBBQ32s{HEADER_NAME_BYTES}s")
_TRAILER = Struct("<8sBBBBQ32sH")
_NODE = 11
_NAME_FIELD = slice(52, 52 + HEADER_NAME_BYTES)
# A header holds a SHA-256 here: of the file in version 1, and of its name in version 2.
DIGEST_FIELD = slice(20, 52)

LONGEST_TRAILER = _TRAILER.size + NAME_BYTES + CHECKSUM_BYTES


class Layout(NamedTuple):
    """A file's size and SHA-256, its numbers of data and parity shards, and the format version."""

    k: int
    m: int
    size: int
    digest: bytes
    version: int = VERSION

    @property
    def n(self) -> int:
        """The number of nodes."""
        return self.k + self.m

    @property
    def checksummed(self) -> bool:
        """Whether blocks have checksums, and the size and digest stand in a trailer."""
        return self.version > 1

    @property
    def stripe_bytes(self) -> int:
        """The number of the file's bytes in a whole stripe."""
        return self.k * FRAME_SYMBOLS

    @property
    def stripes(self) -> int:
        """The number of stripes, of which the last may be short."""
        return -(-self.size // self.stripe_bytes)

    @property
    def blocks(self) -> int:
        """The number of blocks in each shard."""
        return -(-self.stripes // BLOCK_STRIPES)

    @property
    def frame_bytes(self) -> int:
        """The length of all of one node's frames."""
        return self.stripes + -(-self.size // self.k)

    @property
    def frames_end(self) -> int:
        """The offset in a shard at which the last frame ends."""
        between = max(self.blocks - 1, 0) * CHECKSUM_BYTES * self.checksummed
        return HEADER_BYTES + self.frame_bytes + between

    @property
    def identifier(self) -> str:
        """The id that users see, such as "9f86d081884c-7+4"."""
        return f"{self.digest.hex()[:12]}-{self.k}+{self.m}"


class Header(NamedTuple):
    """What a shard says of itself. Shards belong together when layout and name are equal."""

    layout: Layout
    name: bytes
    node: int = 0

    def at(self, node: int) -> Header:
        """Return the header of another node of the same set."""
        return Header(self.layout, self.name, node)

    @property
    def opening(self) -> bytes:
        """The first 256 bytes of the shard. In version 2 they do not depend on the content."""
        k, m, size, digest, version = self.layout
        if self.layout.checksummed:
            size, digest = 0, sha256(self.name).digest()
        return _sealed(_HEADER.pack(MAGIC, version, k, m, self.node, size, digest, self.name))

    @property
    def trailer(self) -> bytes:
        """The last bytes of the shard. Version 1 has no trailer."""
        if not self.layout.checksummed:
            return b""
        k, m, size, digest, version = self.layout
        fields = TRAILER_MAGIC, version, k, m, self.node, size, digest, len(self.name)
        return _sealed(_TRAILER.pack(*fields) + self.name)

    @property
    def shard_bytes(self) -> int:
        """The length of the whole shard."""
        layout = self.layout
        checks = layout.blocks * CHECKSUM_BYTES + _TRAILER.size + len(self.name) + CHECKSUM_BYTES
        return HEADER_BYTES + layout.frame_bytes + checks * layout.checksummed


def format_version(head: bytes) -> int | None:
    """Return the version of an intact header, even a future one, and otherwise None."""
    intact = head.startswith(MAGIC) and head == _sealed(head[: _HEADER.size])
    return head[len(MAGIC)] if intact and len(head) == HEADER_BYTES else None


def read_header(head: bytes) -> Header | None:
    """Return the header in these 256 bytes if it is intact and of version 1."""
    header = _parse_header(head) if format_version(head) else None
    return header if header and header.node < header.layout.n else None


def read_trailer(tail: bytes) -> Header | None:
    """Return what the last trailer in these bytes says, if it is intact."""
    header = _parse_trailer(tail)
    return header if header and header.node < header.layout.n and header.trailer in tail else None


def vote_on_header(heads: Sequence[bytes]) -> Header | None:
    """Rebuild a version 1 header by a majority vote on each byte. Its node is arbitrary."""
    voters = [head for head in heads if len(head) == HEADER_BYTES]
    return _parse_header(_vote(voters)) if voters else None


def vote_on_trailer(tails: Sequence[bytes]) -> Header | None:
    """Rebuild a trailer from the ends of damaged shards, as `vote_on_header` does a header."""
    return _parse_trailer(_vote([tail[-LONGEST_TRAILER:].rjust(LONGEST_TRAILER) for tail in tails]))


def name_in_header(head: bytes) -> bytes | None:
    """Return the first 200 bytes of the stored name, if these bytes are an intact header."""
    return head[_NAME_FIELD].rstrip(b"\0") if format_version(head) in (1, VERSION) else None


def opens_with_name(head: bytes, name: bytes) -> bool:
    """Return whether these bytes are an intact version 2 header of a shard of this stored name."""
    return format_version(head) == VERSION and head[DIGEST_FIELD] == sha256(name).digest()


def looks_like_header(head: bytes) -> bool:
    """Return whether at least half of the magic bytes are in place."""
    return agreement(head, MAGIC) >= len(MAGIC) // 2


def mentions(head: bytes, header: Header) -> bool:
    """Return whether `head`, though perhaps damaged, is beyond chance a header of this file."""
    if format_version(head) is not None:
        return head[_NODE] < header.layout.n and head == header.at(head[_NODE]).opening
    return agreement(head[DIGEST_FIELD], header.opening[DIGEST_FIELD]) >= 16


def agreement(first: bytes, second: bytes) -> int:
    """Return the number of offsets at which the two hold the same byte."""
    return sum(a == b for a, b in zip(first, second, strict=False))


def _vote(records: Sequence[bytes]) -> bytes:
    return bytes(Counter(at).most_common(1)[0][0] for at in zip(*records, strict=True))


def _parse_header(head: bytes) -> Header | None:
    _, version, k, m, node, size, digest, name = _HEADER.unpack_from(head)
    header = Header(Layout(k, m, size, digest, version), name.rstrip(b"\0"), node)
    return header if version == 1 and 0 < k <= MAX_NODES - m else None


def _parse_trailer(tail: bytes) -> Header | None:
    start = tail.rfind(TRAILER_MAGIC)
    if not 0 <= start <= len(tail) - _TRAILER.size:
        return None
    _, version, k, m, node, size, digest, length = _TRAILER.unpack_from(tail, start)
    name = tail[start + _TRAILER.size :][: min(length, NAME_BYTES)]
    header = Header(Layout(k, m, size, digest, version), name, node)
    return header if version == VERSION and 0 < k <= MAX_NODES - m else None


def _sealed(fields: bytes) -> bytes:
    """Append the CRC-32."""
    return fields + crc32(fields).to_bytes(CHECKSUM_BYTES, "little")
