"""A node's frames as a shard stores them: in blocks, each followed by its checksum."""

from collections.abc import Callable
from functools import lru_cache
from itertools import chain, count
from operator import ne
from struct import Struct
from typing import NamedTuple
from zlib import crc32

from dcc_core.storage.format.frames import FRAME_BYTES
from dcc_core.storage.format.header import BLOCK_STRIPES, CHECKSUM_BYTES, HEADER_BYTES, Header

BLOCK_BYTES = BLOCK_STRIPES * FRAME_BYTES

# The state of a frame, from best to worst. A frame is damaged if its block fails the checksum.
SOUND, DAMAGED, ABSENT = range(3)

_STORED_BYTES = BLOCK_BYTES + CHECKSUM_BYTES
_FRAMES_IN_MEMORY = 16_384


class Piece(NamedTuple):
    """Successive frames of one node, padded with zeros, and one state for each."""

    frames: bytes
    states: bytes


def stripes_per_batch(shards: int) -> int:
    """Always whole blocks."""
    return BLOCK_STRIPES * min(max(_FRAMES_IN_MEMORY // BLOCK_STRIPES // shards, 1), 64)


def stored_frames(header: Header, first: int, frames: bytes) -> bytes:
    """What a shard holds for these frames, of which the first is in stripe `first`."""
    if not header.layout.checksummed:
        return frames
    blocks = _blocks(len(frames), "").unpack(frames)
    fields = zip(blocks, _checksums(header, first, blocks), strict=True)
    return _blocks(len(frames), "I").pack(*chain.from_iterable(fields))


def read_piece(read: Callable[[int, int], bytes], header: Header, first: int, count: int) -> Piece:
    """`count` frames from the start of a block, of a shard that ought to have this header."""
    size = min(count * FRAME_BYTES, header.layout.frame_bytes - first * FRAME_BYTES)
    states = bytes(count)
    if header.layout.checksummed:
        stored = _blocks(size, "I")
        data = read(HEADER_BYTES + first // BLOCK_STRIPES * _STORED_BYTES, stored.size)
        found = len(data) // _STORED_BYTES * BLOCK_BYTES + len(data) % _STORED_BYTES
        fields = stored.unpack(data.ljust(stored.size, b"\0"))
        frames = b"".join(fields[::2])
        failed = bytes(map(ne, _checksums(header, first, fields[::2]), fields[1::2]))
        if any(failed):
            states = b"".join([bytes([DAMAGED * bad]) * BLOCK_STRIPES for bad in failed])[:count]
    else:
        frames = read(HEADER_BYTES + first * FRAME_BYTES, size)
        found = len(frames)
    if found < size:
        states = states[: found // FRAME_BYTES].ljust(count, bytes([ABSENT]))
    return Piece(frames.ljust(count * FRAME_BYTES, b"\0"), states)


def _checksums(header: Header, first: int, blocks: tuple[bytes, ...]) -> list[int]:
    """Each starts from the header's checksum plus the block's number, to cover node and place."""
    start = int.from_bytes(header.opening[-CHECKSUM_BYTES:], "little") + first // BLOCK_STRIPES
    return list(map(crc32, blocks, count(start)))


@lru_cache(maxsize=16)
def _blocks(size: int, checksum: str) -> Struct:
    whole, rest = divmod(size, BLOCK_BYTES)
    return Struct("<" + f"{BLOCK_BYTES}s{checksum}" * whole + f"{rest}s{checksum}" * bool(rest))
