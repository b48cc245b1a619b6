"""The records that open and close a shard, and the sizes that follow from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from hashlib import sha256
from struct import Struct
from typing import NamedTuple
from zlib import crc32

from dcc_core.storage.format.frames import FRAME_SYMBOLS

MAGIC = b"\x89DCC\r\n\x1a\n"
# No name can hold it, since 0xFF is not UTF-8.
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
_DIGEST = slice(20, 52)

LONGEST_TRAILER = _TRAILER.size + NAME_BYTES + CHECKSUM_BYTES


class Layout(NamedTuple):
    """A file's content and the way it was split."""

    k: int
    m: int
    size: int
    digest: bytes
    version: int = VERSION

    @property
    def n(self) -> int:
        return self.k + self.m

    @property
    def checksummed(self) -> bool:
        """Whether blocks have checksums, and the size and digest stand in a trailer."""
        return self.version > 1

    @property
    def stripe_bytes(self) -> int:
        return self.k * FRAME_SYMBOLS

    @property
    def stripes(self) -> int:
        return -(-self.size // self.stripe_bytes)

    @property
    def blocks(self) -> int:
        return -(-self.stripes // BLOCK_STRIPES)

    @property
    def frame_bytes(self) -> int:
        """The length of all of one node's frames."""
        return self.stripes + -(-self.size // self.k)

    @property
    def frames_end(self) -> int:
        """A shard that is this long has every frame."""
        between = max(self.blocks - 1, 0) * CHECKSUM_BYTES * self.checksummed
        return HEADER_BYTES + self.frame_bytes + between

    @property
    def identifier(self) -> str:
        return f"{self.digest.hex()[:12]}-{self.k}+{self.m}"


class Header(NamedTuple):
    """What a shard says of itself. Shards belong together when layout and name are equal."""

    layout: Layout
    name: bytes
    node: int = 0

    def at(self, node: int) -> Header:
        return Header(self.layout, self.name, node)

    @property
    def opening(self) -> bytes:
        """The first 256 bytes. With a trailer to come, they do not depend on the content."""
        k, m, size, digest, version = self.layout
        if self.layout.checksummed:
            size, digest = 0, sha256(self.name).digest()
        return _sealed(_HEADER.pack(MAGIC, version, k, m, self.node, size, digest, self.name))

    @property
    def trailer(self) -> bytes:
        if not self.layout.checksummed:
            return b""
        k, m, size, digest, version = self.layout
        fields = TRAILER_MAGIC, version, k, m, self.node, size, digest, len(self.name)
        return _sealed(_TRAILER.pack(*fields) + self.name)

    @property
    def shard_bytes(self) -> int:
        layout = self.layout
        checks = layout.blocks * CHECKSUM_BYTES + _TRAILER.size + len(self.name) + CHECKSUM_BYTES
        return HEADER_BYTES + layout.frame_bytes + checks * layout.checksummed


def format_version(head: bytes) -> int | None:
    """The version of an intact header. Every version keeps the magic and checksum in place."""
    intact = head.startswith(MAGIC) and head == _sealed(head[: _HEADER.size])
    return head[len(MAGIC)] if intact and len(head) == HEADER_BYTES else None


def read_header(head: bytes) -> Header | None:
    """The intact version 1 header in these bytes."""
    header = _parse_header(head) if format_version(head) else None
    return header if header and header.node < header.layout.n else None


def read_trailer(tail: bytes) -> Header | None:
    """The last trailer in these bytes, if it is intact."""
    header = _parse_trailer(tail)
    return header if header and header.node < header.layout.n and header.trailer in tail else None


def vote_on_header(heads: Sequence[bytes]) -> Header | None:
    """What most of these damaged version 1 headers say. Its node means nothing."""
    voters = [head for head in heads if len(head) == HEADER_BYTES]
    return _parse_header(_vote(voters)) if voters else None


def vote_on_trailer(tails: Sequence[bytes]) -> Header | None:
    """What most of the damaged trailers that end these tails say. Its node means nothing."""
    return _parse_trailer(_vote([tail[-LONGEST_TRAILER:].rjust(LONGEST_TRAILER) for tail in tails]))


def looks_like_header(head: bytes) -> bool:
    return agreement(head, MAGIC) >= len(MAGIC) // 2


def mentions(head: bytes, header: Header) -> bool:
    """Whether a shard that cannot speak for itself opens like one of this file, beyond chance."""
    if format_version(head) is not None:
        return head[_NODE] < header.layout.n and head == header.at(head[_NODE]).opening
    return agreement(head[_DIGEST], header.opening[_DIGEST]) >= 16


def agreement(first: bytes, second: bytes) -> int:
    """In how many places the two hold the same byte."""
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
    return fields + crc32(fields).to_bytes(CHECKSUM_BYTES, "little")
