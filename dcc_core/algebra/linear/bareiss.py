"""Linear algebra over GF(q)[z] without fractions, so that no step needs a gcd."""

from collections.abc import Sequence
from typing import NamedTuple

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.linear.dixon import Lifting, cost_of_lifting, solve_graded
from dcc_core.algebra.polynomial import Polynomial, dot, packed

_LIFT_FROM = 1500  # rough microseconds


class LinearMap:
    """A fixed matrix of polynomials, prepared to multiply many column vectors."""

    def __init__(self, base: FiniteField, rows: Sequence[Sequence[Polynomial]]) -> None:
        self._base = base
        self._apply = base.packing.linear_map([[f.data for f in row] for row in rows])

    def __call__(self, vector: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the matrix times the vector. A short vector counts as padded with zeros."""
        return [packed(self._base, data) for data in self._apply([f.data for f in vector])]


class Echelon(NamedTuple):
    """The non-zero rows of a reduced row echelon form, as numerators over one denominator."""

    pivots: list[int]
    rows: list[list[Polynomial]]
    denominator: Polynomial


def triangulate(rows: Sequence[Sequence[Polynomial]]) -> tuple[list[int], list[list[Polynomial]]]:
    """Return the pivot columns and their rows, by Bareiss's method. Every entry is a minor."""
    pending = [list(row) for row in rows]
    pivots: list[int] = []
    done: list[list[Polynomial]] = []
    for column in range(len(rows[0]) if rows else 0):
        candidates = [i for i, row in enumerate(pending) if row[column]]
        if not candidates:
            continue
        top = pending.pop(min(candidates, key=lambda i: pending[i][column].degree))
        for row in pending:
            factors = top[column], -row[column]
            row[column] = packed(top[column].base, b"")
            for j in range(column + 1, len(row)):
                entry = dot(factors, (row[j], top[j]))
                row[j] = entry // done[-1][pivots[-1]] if done else entry
        pivots.append(column)
        done.append(top)
    return pivots, done


def row_reduce(base: FiniteField, rows: Sequence[Sequence[Polynomial]]) -> Echelon:
    """Return the reduced row echelon form over GF(q)(z) of a matrix of polynomials.

    Dixon's lifting is tried first where its estimated cost is low, and Bareiss's method otherwise.
    """
    if len(rows) < 2 or not rows[0]:
        return _by_minors(base, rows)
    height, width = len(rows), len(rows[0])
    terms = [
        max([len(f.data) for f in column]) // base.packing.size
        for column in zip(*rows, strict=True)
    ]
    cost = _cost_of_minors(height, width, max(terms[:height]), max(terms))
    # Lifting wins when the answer is short. On a large matrix it wins anyway.
    worst = cost_of_lifting(height, max(terms)) * max(width - height, 1)
    budget = (
        0
        if cost < _LIFT_FROM
        else 3 * worst
        if worst < 1.5 * cost
        else min(cost / 2, 2 * _LIFT_FROM + cost / 6)
    )
    return reduce_by_lifting(base, rows, budget) or _by_minors(base, rows)


def reduce_by_lifting(
    base: FiniteField, rows: Sequence[Sequence[Polynomial]], budget: float
) -> Echelon | None:
    """Return the echelon form by Dixon's method, or None past the budget in rough microseconds."""
    packing, height = base.packing, len(rows)
    entries = [[f.data for f in row] for row in rows]
    # Give the columns one degree. A code with monomial points then has answers of degree 0.
    lengths = [max(map(len, column)) for column in zip(*entries, strict=True)]
    top = max(lengths[:height])
    pads = [bytes(max(top - length, 0)) for length in lengths]
    entries = [[f and pad + f for f, pad in zip(row, pads, strict=True)] for row in entries]
    solution = solve_graded(packing, entries) if height <= len(pads) else None
    if solution is None and budget:
        solution = Lifting(base, entries, budget).solve()
    if solution is None:
        return None
    pivots, columns, _ = solution
    most = max((pads[j] for j in columns), default=b"")
    denominator, zero = packed(base, most + solution.denominator), packed(base, b"")
    reduced = [[zero] * len(pads) for _ in pivots]
    for i, (row, pivot) in enumerate(zip(reduced, pivots, strict=True)):
        row[pivot] = denominator
        for j, column in columns.items():
            row[j] = packed(base, column[i] and pads[pivot] + most[len(pads[j]) :] + column[i])
    return Echelon(pivots, reduced, denominator)


def _cost_of_minors(height: int, width: int, terms: int, most_terms: int) -> float:
    """Estimate the microseconds for `_by_minors`, and for the gcd that its answer then needs."""
    rank = min(height, width)
    minor = rank * terms
    product = 0.007 * (minor / 3.5) ** 1.585
    elimination = height * width * rank / 3 * (20 + 3 * product)
    cost: float = elimination + rank**2 * product * most_terms / max(minor, 1) + minor**2 / 200
    return cost


def _by_minors(base: FiniteField, rows: Sequence[Sequence[Polynomial]]) -> Echelon:
    """Return the echelon form by Bareiss's elimination and back substitution."""
    pivots, upper = triangulate(rows)
    if not pivots:
        return Echelon([], [], packed(base, base.packing.one))
    determinant, zero = upper[-1][pivots[-1]], packed(base, b"")
    reduced = [upper[-1]]
    for i in range(len(pivots) - 2, -1, -1):
        row = upper[i]
        factors = [determinant, *(-row[j] for j in pivots[i + 1 :])]
        solved = [
            zero
            if j in pivots
            else dot(factors, [entry, *(r[j] for r in reduced)]) // row[pivots[i]]
            for j, entry in enumerate(row)
        ]
        solved[pivots[i]] = determinant
        reduced.insert(0, solved)
    return Echelon(pivots, reduced, determinant)
