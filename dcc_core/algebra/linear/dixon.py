"""Row reduction whose cost follows the size of the answer, which is often far below the minors'.

Dixon's method: reduce the matrix at one point, lift each free column as a power series about it,
and read the fractions off the series. The answer is then checked exactly, so an unlucky point or
an early stop costs only time.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, cycle
from random import Random
from typing import NamedTuple

from dcc_core.algebra.evaluation.taylor import expansion, trial_points
from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.packed.gauss import eliminate
from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.polynomial import Polynomial, deinterleave, interleave, packed

_Rows = list[list[bytes]]
_FIRST_TERMS = 16


class Solution(NamedTuple):
    """An echelon form: each column without a pivot, as numerators over one denominator."""

    pivots: list[int]
    columns: dict[int, list[bytes]]
    denominator: bytes


class _TooFewTerms(Exception):
    """The entries were not expanded to enough terms about the point."""


class _Unlucky(Exception):
    """The expansion about this point gave no answer, so another point must be tried."""


def rank_at(base: FiniteField, rows: Sequence[Sequence[Polynomial]], point: int) -> int:
    """Return the rank near one value of z, which is a good guess at the rank over GF(q)(z)."""
    packing, expand = base.packing, expansion(base, point, 3)
    near = _without_low_zeros(packing, [[expand(f.data) for f in row] for row in rows])[0]
    columns = _without_low_zeros(packing, zip(*near, strict=True))[0]
    values = [
        b"".join([f[: packing.size].ljust(packing.size, b"\0") for f in each]) for each in columns
    ]
    return len(eliminate(packing, values, range(len(rows))))


def solve_graded(packing: Packing, rows: _Rows) -> Solution | None:
    """Return the echelon form of a matrix that needs elimination over GF(q) only, or else None.

    That is so when the leading square is invertible, and each row of it is a row of scalars times
    one power of z.
    """
    height, size = len(rows), packing.size
    lengths = [max(map(len, row[:height])) for row in rows]
    for row, length in zip(rows, lengths, strict=True):
        if not length or any(0 < len(f) < length or f[:-size].strip(b"\0") for f in row[:height]):
            return None
    top, zero = max(lengths), bytes(size)
    sides = [
        [bytes(top - n) + f for f in row[height:]] for row, n in zip(rows, lengths, strict=True)
    ]
    cut = min((packing.low_zeros(f) for row in sides for f in row if any(f[-size:])), default=0)
    cut = min(cut, top - size)
    slot = max((len(f) - cut for row in sides for f in row), default=0)
    joined = [
        b"".join(
            [
                *(f[-size:] or zero for f in row[:height]),
                *(f[cut:].ljust(slot, b"\0") for f in side),
            ]
        )
        for row, side in zip(rows, sides, strict=True)
    ]
    if len(pivots := eliminate(packing, joined, range(height))) < height:
        return None
    starts = {j: height * size + (j - height) * slot for j in range(height, len(rows[0]))}
    columns = {j: [packing.trim(row[i : i + slot]) for row in joined] for j, i in starts.items()}
    return Solution(pivots, columns, bytes(top - size - cut) + packing.one)


class Lifting:
    """The reduction of one matrix, which gives up after `budget` rough microseconds."""

    def __init__(self, base: FiniteField, rows: _Rows, budget: float) -> None:
        self._base, self._packing, self._rows, self._budget = base, base.packing, rows, budget
        self._length = max(max(map(len, row)) for row in rows) // base.packing.size
        self._random = Random(0)

    def solve(self) -> Solution | None:
        """Return the checked echelon form, or None once the budget is spent."""
        points, terms = cycle(trial_points(self._base)[:8]), _FIRST_TERMS
        point, margin = next(points), 20 // self._base.q.bit_length() + 1
        while True:
            kept = min(terms, self._length)
            self._budget -= len(self._rows) * len(self._rows[0]) * (10 + kept / 8)
            if self._budget < 0:
                return None
            try:
                return self._solve_at(point, terms if terms < self._length else None, margin)
            except _TooFewTerms:
                terms *= 4
            except _Unlucky:
                point, margin = next(points), 2 * margin

    def _solve_at(self, point: int, terms: int | None, margin: int) -> Solution:
        """Reduce the matrix from its expansion to so many terms about one point.

        `terms` is None for the whole expansion. A denominator is accepted once it has predicted
        `margin` terms of a series.
        """
        base, packing, height = self._base, self._packing, len(self._rows)
        expand, slot = expansion(base, point, terms), terms or self._length
        # A row or a column often vanishes at the point, as when every scalar is a code's pole.
        rows, row_zeros = _without_low_zeros(packing, [[*map(expand, row)] for row in self._rows])
        by_column, zeros = _without_low_zeros(packing, zip(*rows, strict=True))
        if terms is not None:
            terms = max(terms - (max(row_zeros) + max(zeros)) // packing.size, 0)
        joined = [
            b"".join([f.ljust(slot * packing.size, b"\0") for f in row])
            for row in zip(*by_column, strict=True)
        ]
        width = len(self._rows[0])
        pivots = eliminate(packing, joined, range(0, width * slot, slot))
        if not pivots:
            raise _Unlucky
        # A column is one polynomial: every row's constant term, then every row's next term, ...
        whole, step = interleave([packed(base, row) for row in joined]).data, height * packing.size
        columns = [whole[j * slot * step : (j + 1) * slot * step] for j in range(width)]
        tails = [packing.scale(packing.trim(columns[j][step:]), base.p - 1) for j in pivots]
        carry, step_cost = packing.combiner(tails), _step_cost(len(pivots), height, slot)

        def series(rest: bytes) -> Iterator[bytes]:
            for power in count():
                self._budget -= step_cost + power / 50
                term = rest[:step].ljust(step, b"\0")
                if power == terms:
                    raise _TooFewTerms
                if self._budget < 0 or term[len(pivots) * packing.size :].strip(b"\0"):
                    raise _Unlucky
                yield term[: len(pivots) * packing.size]
                rest = packing.add(rest[step:], carry(term))

        back = expansion(base, base.negate(point))
        most, denominator = max(zeros[j] for j in pivots), packing.one
        solution = Solution(pivots, {}, back(bytes(most) + packing.one))
        for j in sorted(set(range(width)) - set(pivots)):
            if not any(row[j] for row in self._rows):
                solution.columns[j] = [b""] * len(pivots)
                continue
            numerators, factor = self._fractions(series(columns[j]), denominator, margin)
            denominator, factor = packing.multiply(denominator, factor), back(factor)
            for column in solution.columns.values():
                column[:] = [packing.multiply(f, factor) for f in column]
            solution.columns[j] = [
                back(bytes(most + zeros[j] - zeros[i]) + f.data)
                for i, f in zip(pivots, numerators, strict=True)
            ]
            solution = solution._replace(denominator=packing.multiply(solution.denominator, factor))
            self._check(solution, j)
        return solution

    def _fractions(
        self, series: Iterator[bytes], known: bytes, margin: int
    ) -> tuple[list[Polynomial], bytes]:
        """Recognise a vector of power series as fractions over `known` times a new factor.

        Returns the numerators and the new factor.
        """
        base, packing = self._base, self._packing
        weights = packing.pack([self._random.randrange(1, base.q) for _ in self._rows])
        terms, mixed, recurrence = [], b"", _Recurrence(packing)
        for term in series:
            terms.append(term)
            mixed = packing.pack_scalar(packing.inner(term, weights)) + mixed
            if factor := recurrence.settled(packing.inner(known, mixed), margin):
                break
        denominator, limit = packing.multiply(known, factor), len(terms) * packing.size
        entries = deinterleave(packed(base, b"".join(terms)), len(terms[0]) // packing.size)
        products = (packing.multiply(f.data, denominator)[:limit] for f in entries)
        return [packed(base, packing.trim(data)) for data in products], factor

    def _check(self, solution: Solution, j: int) -> None:
        """Raise _Unlucky unless column j of the solution is exactly right."""
        packing, pivots, numerators = self._packing, solution.pivots, solution.columns[j]
        if any(f for f, pivot in zip(numerators, pivots, strict=True) if pivot > j):
            raise _Unlucky
        vector = [*numerators, packing.scale(solution.denominator, packing.p - 1)]
        if any(packing.dot([*(row[i] for i in pivots), row[j]], vector) for row in self._rows):
            raise _Unlucky


def cost_of_lifting(height: int, terms: int) -> float:
    """Estimate the microseconds to lift one free column, if nothing cancels."""
    steps = 2 * height * terms
    return steps * (_step_cost(height, height, terms) + steps / 100)


def _step_cost(rank: int, height: int, terms: int) -> float:
    return 20 + rank * (0.2 + height * terms / 300)


class _Recurrence:
    """Berlekamp and Massey's algorithm, fed one term of a series at a time.

    A series may run to thousands of terms, so this works on packed bytes. `reed_solomon/` has the
    version for a few syndromes, on lists.
    """

    def __init__(self, packing: Packing) -> None:
        self._packing, self._reversed = packing, b""
        self._current = self._previous = packing.one
        self._factor, self._gap, self._order = packing.p - 1, 0, 0
        self._zeros = self._predicted = 0

    def settled(self, term: int, margin: int) -> bytes:
        """Add a term. Return a denominator once it has predicted `margin` terms, and else b""."""
        packing = self._packing
        self._reversed, self._gap = packing.pack_scalar(term) + self._reversed, self._gap + 1
        self._zeros = 0 if term else self._zeros + 1
        if self._zeros >= margin:
            return packing.one
        if not (discrepancy := packing.inner(self._current, self._reversed)):
            self._predicted += 1
            return self._current if self._predicted >= margin else b""
        current, seen = self._current, len(self._reversed) // packing.size
        scalar, offset = packing.product(discrepancy, self._factor), self._gap * packing.size
        self._current = packing.add_scaled(current, self._previous, scalar, offset)
        self._predicted = 0
        if 2 * self._order < seen:
            self._order, self._previous, self._gap = seen - self._order, current, 0
            self._factor = packing.product(packing.inverse(discrepancy), packing.p - 1)
        return b""


def _without_low_zeros(
    packing: Packing, rows: Iterable[Sequence[bytes]]
) -> tuple[_Rows, list[int]]:
    """Divide each row by the highest power of z that it can. Also return those, in bytes."""
    stripped, counts = [], []
    for row in rows:
        at_zero = any(f and f[0] for f in row)
        counts.append(0 if at_zero else min((packing.low_zeros(f) for f in row if f), default=0))
        stripped.append([f[counts[-1] :] for f in row])
    return stripped, counts
