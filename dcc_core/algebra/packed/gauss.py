"""Gaussian elimination over GF(q), on rows that are packed as polynomials are.

Rows are held in one of two ways. `benchmarks/elimination.py` shows what the second one gains.
"""

from collections.abc import Sequence

from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.packed.prime_packing import packing_for

SPREAD_FROM = 8  # rows


def eliminate(packing: Packing, rows: list[bytes], places: Sequence[int]) -> list[int]:
    """Reduce the rows in place by Gauss-Jordan elimination, with pivots in the columns `places`.

    Returns the index in `places` of each pivot. Row i then has its 1 at pivot i.
    """
    matrix = _working_rows(packing, rows)
    pivots, order = list[int](), list(range(len(rows)))
    for column, place in enumerate(places):
        if (rank := len(pivots)) == len(rows):
            break
        scalars = matrix.column(place)
        found = next((i for i in range(rank, len(rows)) if scalars[order[i]]), None)
        if found is not None:
            order[rank], order[found] = order[found], order[rank]
            pivot = matrix.row(order[rank])
            matrix.clear(scalars, order[rank], pivot)
            pivots.append(column)
    rows[:] = [packing.trim(matrix.row(i)) for i in order]
    return pivots


def triangulate(packing: Packing, rows: Sequence[bytes], lowest: int = 0) -> list[bytes]:
    """Return the rows, each reduced by those before it, with its last entry as its pivot.

    No column is searched, which suits very long rows. Columns before `lowest` get no pivot.
    """
    matrix, reduced = _working_rows(packing, rows), []
    for i in range(len(rows)):
        reduced.append(row := matrix.row(i))
        if (place := len(row) // packing.size - 1) >= lowest and i + 1 < len(rows):
            matrix.clear([0] * i + matrix.column(place, i), i, row)
    return reduced


def _working_rows(packing: Packing, rows: Sequence[bytes]) -> "_PackedRows | _SpreadRows":
    spread = packing.m == 1 and len(rows) >= SPREAD_FROM
    return _SpreadRows(packing.p, rows) if spread else _PackedRows(packing, rows)


class _PackedRows:
    """Rows that are reduced modulo p after every operation."""

    def __init__(self, packing: Packing, rows: Sequence[bytes]) -> None:
        self._packing, self._rows = packing, list(rows)

    def row(self, i: int) -> bytes:
        return self._rows[i]

    def column(self, place: int, start: int = 0) -> list[int]:
        return [self._packing.coefficient(row, place) for row in self._rows[start:]]

    def clear(self, scalars: Sequence[int], chosen: int, row: bytes) -> None:
        """Make the column `scalars` zero, but for a 1 in the chosen row, which is given."""
        packing, rows = self._packing, self._rows
        pivot = packing.scale(row, packing.inverse(scalars[chosen]))
        negated = packing.scale(pivot, packing.p - 1)
        for i, scalar in enumerate(scalars):
            if scalar and i != chosen:
                rows[i] = packing.add_scaled(rows[i], negated, scalar, 0)
        rows[chosen] = pivot


class _SpreadRows:
    """Rows over GF(p) as integers with a wide lane for each entry, reduced only when read."""

    def __init__(self, p: int, rows: Sequence[bytes]) -> None:
        self._packing = packing = packing_for(p)
        self._width = packing.width(len(rows) + 1)
        self._values = [packing.spread(row, self._width) for row in rows]

    def row(self, i: int) -> bytes:
        return self._packing.gather(self._values[i], self._width)

    def column(self, place: int, start: int = 0) -> list[int]:
        shift, p = 8 * self._width * place, self._packing.p
        lane = (1 << 8 * self._width) - 1 << shift
        return [((value & lane) >> shift) % p for value in self._values[start:]]

    def clear(self, scalars: Sequence[int], chosen: int, row: bytes) -> None:
        packing, p = self._packing, self._packing.p
        pivot = packing.scale(row, packing.inverse(scalars[chosen]))
        spread, pairs = packing.spread(pivot, self._width), zip(self._values, scalars, strict=True)
        self._values = [value + (p - c) * spread if c else value for value, c in pairs]
        self._values[chosen] = spread
