"""The fast decoder for an automorphism: it locates errors in a finite field.

For some scalars c the numerator of t - c is irreducible, where t is σ's invariant. To *fold* is to
reduce modulo it, which takes GF(q)(z) to GF(q^n). There σ still acts, the constants are just GF(q),
and the code becomes a Gabidulin code. Berlekamp and Massey's algorithm finds ρ in that field,
however long the symbols are. The values are then solved for and checked exactly. If an error
vanishes when folded, the check fails and the word is left to Algorithm 2.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import zip_longest
from math import gcd

from dcc_core.algebra.automorphism import Automorphism
from dcc_core.algebra.evaluation.fixed_divisor import FixedDivisor
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.polynomial import Polynomial, dot, inverse_modulo
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.failures import beyond_capacity
from dcc_core.decoding.syndrome_system import SyndromeSystem
from dcc_core.decoding.wronskian import Wronskian


class InertDecoder:
    """Decodes a skew Reed-Solomon code, given its checks and its automorphism."""

    def __init__(self, checks: Checks, sigma: Automorphism) -> None:
        self._checks = checks
        moduli = (f for f in _inert_moduli(sigma) if checks.points[0].denominator % f)
        modulus = next(moduli, None)
        self._fold = _Fold(sigma, modulus, checks) if modulus else None

    def find_error(self, received: Word) -> Word | None:
        """Return the error, or None if the folded word does not decide it.

        Raises DecodingFailure where the fold proves that the word is beyond capacity.
        """
        if self._fold is None:
            return None
        system = SyndromeSystem(self._checks.prepared(Wronskian), received)
        if system.is_codeword:
            return system.no_error
        positions = self._fold.locate(system.numerators, system.erasures)
        if positions is not None and len(positions) <= system.tau:
            error = system.error_on(positions)
            if error is not None or len(positions) < system.tau:
                return error
        if not self._fold.keeps_the_points_independent:
            return None
        # Within capacity, the fold would have shown some of the wrong positions and no others.
        raise beyond_capacity(
            "its syndromes fit no error that small", system.tau, len(system.erasures)
        )


class _Fold:
    """The field GF(q)[z]/(modulus), for an irreducible modulus that σ preserves."""

    def __init__(self, sigma: Automorphism, modulus: Polynomial, checks: Checks) -> None:
        self._modulus, self._length = modulus, len(checks.points)
        self._divisor, self._substitution = FixedDivisor(modulus), sigma.substitution(1)
        self._scale = inverse_modulo(self._substitution.power_of_bottom(sigma.order - 1), modulus)
        last = sigma.iterates(checks.points[-1], checks.count + 1)[1:]
        self._iterates = [
            f.numerator * inverse_modulo(f.denominator, modulus) % modulus
            for f in (*checks.points, *last)
        ]
        rows = [self._iterates[j : j + checks.count + 1] for j in range(self._length)]
        self._apply_to_points = LinearMap(modulus.base, rows)

    def _sigma(self, f: Polynomial) -> Polynomial:
        return f and self._fold(self._substitution(f, self._modulus.degree - 1) * self._scale)

    def _fold(self, f: Polynomial) -> Polynomial:
        return self._divisor.remainder(f)

    @cached_property
    def keeps_the_points_independent(self) -> bool:
        return not ScalarMatrix.of_coefficients(self._iterates[: self._length]).dependent_rows()[0]

    def locate(
        self, syndromes: Sequence[Polynomial], erasures: Sequence[int]
    ) -> tuple[int, ...] | None:
        """Return the positions of the folded error, or None if its rank is beyond capacity."""
        rho, rank = self._locator(list(map(self._fold, syndromes)), erasures)
        if 2 * rank > len(syndromes) - len(erasures):
            return None
        images = self._apply_to_points(rho)
        kept = {j: self._fold(f) for j, f in enumerate(images) if j not in erasures}
        if len(zeros := tuple(j for j, f in kept.items() if not f)) == rank:
            return zeros
        relations, support = ScalarMatrix.of_coefficients([*kept.values()]).dependent_rows()
        return tuple(map([*kept].__getitem__, support)) if relations == rank else None

    def _locator(
        self, syndromes: Sequence[Polynomial], erasures: Sequence[int]
    ) -> tuple[list[Polynomial], int]:
        """Return x^k * ρ * Λ for some k and the erasure operator Λ, and the degree of ρ.

        This is Berlekamp and Massey's algorithm for operators, without division.
        """
        zero, operator = self._modulus.scale(0), [self._modulus**0]
        for j in erasures:
            image = self._dot(operator, self._iterates[j:])
            raised = [zero, *map(self._sigma, operator)]
            operator = self._without_discrepancy(raised, self._sigma(image), operator, image)
        rank, earlier = 0, None
        for i in range(len(syndromes) - len(erasures)):
            if i:
                operator = [zero, *map(self._sigma, operator)]
            if discrepancy := self._dot(operator, syndromes):
                current = operator, discrepancy
                operator = self._without_discrepancy(*current, *earlier) if earlier else operator
                if 2 * rank <= i:
                    rank, earlier = i + 1 - rank, current
        return operator, rank

    def _dot(self, operator: Sequence[Polynomial], values: Sequence[Polynomial]) -> Polynomial:
        return self._fold(dot(operator, values[: len(operator)]))

    def _without_discrepancy(
        self,
        operator: Sequence[Polynomial],
        value: Polynomial,
        other: Sequence[Polynomial],
        other_value: Polynomial,
    ) -> list[Polynomial]:
        """Combine two operators with the given discrepancies so that the discrepancy vanishes."""
        factors, pairs = (
            (other_value, -value),
            zip_longest(operator, other, fillvalue=value.scale(0)),
        )
        return [self._dot(factors, pair) if any(pair) else pair[0] for pair in pairs]


def _inert_moduli(sigma: Automorphism) -> Iterator[Polynomial]:
    """Yield the numerators of t - c that are irreducible.

    They are those on whose roots the q-th power acts as a generator of the group of σ.
    """
    field, order, t = sigma.field, sigma.order, sigma.invariant
    orbit = sigma.iterates(field.z, order)
    generators = [image for k, image in enumerate(orbit) if gcd(k, order) == 1]
    for c in reversed(range(field.q)):
        modulus, power = t.numerator - t.denominator.scale(c), field.one.numerator
        for bit in bin(field.q)[2:]:
            power = (power * power).shift(int(bit)) % modulus
        if any(not (power * f.denominator - f.numerator) % modulus for f in generators):
            yield modulus
