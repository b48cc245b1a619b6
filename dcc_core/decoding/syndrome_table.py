"""The paper's syndrome matrix, and the first relation among its rows, which is ρ."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from dcc_core.algebra.evaluation.taylor import trial_points
from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.linear.bareiss import Echelon, reduce_by_lifting, row_reduce
from dcc_core.algebra.linear.dixon import rank_at
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.algebra.twist import Twist
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_LOCATOR_SIZE

T = TypeVar("T")
_Columns = Sequence[Sequence[Polynomial]]
_LARGE = 8  # columns
_TRIAL = 500_000  # rough microseconds


def table(first: Sequence[T], step: Callable[[list[T]], list[T]], count: int) -> list[list[T]]:
    """Return `count` columns, starting with `first` and applying `step` to get each next one."""
    columns = [list(first)]
    while len(columns) < count:
        columns.append(step(columns[-1]))
    return columns


def leading_echelon(twist: Twist, syndromes: Sequence[Polynomial]) -> Echelon:
    """Return the echelon form of the transposed syndrome matrix, at least as far as ρ's row.

    `syndromes` are the numerators of its first column, 2τ in all. If the matrix has rank μ, its
    corner of μ columns and μ + 1 rows determines ρ. So for a large matrix μ is guessed at one value
    of z, and confirmed by checking that ρ also kills the later columns.
    """
    base, tau = twist.field.base, len(syndromes) // 2
    columns = table(syndromes, twist.next_numerators, tau)
    for point in trial_points(base)[: 2 if tau >= _LARGE else 0]:
        if not 0 < (mu := _rank_of_corners(base, columns, point)) < tau:
            break
        corner = _reduced(base, columns[:mu])
        if corner.pivots == list(range(mu)):
            later = table(columns[-1], twist.next_numerators, tau - mu + 1)
            rho = [*(-row[mu] for row in corner.rows), corner.denominator]
            if _kills(base, rho, columns[mu:-1] + later):
                return corner
    return _reduced(base, columns)


def _rank_of_corners(base: FiniteField, columns: _Columns, point: int) -> int:
    """Guess the rank, from ever larger corners at one value of z until one is clearly singular."""
    size = _LARGE
    while True:
        rank = rank_at(base, [each[:size] for each in columns[:size]], point)
        if rank < size - 1 or size >= len(columns):
            return rank
        size = min(2 * size, len(columns))


def _reduced(base: FiniteField, columns: _Columns) -> Echelon:
    """Return the echelon form of the columns' first entries, or refuse if ρ would be too large."""
    rank = len(columns)
    square = [column[: rank + 1] for column in columns]
    degree = sum(max(f.degree - f.valuation for f in column) for column in square)
    if rank < _LARGE or (size := (rank + 1) * degree) <= MAX_LOCATOR_SIZE:
        return row_reduce(base, square)
    if (echelon := reduce_by_lifting(base, square, _TRIAL)) is None:
        raise InvalidInput(
            f"the exact rho of this word has degree {rank} in x and up to {degree:,} in z, or "
            f"{size:,} coefficients, past the limit of {MAX_LOCATOR_SIZE:,}. "
            "The algorithm auto, without a trace, seldom needs it"
        )
    return echelon


def _kills(base: FiniteField, rho: Sequence[Polynomial], columns: _Columns) -> bool:
    """Return whether the dot product of ρ's coefficients with every column is zero.

    Many columns are tested as a few random combinations, which miss a fault once in 2^64 times. A
    miss could only change why a word is refused, since every answer is verified.
    """
    sums, entries = 64 // (base.q.bit_length() - 1) + 1, [column[: len(rho)] for column in columns]
    if len(entries) > sums:
        random = Random(0)
        weights = [random.choices(range(base.q), k=len(entries)) for _ in range(sums)]
        rows = map(ScalarMatrix.of(base, weights).times, zip(*entries, strict=True))
        entries = list(zip(*rows, strict=True))
    return not any(dot(column, rho) for column in entries)
