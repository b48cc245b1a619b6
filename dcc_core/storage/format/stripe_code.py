"""The code that a stripe obeys.

With δ(z) = 1 and α = 1/z, the word (z^j·c_j(z)) is in the Reed-Solomon differential code of
distance m + 1 exactly when Σ_j (−1)^j·j!·j^i·c_j = 0 for every i < m. Those coefficients are
constants, so each power of z, a *column*, can be encoded and decoded by itself. Node j stores c_j.
"""

import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import factorial, prod
from typing import Protocol

from dcc_core.algebra.reed_solomon.interleaved import InterleavedWords
from dcc_core.storage.format import frames
from dcc_core.storage.format.frames import (
    FRAME_BYTES,
    FRAME_SYMBOLS,
    PRIME,
    cut,
    frame_text,
    is_marked,
)

# Some nodes, in increasing order. A basis is k of them, from which the others are computed.
Nodes = tuple[int, ...]
# One frame from each node.
Stripe = tuple[bytes, ...]

_INVERSES = [0, *(pow(value, -1, PRIME) for value in range(1, PRIME))]
_CACHED_COEFFICIENTS = 500_000
# Pure Python encodes this much in less time than it takes to import NumPy.
_BYTES_WORTH_AN_IMPORT = 1 << 20
_BYTES_WORTH_AN_ARRAY = 4 * FRAME_BYTES


class FrameArithmetic(Protocol):
    """The functions that `frames` and `frames_numpy` both have. `frames` describes them."""

    def deal(self, data: bytes, k: int) -> list[bytes]: ...
    def gather(self, nodes: Sequence[bytes]) -> bytes: ...
    def combine(self, rows: Sequence[Sequence[int]], nodes: Sequence[bytes]) -> list[bytes]: ...


class StripeCode:
    """The code with k data nodes followed by m parity nodes.

    Its methods take and return the symbols of a node as whole frames, joined end to end.
    """

    def __init__(self, k: int, m: int) -> None:
        self.k = k
        self.m = m
        self.n = k + m
        self.data_nodes: Nodes = tuple(range(k))
        self.multipliers = [(-1) ** j * factorial(j) % PRIME for j in range(self.n)]
        self.rows = lru_cache(_CACHED_COEFFICIENTS // ((k + 16) * (m + 4)))(self._rows)
        self.checks = lru_cache(16)(self._checks)
        self._worked = 0
        self._bulk: FrameArithmetic | None = None

    def _arithmetic(self, node_bytes: int) -> FrameArithmetic:
        """Choose NumPy if it is installed and there is enough work to pay for it."""
        self._worked += node_bytes * self.n
        if not self._bulk and (self._worked > _BYTES_WORTH_AN_IMPORT or "numpy" in sys.modules):
            self._bulk = frames
            with suppress(ImportError):
                from dcc_core.storage.format import frames_numpy

                self._bulk = frames_numpy
        return self._bulk if self._bulk and node_bytes >= _BYTES_WORTH_AN_ARRAY else frames

    def _weights(self, nodes: Nodes) -> list[int]:
        """Return the column multipliers of the code punctured to `nodes`.

        The checks hold with any polynomial of degree below m in the place of j^i, so a factor
        j − i removes node i from them. A node outside `nodes` gets the multiplier that it has in
        the code punctured to `nodes` and itself.
        """
        others = set(range(self.n)).difference(nodes)
        return [
            multiplier * prod([j - other for other in others if other != j]) % PRIME
            for j, multiplier in enumerate(self.multipliers)
        ]

    def _rows(self, basis: Nodes) -> dict[int, list[int]]:
        """Return, for each node outside the basis, the coefficients that give it from the basis."""
        weights = self._weights(basis)
        return {
            node: [
                weights[j] * _INVERSES[weights[node]] * _INVERSES[node - j] % PRIME for j in basis
            ]
            for node in sorted(set(range(self.n)).difference(basis))
        }

    def _checks(self, present: Nodes) -> list[list[int]]:
        """Return the rows of a check matrix of the code punctured to these nodes."""
        weights = self._weights(present)
        spare = range(len(present) - self.k)
        return [[weights[j] * pow(j, i, PRIME) % PRIME for j in present] for i in spare]

    def complete(self, basis: Nodes, given: Sequence[bytes]) -> list[bytes]:
        """Return all n nodes of the stripes in which node basis[i] has the symbols given[i]."""
        nodes = dict(zip(basis, given, strict=True))
        # A damaged marker may leave the symbols right; packing again mends it.
        again = {j: [int(i == j) for i in basis] for j in basis if is_marked(nodes[j])}
        rows = self.rows(basis) | again
        computed = self._arithmetic(len(given[0])).combine([*rows.values()], given)
        nodes.update(zip(rows, computed, strict=True))
        return [nodes[node] for node in range(self.n)]

    def wrong_nodes(self, present: Nodes, given: Sequence[bytes]) -> Nodes | None:
        """Return the fewest nodes that explain the errors of all columns, or None if unclear."""
        syndromes = self._arithmetic(len(given[0])).combine(self.checks(present), given)
        rows = [[*map(ord, "".join(map(frame_text, cut(row))))] for row in syndromes]
        found = InterleavedWords(PRIME, present, rows).wrong_positions()
        return None if found is None else tuple([present[place] for place in found])

    def encode(self, data: bytes) -> list[bytes]:
        """Return all n nodes for a piece of the file. A last, short stripe is padded with zeros."""
        whole = len(data) - len(data) % (self.k * FRAME_SYMBOLS)
        if rest := data[whole:]:
            width = -(-len(rest) // self.k)
            short = cut(rest.ljust(width * self.k, b"\0"), width)
            data = b"".join([data[:whole], *[piece.ljust(FRAME_SYMBOLS, b"\0") for piece in short]])
        dealt = self._arithmetic(len(data) // self.k).deal(data, self.k)
        return self.complete(self.data_nodes, dealt)

    def content(self, nodes: Sequence[bytes], size: int) -> bytes:
        """Return the `size` bytes of the file that the data nodes hold."""
        data = self._arithmetic(len(nodes[0])).gather(nodes[: self.k])
        whole = size - size % (self.k * FRAME_SYMBOLS)
        if whole == size:
            return data
        width = -(-(size - whole) // self.k)
        short = [piece[:width] for piece in cut(data[whole:], FRAME_SYMBOLS)]
        return b"".join([data[:whole], *short])[:size]

    def unpadded(self, node: bytes, size: int) -> bytes:
        """Cut a node's frames for `size` bytes of the file to the length that a shard stores."""
        return node[: len(node) // FRAME_BYTES + -(-size // self.k)]
