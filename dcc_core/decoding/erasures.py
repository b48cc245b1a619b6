"""The reduction of a word with erasures to a problem with errors only.

Let Λ be the monic operator that kills the erased points. With each other point h replaced by Λ(h),
the word has one check value fewer for each erasure, and none of them depends on an erased symbol.
"""

from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.syndrome_system import SyndromeSystem
from dcc_core.decoding.wronskian import Wronskian


class ReducedSystem:
    """The check values and points that remain. Without erasures they are the word's own."""

    def __init__(self, checks: Checks, system: SyndromeSystem) -> None:
        self._checks, self._system, self._field = checks, system, checks.field
        self._wronskian = checks.prepared(Wronskian)
        self.positions = [j for j in range(len(checks.points)) if j not in system.erasures]

    @cached_property
    def operator(self) -> OrePolynomial:
        """The erasure operator Λ."""
        return self._checks.ring.annihilator(self._checks.points[j] for j in self._system.erasures)

    @cached_property
    def _shifts(self) -> Matrix:
        """The coefficients of Λ, x*Λ, x^2*Λ, ..., as rows."""
        return self.operator.shift_matrix(self._checks.count)

    @cached_property
    def check_values(self) -> Word:
        """The sums of y_j * θ^i(Λ(h_j)), which are the paper's S_(i,0)."""
        sums = self._system.check_values
        return self._shifts @ sums if self._system.erasures else sums

    @cached_property
    def numerators(self) -> list[Polynomial]:
        """The `check_values` up to a common factor."""
        if not self._system.erasures:
            return self._system.numerators
        return self._field.over_common_denominator(self.check_values)[0]

    @cached_property
    def points(self) -> Word:
        """The Λ(h_j) of the positions that are not erased."""
        return self.images(self._checks.ring.one) if self._system.erasures else self._checks.points

    def images(self, operator: OrePolynomial) -> Word:
        """Return the operator's value at each of the `points`."""
        coefficients, denominator = self._composed(operator)
        images = self._wronskian.images(coefficients)
        kept, bottom = (
            [images[j] for j in self.positions],
            denominator * self._wronskian.denominator,
        )
        return Word(self._field, self._field.fractions(kept, bottom))

    def zeros(self, operator: OrePolynomial) -> tuple[int, ...]:
        """Return the positions whose points the operator kills."""
        return self._wronskian.zeros(self._composed(operator)[0], self.positions)

    def relations(self, operator: OrePolynomial) -> Matrix:
        """Return a basis of the relations over the constants among the operator's `images`."""
        return self._wronskian.relations(self._composed(operator)[0], self.positions)

    def _composed(self, operator: OrePolynomial) -> tuple[list[Polynomial], Polynomial]:
        """Return the coefficients of operator * Λ as numerators, and their denominator."""
        terms = operator.coefficients
        if self._system.erasures:
            terms = operator.padded(len(self._shifts)) @ self._shifts
        return self._field.over_common_denominator(terms)
