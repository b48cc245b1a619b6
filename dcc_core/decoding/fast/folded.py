"""The fast decoder for any points of a derivation: it locates errors in a small ring.

To *fold* a polynomial is to reduce it modulo z^p - c, for a scalar c. That modulus is a constant,
so d/dz still acts on the quotient ring. There every element has p coefficients however long the
symbols are, and the constants are just GF(q). The paper's ρ and the error positions are found in
that ring, and the values are then solved for and checked exactly. If folding loses information, the
check fails and the next c is tried.
"""

from collections.abc import Sequence
from itertools import pairwise

from dcc_core.algebra.evaluation.taylor import trial_points
from dcc_core.algebra.linear import popov
from dcc_core.algebra.polynomial import Polynomial, dot, folded
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.failures import beyond_capacity
from dcc_core.decoding.fast.derivatives import derivatives
from dcc_core.decoding.syndrome_system import SyndromeSystem


class FoldedDecoder:
    """Decodes the code with these polynomial points and so many checks."""

    def __init__(
        self, field: RationalFunctionField, points: Sequence[Polynomial], checks: int
    ) -> None:
        self._field = field
        self._wronskian = derivatives(points, checks)
        self._rings = [_FoldedRing(field, c) for c in trial_points(field.base)]

    def find_error(self, received: Word) -> Word | None:
        """Return the error, or None if no choice of c decides the word.

        Raises DecodingFailure where a fold proves that the word is beyond capacity.
        """
        system, erasures = SyndromeSystem(self._wronskian, received), received.erasures
        if system.is_codeword:
            return system.no_error
        sums, shifts = system.numerators, self._wronskian.annihilator_shifts(erasures)
        reduced = [dot(row, sums[: len(row)]) for row in shifts] if erasures else sums
        radius = system.tau
        refusal = "its syndromes fit no error that small", radius, len(erasures)
        if not any(reduced):
            return system.error_on(())
        if not radius:
            raise beyond_capacity(*refusal)
        tried: set[tuple[int, ...]] = set()
        for ring in self._rings:
            rho = ring.find_rho(reduced, radius)
            if not rho:
                continue
            mu = len(rho) - 1
            images = self._wronskian.images(_compose(rho, shifts) if erasures else rho)
            kept = {j: ring.fold(f) for j, f in enumerate(images) if j not in erasures}
            positions = tuple([j for j, image in kept.items() if not image])
            # At full rank, ρ is the fold of the true locator, which has `radius` zeros.
            decisive = mu == radius and len(positions) <= radius
            if len(positions) < mu < radius:
                relations, support = ScalarMatrix.of_coefficients([*kept.values()]).dependent_rows()
                positions = tuple(map([*kept].__getitem__, support))
                if relations == mu and len(positions) > 2 * radius:
                    break  # a wide error of low rank, which other folds would only show again
                if relations == mu and len(positions) > radius and positions not in tried:
                    tried.add(positions)
                    error = system.error_on(positions)
                    if error is not None and self._is_rival(error, positions, radius):
                        raise beyond_capacity(*refusal)
            if mu <= len(positions) <= radius and positions not in tried:
                tried.add(positions)
                error = system.error_on(positions)
                if error is not None:
                    return error
            if decisive:
                raise beyond_capacity(*refusal)
        return None

    def _is_rival(self, error: Word, positions: Sequence[int], radius: int) -> bool:
        """Return whether the error has too many values, but a rank within the radius.

        Two errors of such a rank never share their syndromes, so no lighter error fits the word.
        """
        values = self._field.over_common_denominator([error[j] for j in positions])[0]
        return popov.rank(values, self._field.p) <= radius < sum(map(bool, values))


class _FoldedRing:
    """The local ring GF(q)[z]/(z^p - c). Its units are the elements not zero at c^(1/p)."""

    def __init__(self, field: RationalFunctionField, c: int) -> None:
        self._base, self._c = field.base, c
        self._root = field.base.power(c, field.q // field.p)
        self._one = field.one.numerator

    def fold(self, polynomial: Polynomial) -> Polynomial:
        return folded(polynomial, self._base.p, self._c)

    def _is_unit(self, element: Polynomial) -> bool:
        return bool(folded(element, 1, self._root))

    def find_rho(self, syndromes: Sequence[Polynomial], radius: int) -> list[Polynomial]:
        """Return the coefficients of ρ times a unit, or [] if elimination finds no unit pivot."""
        fold = self.fold
        rows = [[fold(s) for s in syndromes[: 2 * radius]]]
        while len(rows) < radius:
            rows.append([upper.derivative() - lower for upper, lower in pairwise(rows[-1])])
        pending, upper_rows = [row[: radius + 1] for row in rows], []
        while any(map(any, pending)):
            index = next((i for i, row in enumerate(pending) if self._is_unit(row[0])), None)
            if index is None:
                return []
            top = pending.pop(index)
            upper_rows.append(top)
            for i, row in enumerate(pending):
                factors = top[0], -row[0]
                pending[i] = [fold(dot(factors, f)) for f in zip(row[1:], top[1:], strict=True)]
        rho = [self._one]
        for row in reversed(upper_rows):
            lowest = -dot(row[1 : len(rho) + 1], rho)
            rho = [fold(lowest), *(fold(f * row[0]) for f in rho)]
        return rho if upper_rows else []


def _compose(rho: Sequence[Polynomial], shifts: Sequence[Sequence[Polynomial]]) -> list[Polynomial]:
    """Return the coefficients of ρ*Λ, given those of Λ, x*Λ, x^2*Λ, ..."""
    terms = list(zip(rho, shifts, strict=False))
    columns = ([(f, row[i]) for f, row in terms if i < len(row)] for i in range(len(terms[-1][1])))
    return [dot(*zip(*pairs, strict=True)) for pairs in columns]
