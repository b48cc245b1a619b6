"""A node's frames as a shard stores them: in blocks, each followed by its checksum."""

from collections.abc import Callable, Iterable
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
    """Return how many stripes of so many shards to hold in memory. They make whole blocks."""
    return BLOCK_STRIPES * min(max(_FRAMES_IN_MEMORY // BLOCK_STRIPES // shards, 1), 64)


def stored_frames(header: Header, first: int, frames: bytes) -> bytes:
    """Return frames with their checksums, as the shard stores them from stripe `first` on."""
    if not header.layout.checksummed:
        return frames
    blocks = _blocks(len(frames), "").unpack(frames)
    fields = zip(blocks, _checksums(header, first, blocks), strict=True)
    return _blocks(len(frames), "I").pack(*chain.from_iterable(fields))


def read_piece(read: Callable[[int, int], bytes], header: Header, first: int, count: int) -> Piece:
    """Read `count` frames and check them, taking the shard to have this header.

    `read(offset, length)` gives the shard's bytes. Stripe `first` must be the first of a block.
    """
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


def without_holes(piece: Piece, first: int, holes: Iterable[range]) -> Piece:
    """Mark as absent the frames of a version 1 shard that overlap these ranges of offsets."""
    states, start = bytearray(piece.states), HEADER_BYTES + first * FRAME_BYTES
    for hole in holes:
        end = min(-(-(hole.stop - start) // FRAME_BYTES), len(states))
        for frame in range(max((hole.start - start) // FRAME_BYTES, 0), end):
            states[frame] = ABSENT
    return piece._replace(states=bytes(states))


def _checksums(header: Header, first: int, blocks: tuple[bytes, ...]) -> list[int]:
    """Return the CRC-32 of each block.

    Each starts from the header's checksum plus the block's number, so that a block from another
    node or another offset fails.
    """
    start = int.from_bytes(header.opening[-CHECKSUM_BYTES:], "little") + first // BLOCK_STRIPES
    return list(map(crc32, blocks, count(start)))


@lru_cache(maxsize=16)
def _blocks(size: int, checksum: str) -> Struct:
    """Return the layout of `size` bytes of frames, with the field `checksum` after each block."""
    whole, rest = divmod(size, BLOCK_BYTES)
    return Struct("<" + f"{BLOCK_BYTES}s{checksum}" * whole + f"{rest}s{checksum}" * bool(rest))
