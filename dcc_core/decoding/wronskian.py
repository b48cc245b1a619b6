"""A code's Wronskian as polynomials over one denominator, so that using it needs no gcd."""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from dcc_core.algebra.evaluation.taylor import trial_points, values_at
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.decoding.checks import Checks

_SCREEN_FROM = 40  # positions


class Wronskian:
    """The matrix of the θ^i(h_j), held as numerators over one `denominator`.

    The methods take an operator as the list of its coefficients, which must be polynomials.
    """

    def __init__(self, checks: Checks) -> None:
        self._twist, self._base = checks.twist, checks.field.base
        self._rows, self.denominator = checks.wronskian.over_common_denominator
        self._columns = list(zip(*self._rows, strict=True))
        self._check_values = LinearMap(self._base, self._rows)

    def column(self, position: int) -> Sequence[Polynomial]:
        """Return the numerators of h, θ(h), θ²(h), ... for the point h at this position."""
        return self._columns[position]

    def check_values(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the sums of word[j] * θ^i(h_j), times the denominator."""
        return self._check_values(word)

    @cached_property
    def images(self) -> LinearMap:
        """The map from an operator to the numerators of its values at all the points."""
        return LinearMap(self._base, self._columns)

    def zeros(self, operator: Sequence[Polynomial], positions: Iterable[int]) -> tuple[int, ...]:
        """Return those of the positions whose points the operator kills.

        One value of z rules out most positions, and the rest are tested exactly.
        """
        point, at_point = self._at_one_point
        values = list(at_point.combine(values_at(self._base, point, operator)))
        candidates = (j for j in positions if not values[j])
        return tuple(j for j in candidates if not self._image(operator, j))

    def _image(self, operator: Sequence[Polynomial], position: int) -> Polynomial:
        return dot(operator, self._columns[position][: len(operator)])

    @cached_property
    def _at_one_point(self) -> tuple[int, ScalarMatrix]:
        """A value of z that is no pole if there is one, and the numerators evaluated there."""
        base, points = self._base, trial_points(self._base)
        point = next((c for c in points if values_at(base, c, [self.denominator])), 0)
        distinct = list({f for row in self._rows for f in row})  # each row repeats the one above
        value = dict(zip(distinct, values_at(base, point, distinct), strict=True))
        return point, ScalarMatrix.of(base, [[value[f] for f in row] for row in self._rows])

    def relations(self, operator: Sequence[Polynomial], positions: Sequence[int]) -> Matrix:
        """Return a basis of the relations over the constants among the operator's values here."""
        twist = self._twist
        if len(positions) >= _SCREEN_FROM:
            count, support = self._folded_relations(operator, positions)
            if len(support) < len(positions) // 2:
                found = twist.relations([self._image(operator, j) for j in support])
                if len(found) == count:
                    rows = [dict(zip(support, row, strict=True)) for row in found]
                    placed = ([row.get(j, twist.field.zero) for j in positions] for row in rows)
                    return Matrix(twist.field, placed, len(positions))
        images = self.images(operator)
        return twist.relations([images[j] for j in positions])

    def _folded_relations(
        self, operator: Sequence[Polynomial], positions: Sequence[int]
    ) -> tuple[int, list[int]]:
        """Return the number of relations and the positions in them, with the constant t set to c.

        Putting a scalar c for t can add relations but loses none, so the caller confirms the
        number.
        """
        t, point = self._twist.invariant, trial_points(self._base)[0]
        modulus = t.numerator - t.denominator.scale(point)
        fold = cache(lambda f: f % modulus)
        terms = list(map(fold, operator))
        columns = (list(map(fold, self._columns[j][: len(terms)])) for j in positions)
        images = [dot(terms, column) % modulus for column in columns]
        count, support = ScalarMatrix.of_coefficients(images).dependent_rows()
        return count, [positions[i] for i in support]
