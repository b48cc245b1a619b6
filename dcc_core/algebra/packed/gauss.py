"""Matrices over GF(q), with each row packed as a polynomial is."""

from collections.abc import Sequence

from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.packed.prime_packing import packing_for

_WIDE_FROM = 6  # rows


def eliminate(packing: Packing, rows: list[bytes], places: Sequence[int]) -> list[int]:
    """Gauss-Jordan in place, on the coefficients at `places`. Gives the pivots' numbers."""
    wide = packing.m == 1 and len(rows) >= _WIDE_FROM
    matrix = _WideRows(packing.p, rows) if wide else _Rows(packing, rows)
    pivots, order = list[int](), list(range(len(rows)))
    for column, place in enumerate(places):
        rank, scalars = len(pivots), matrix.column(place)
        found = next((i for i in range(rank, len(rows)) if scalars[order[i]]), None)
        if found is not None:
            order[rank], order[found] = order[found], order[rank]
            matrix.clear(scalars, order[rank])
            pivots.append(column)
    rows[:] = [packing.trim(matrix.row(i)) for i in order]
    return pivots


class _Rows:
    def __init__(self, packing: Packing, rows: Sequence[bytes]) -> None:
        self._packing, self._rows = packing, list(rows)

    def row(self, i: int) -> bytes:
        return self._rows[i]

    def column(self, place: int) -> list[int]:
        return [self._packing.coefficient(row, place) for row in self._rows]

    def clear(self, scalars: Sequence[int], chosen: int) -> None:
        """Make this column zero, but for a 1 in the chosen row."""
        packing, rows = self._packing, self._rows
        pivot = packing.scale(rows[chosen], packing.inverse(scalars[chosen]))
        negated = packing.scale(pivot, packing.p - 1)
        for i, scalar in enumerate(scalars):
            if scalar and i != chosen:
                rows[i] = packing.add_scaled(rows[i], negated, scalar, 0)
        rows[chosen] = pivot


class _WideRows:
    """Over GF(p), rows stay spread, and are reduced only when they are read."""

    def __init__(self, p: int, rows: Sequence[bytes]) -> None:
        self._packing = packing = packing_for(p)
        self._width = packing.width(len(rows) + 1)
        self._values = [packing.spread(row, self._width) for row in rows]

    def row(self, i: int) -> bytes:
        return self._packing.gather(self._values[i], self._width)

    def column(self, place: int) -> list[int]:
        shift, p = 8 * self._width * place, self._packing.p
        lane = (1 << 8 * self._width) - 1 << shift
        return [((value & lane) >> shift) % p for value in self._values]

    def clear(self, scalars: Sequence[int], chosen: int) -> None:
        packing, p = self._packing, self._packing.p
        pivot = packing.scale(self.row(chosen), packing.inverse(scalars[chosen]))
        spread, pairs = packing.spread(pivot, self._width), zip(self._values, scalars, strict=True)
        self._values = [value + (p - c) * spread if c else value for value, c in pairs]
        self._values[chosen] = spread
