"""A minimal generator matrix in the form that the searches use.

A polynomial word is held as one packed sequence, in which node j at time t has the place t*n + j.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.polynomial import deinterleave, interleave, packed
from dcc_core.algebra.word import Word


class PackedRow(NamedTuple):
    """A sequence from its first non-zero scalar, which is at `start`, to its last.

    `start` counts bytes. A scalar c at that place is cancelled by c * `factor` times the row.
    """

    start: int
    data: bytes
    factor: int

    @property
    def stop(self) -> int:
        return self.start + len(self.data)


class PackedRows:
    """The rows of a minimal basic matrix, shortened until no two start at one node.

    No two may end at one node either. Then their shifts span the smallest trellis of the code.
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
        """The non-zero sequence that holds `data` from `start` on."""
        packing, zeros = self.packing, self.packing.low_zeros(data)
        first = packing.leading(data[zeros : zeros + packing.size])
        return PackedRow(start + zeros, data[zeros:], _negated_inverse(packing, first))

    def cancelling(self, data: bytes, row: PackedRow, offset: int = 0) -> int:
        """The multiple of the row that, put at `offset`, makes the scalar of `data` there zero."""
        scalar = data[offset : offset + self.packing.size]
        return self.packing.product(self.packing.leading(scalar), row.factor) if scalar else 0

    def cancel(self, data: bytes, row: PackedRow) -> bytes:
        """`data` plus the multiple of the row that makes its first scalar zero."""
        scalar = self.cancelling(data, row)
        return self.packing.add_scaled(data, row.data, scalar, 0) if scalar else data

    def monic(self, data: bytes) -> bytes:
        """The multiple whose last non-zero scalar is 1, without the zeros after it."""
        packing, data = self.packing, self.packing.trim(data)
        if not data or (leading := packing.leading(data)) == 1:
            return data
        return packing.scale(data, packing.inverse(leading))

    def mirrored(self) -> "PackedRows":
        """The rows of the code whose words are these, read backwards."""
        whole = (bytes(row.start) + row.data + bytes(-row.stop % self.period) for row in self.rows)
        return PackedRows(Matrix(self.field, [self.word(self.reverse(data)) for data in whole]))

    def reverse(self, data: bytes) -> bytes:
        size = self.packing.size
        return b"".join([data[i : i + size] for i in range(len(data) - size, -1, -size)])

    def word(self, data: bytes) -> Word:
        """The sequence as a word that begins at time 0 with the scalar 1."""
        packing, row = self.packing, self.row(0, self.packing.trim(data))
        unit = packing.scale(row.data, self.field.base.negate(row.factor))
        whole = packed(self.field.base, bytes(row.start % self.period) + unit)
        return Word(self.field, deinterleave(whole, self.n))


class Lightest:
    """The lightest non-zero codeword that has been seen. The rows are the first."""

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
