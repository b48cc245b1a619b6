"""A minimal generator matrix in the form that the distance searches use.

A polynomial word is one sequence of scalars, in which node j at time t has the place t*n + j. The
searches take millions of steps on such sequences, so they are packed bytes and not ScalarVectors.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.polynomial import deinterleave, interleave, packed
from dcc_core.algebra.word import Word


class PackedRow(NamedTuple):
    """A sequence of scalars, from its first non-zero one to its last.

    `start` is the place of the first, in bytes. Adding c * `factor` times the row to a sequence
    that has the scalar c at that place makes it zero there.
    """

    start: int
    data: bytes
    factor: int

    @property
    def stop(self) -> int:
        """The place after the last scalar, in bytes."""
        return self.start + len(self.data)


class PackedRows:
    """The rows of a minimal basic matrix, combined until no two start at the same node.

    No two rows of the given matrix may end at the same node. The rows and their delays then span
    the smallest trellis of the code.

    Attributes:
        period: The bytes of one time step.
        weight: Counts the non-zero scalars of a packed sequence.
        shortest: The least degree of a row.
        memory: The greatest degree of a row.
        degree: The sum of the degrees of the rows.
    """

    def __init__(self, minimal: Matrix) -> None:
        self.field, (self.k, self.n) = minimal.field, minimal.shape
        self.packing = packing = self.field.base.packing
        self.period = self.n * packing.size
        self.weight: Callable[[bytes], int] = (
            _byte_weight if packing.size == 1 else partial(_wide_weight, packing.size)
        )
        by_start: dict[int, PackedRow] = {}
        for data in sorted((interleave([f.numerator for f in g]).data for g in minimal), key=len):
            row = self.row(0, data)
            while row.start in by_start:
                row = self.row(row.start, self.cancel(row.data, by_start[row.start]))
            by_start[row.start] = row
        self.rows = sorted(by_start.values())
        degrees = [(row.stop - 1) // self.period for row in self.rows]
        self.shortest, self.memory, self.degree = min(degrees), max(degrees), sum(degrees)

    def row(self, start: int, data: bytes) -> PackedRow:
        """Return the non-zero sequence that holds `data` from `start` on, as a PackedRow."""
        packing, zeros = self.packing, self.packing.low_zeros(data)
        first = packing.leading(data[zeros : zeros + packing.size])
        return PackedRow(start + zeros, data[zeros:], _negated_inverse(packing, first))

    def cancelling(self, data: bytes, row: PackedRow, offset: int = 0) -> int:
        """Return the multiplier with which the row, put at `offset`, makes `data` zero there."""
        scalar = data[offset : offset + self.packing.size]
        return self.packing.product(self.packing.leading(scalar), row.factor) if scalar else 0

    def cancel(self, data: bytes, row: PackedRow) -> bytes:
        """Return `data` plus the multiple of the row that makes its first scalar zero."""
        scalar = self.cancelling(data, row)
        return self.packing.add_scaled(data, row.data, scalar, 0) if scalar else data

    def monic(self, data: bytes) -> bytes:
        """Return the multiple of `data` whose last non-zero scalar is 1, without trailing zeros."""
        packing, data = self.packing, self.packing.trim(data)
        if not data or (leading := packing.leading(data)) == 1:
            return data
        return packing.scale(data, packing.inverse(leading))

    def mirrored(self) -> "PackedRows":
        """Return the rows of the code whose words are those of this one, read backwards."""
        whole = (bytes(row.start) + row.data + bytes(-row.stop % self.period) for row in self.rows)
        return PackedRows(Matrix(self.field, [self.word(self.reverse(data)) for data in whole]))

    def reverse(self, data: bytes) -> bytes:
        """Return the scalars of `data` in the opposite order."""
        size = self.packing.size
        return b"".join([data[i : i + size] for i in range(len(data) - size, -1, -size)])

    def word(self, data: bytes) -> Word:
        """Return the sequence as a word, scaled and moved to begin with the scalar 1 at time 0."""
        packing, row = self.packing, self.row(0, self.packing.trim(data))
        unit = packing.scale(row.data, self.field.base.negate(row.factor))
        whole = packed(self.field.base, bytes(row.start % self.period) + unit)
        return Word(self.field, deinterleave(whole, self.n))


class Lightest:
    """The lightest non-zero codeword found so far. At first, that is the lightest row."""

    def __init__(self, rows: PackedRows) -> None:
        self.weight, self.data = min(
            (rows.weight(row.data), bytes(row.start) + row.data) for row in rows.rows
        )


def _negated_inverse(packing: Packing, scalar: int) -> int:
    return packing.product(packing.inverse(scalar), packing.p - 1)


def _byte_weight(data: bytes) -> int:
    return len(data) - data.count(0)


def _wide_weight(size: int, data: bytes) -> int:
    merged = 0
    for k in range(size):
        merged |= int.from_bytes(data[k::size], "little")
    return _byte_weight(merged.to_bytes(len(data) // size, "little"))
