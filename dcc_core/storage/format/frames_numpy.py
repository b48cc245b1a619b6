"""Faster versions, with NumPy, of three functions of frames.py. They give the same bytes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dcc_core.storage.format.frames import (
    FRAME_BYTES,
    FRAME_SYMBOLS,
    PRIME,
    is_marked,
    least_marker,
)

# This many frames, of all the nodes together, stay in the processor's cache as floats.
_FRAMES_AT_ONCE = 1024

# Once glibc has freed a block this large, it stops handing each batch's memory back to the system
# and faulting it in again, which takes longer than the arithmetic. The pages are never touched.
bytes(30 << 20)


def deal(data: bytes, k: int) -> list[bytes]:
    """Return the frames of each of the k data nodes, for whole stripes of the file."""
    stripes = np.frombuffer(data, np.uint8).reshape(-1, k, FRAME_SYMBOLS)
    frames = np.zeros((len(stripes), FRAME_BYTES), np.uint8)
    nodes = []
    for node in range(k):
        frames[:, 1:] = stripes[:, node]
        nodes.append(frames.tobytes())
    return nodes


def gather(nodes: Sequence[bytes]) -> bytes:
    """Return the whole stripes of the file that these data nodes hold."""
    stripes = np.empty((len(nodes[0]) // FRAME_BYTES, len(nodes), FRAME_SYMBOLS), np.uint8)
    for node, frames in enumerate(nodes):
        stripes[:, node] = _table(frames)[:, 1:]
    return stripes.tobytes()


def combine(rows: Sequence[Sequence[int]], nodes: Sequence[bytes]) -> list[bytes]:
    """Return, for each row, the frames of the sum of row[j]·nodes[j] over GF(257)."""
    if not rows:
        return []
    # A sum of 255 products is below 2^24, so float32 holds it exactly.
    matrix = np.array(rows, np.float32)
    tables = [_table(frames) for frames in nodes]
    marked = [node for node, frames in enumerate(nodes) if is_marked(frames)]
    stand_ins = {node: _stand_ins(tables[node]) for node in marked}
    count = len(tables[0])
    step = max(_FRAMES_AT_ONCE // (len(nodes) + len(rows)), 8)
    results = np.empty((len(rows), count, FRAME_BYTES), np.uint8)
    for start in range(0, count, step):
        symbols = np.array([table[start : start + step] for table in tables], np.float32)
        for node, places in stand_ins.items():
            low, high = places.searchsorted((start * FRAME_BYTES, (start + step) * FRAME_BYTES))
            symbols[node].put(places[low:high] - start * FRAME_BYTES, 256)
        # One small product for each stripe: BLAS would share a large one among threads, at a loss.
        sums = (matrix @ symbols.swapaxes(0, 1)).astype(np.int32).view(np.uint32)
        multiples = sums // PRIME
        multiples *= PRIME
        sums -= multiples
        frames = _pack(sums.reshape(-1, FRAME_BYTES)).reshape(sums.shape)
        results[:, start : start + step] = frames.swapaxes(0, 1)
    return [result.tobytes() for result in results]


def _table(frames: bytes) -> NDArray[np.uint8]:
    return np.frombuffer(frames, np.uint8).reshape(-1, FRAME_BYTES)


def _stand_ins(frames: NDArray[np.uint8]) -> NDArray[np.intp]:
    """Return the offsets of the bytes that stand for the symbol 256."""
    found = frames == frames[:, :1]
    found[frames[:, 0] == 0] = found[:, 0] = False
    return np.flatnonzero(found)


def _pack(symbols: NDArray[np.uint32]) -> NDArray[np.uint8]:
    """Write each row of symbols as a frame with the least marker that it can have."""
    symbols[:, 0] = 0
    frames = symbols.astype(np.uint8)
    places = (symbols.reshape(-1) == 256).nonzero()[0]
    # A bit for each value below 32 that the frame uses; NumPy shifts the others out.
    used = np.bitwise_or.reduce(np.uint32(1) << symbols, axis=1)
    markers = np.frexp(~used & (used + np.uint32(1)))[1] - 1
    holders = places // FRAME_BYTES
    for crowded in set(holders[markers[holders] < 0].tolist()):
        markers[crowded] = least_marker(frames[crowded].tobytes())
    frames.reshape(-1)[places] = frames[holders, 0] = markers[holders]
    return frames
