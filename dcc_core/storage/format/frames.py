"""Frames of GF(257) symbols, and arithmetic on many of them at once.

A frame is a marker byte and 255 symbol bytes. The symbol 256 does not fit in a byte, so it is
written as the marker: a non-zero value that the frame does not otherwise use. Marker 0 says that
the frame holds no 256.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from operator import mul
from struct import Struct
from typing import NamedTuple

PRIME = 257
FRAME_SYMBOLS = 255
FRAME_BYTES = FRAME_SYMBOLS + 1

# Three long integers, each holding every third symbol in 24 bits. That leaves room for a sum of
# 255 products, so that one integer operation acts on all of its symbols at once.
Lanes = tuple[int, int, int]

# The integers of this many frames stay in the processor's cache.
_BYTES_AT_ONCE = 128 * FRAME_BYTES
_MARKERS = bytes(range(1, 256))
_LIKELY_MARKERS = tuple(_MARKERS[:12])
_FILLED = [bytes([marker]) * FRAME_BYTES for marker in range(256)]
_FLAG_MARKER = [bytes(256)] + [bytes(at) + b"\1" + bytes(255 - at) for at in range(1, 256)]


class _Masks(NamedTuple):
    ones: int
    low: int
    markers: int


@lru_cache(maxsize=256)
def _masks(frames: int) -> _Masks:
    ones = _integer(b"\1\0\0" * (frames * FRAME_BYTES // 3 + 1))
    return _Masks(ones, ones * 255, _integer((b"\1" + bytes(FRAME_SYMBOLS)) * frames))


def _integer(data: bytes) -> int:
    return int.from_bytes(data, "little")


@lru_cache(maxsize=64)
def _cutter(field: str, count: int) -> Struct:
    return Struct(field * count)


def cut(data: bytes, width: int = FRAME_BYTES) -> tuple[bytes, ...]:
    """Cut `data` into pieces of `width` bytes, and drop a shorter rest."""
    return _cutter(f"{width}s", len(data) // width).unpack_from(data)


def frame_text(frame: bytes) -> str:
    """Return the symbols of one frame as the code points of a string.

    >>> [ord(symbol) for symbol in frame_text(bytes([1, 7, 1, 0]))]
    [7, 256, 0]
    """
    text = frame[1:].decode("latin-1")
    return text.replace(chr(frame[0]), "\u0100") if frame[0] else text


def least_marker(frame: bytes) -> int:
    """Return the least byte from 1 to 255 that does not occur in the frame."""
    # Most frames lack one of the first few, and a search for each is quicker than a table.
    for marker in _LIKELY_MARKERS:
        if marker not in frame:
            return marker
    return _MARKERS.translate(None, frame)[0]


def is_marked(frames: bytes) -> bool:
    """Return whether any of the frames has a marker other than 0."""
    markers = frames[::FRAME_BYTES]
    return markers != bytes(len(markers))


def deal(data: bytes, k: int) -> list[bytes]:
    """Return the frames of each of the k data nodes, for whole stripes of the file."""
    pieces = cut(data, FRAME_SYMBOLS)
    return [b"\0".join((b"", *pieces[node::k])) for node in range(k)]


def gather(nodes: Sequence[bytes]) -> bytes:
    """Return the whole stripes of the file that these data nodes hold. This undoes `deal`."""
    cutter = _cutter(f"x{FRAME_SYMBOLS}s", len(nodes[0]) // FRAME_BYTES)
    return b"".join(chain.from_iterable(zip(*map(cutter.unpack, nodes), strict=True)))


def combine(rows: Sequence[Sequence[int]], nodes: Sequence[bytes]) -> list[bytes]:
    """Return, for each row, the frames of the sum of row[j]·nodes[j] over GF(257)."""
    sums: list[list[bytes]] = [[] for _ in rows]
    for start in range(0, len(nodes[0]) if rows else 0, _BYTES_AT_ONCE):
        given = [node[start : start + _BYTES_AT_ONCE] for node in nodes]
        count = len(given[0]) // FRAME_BYTES
        lanes = [_unpack(frames, count) for frames in given]
        for row, parts in zip(rows, sums, strict=True):
            total = lanes[row.index(1)] if sum(row) == 1 else _sum(row, lanes, count)
            parts.append(_pack(total, count))
    return [b"".join(parts) for parts in sums]


def _unpack(frames: bytes, count: int) -> Lanes:
    """Return the symbols of `count` frames, with a zero in the place of each marker."""
    ones, low, markers = _masks(count)
    data = _integer(frames)
    if not is_marked(frames):
        return data & low, data >> 8 & low, data >> 16 & low
    flags = _integer(b"".join([frame.translate(_FLAG_MARKER[frame[0]]) for frame in cut(frames)]))
    data ^= data & flags * 255
    flags ^= flags & markers
    first, second, third = (data >> by & low | (flags >> by & ones) << 8 for by in (0, 8, 16))
    return first, second, third


def _pack(lanes: Lanes, count: int) -> bytes:
    """Write symbols as `count` frames, each with the least marker that it can have."""
    ones, low, markers = _masks(count)
    size = count * FRAME_BYTES
    first, second, third = lanes
    data = first & low | (second & low) << 8 | (third & low) << 16
    flags = first >> 8 & ones | (second >> 8 & ones) << 8 | (third >> 8 & ones) << 16
    frames = data.to_bytes(size, "little")
    if not flags:
        return frames
    stand_ins = [
        _FILLED[least_marker(frame) if 1 in flagged else 0]
        for frame, flagged in zip(cut(frames), cut(flags.to_bytes(size, "little")), strict=True)
    ]
    data |= _integer(b"".join(stand_ins)) & (flags | markers) * 255
    return data.to_bytes(size, "little")


def _sum(coefficients: Sequence[int], nodes: Sequence[Lanes], count: int) -> Lanes:
    """Return the linear combination of the nodes, with each symbol reduced modulo 257."""
    ones, low, _ = _masks(count)
    carry = ones << 8
    prime = carry | ones
    reduced = []
    for phase in zip(*nodes, strict=True):
        total = sum(map(mul, phase, coefficients))
        # 256 is -1, so the bytes of a lane count with alternating signs.
        total = (total & low) + (total >> 16 & low) + prime - (total >> 8 & low)
        total = (total & low | carry) - (total >> 8 & low)
        # A lane that borrowed its carry was negative, and is one short of adding 257.
        reduced.append((total & low) + (total >> 8 & ones ^ ones))
    return reduced[0], reduced[1], reduced[2]
