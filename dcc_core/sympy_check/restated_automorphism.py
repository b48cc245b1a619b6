"""A skew Reed-Solomon code, with its automorphism restated as a substitution."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.sympy_check.definitions import Check
from dcc_core.sympy_check.polynomials import Fraction, Poly
from dcc_core.sympy_check.restated_reed_solomon import RestatedReedSolomon


class RestatedSkewCode(RestatedReedSolomon):
    """The images of α are brought over one denominator, so every weight is 1."""

    def __init__(self, code: ReedSolomonCode) -> None:
        super().__init__(code)
        self._sigma, self._order = self.read(code.twist.image), code.twist.order
        tops, bottoms = zip(*self._images(self.read(code.alpha), self._order), strict=True)
        multiply = self.ring.multiply
        before = accumulate(bottoms, multiply, initial=[1])
        after = list(accumulate(bottoms[:0:-1], multiply, initial=[1]))[::-1]
        self.iterates = list(map(multiply, tops, before, after)) * 3
        self.weights = [[1]] * code.n

    def _apply_sigma(self, polynomials: Sequence[Poly]) -> list[Poly]:
        """Return σ of each polynomial, all times one power of the denominator of σ(z)."""
        ring, (top, bottom) = self.ring, self._sigma
        coefficients = [ring.coefficients(f) for f in polynomials]
        results: list[Poly] = [[] for _ in polynomials]
        power = [1]
        for degree in reversed(range(max(map(len, coefficients)))):
            results = [
                ring.dot([f, scalars[degree] if degree < len(scalars) else []], [top, power])
                for f, scalars in zip(results, coefficients, strict=True)
            ]
            power = ring.multiply(power, bottom)
        return results

    def _images(self, polynomials: Sequence[Poly], count: int) -> list[Sequence[Poly]]:
        """Return the polynomials and their images under σ, σ², ..., `count` lists in all."""
        images = [polynomials]
        while len(images) < count:
            images.append(self._apply_sigma(images[-1]))
        return images

    def twist_checks(self) -> list[Check]:
        """Check the order of σ, its invariant t, and that α is normal."""
        z, t, order = self.code.field.z, self.code.twist.invariant, self._order
        orbit = self._images(self.read(z), order + 1)
        returns = [k for k, (top, bottom) in enumerate(orbit) if self.equals(z, (top, bottom))]
        top, bottom = self._apply_sigma(self.read(t))
        degree = max(len(self.ring.coefficients(f)) for f in self.read(t)) - 1
        span = self._span_of_alpha
        return [
            Check(f"σ has order {order}.", returns == [0, order]),
            Check(
                f"σ fixes t, which has degree {order}.",
                self.equals(t, (top, bottom)) and degree == order,
            ),
            Check(
                "α is normal.",
                span == order,
                f"Its images span {span} of {order} dimensions over the constants.",
            ),
        ]

    @cached_property
    def _span_of_alpha(self) -> int:
        """The dimension over the constants of the span of α's images.

        A relation over GF(q)(t) would leave one over GF(q) when t is set to a scalar, so full rank
        there settles it quickly.
        """
        ring, order, images = self.ring, self._order, self.iterates[: self._order]
        top, bottom = self.read(self.code.twist.invariant)
        for scalar in range(min(self.code.q, 4)):
            modulus = ring.add(top, ring.multiply(ring.read([scalar]), bottom))
            if ring.rank((ring.divide(f, modulus)[1] for f in images), order) == order:
                return order
        return self.rank(images)

    def rank(self, polynomials: Sequence[Poly]) -> int:
        """Return the dimension of the polynomials' span over the constants.

        It is the rank of their Wronskian, which stops growing at the first row that adds nothing.
        """
        rows = [list(polynomials)]
        while (rank := self.ring.matrix_rank(rows)) == len(rows) < len(polynomials):
            rows.append(self._apply_sigma(rows[-1]))
        return rank

    def times_generator(self, message: Iterable[RationalFunction]) -> list[Fraction]:
        """Return the coefficients of m * g, from the rule x * f = σ(f) * x."""
        ring, symbols = self.ring, [self.read(f) for f in message]
        total: list[Fraction] = [([], [1])] * self.code.n
        for j, coefficient in enumerate(self.code.generator.coefficients):
            images = self._images(self.read(coefficient), len(symbols))
            for i, ((a, b), (c, d)) in enumerate(zip(symbols, images, strict=True)):
                total[i + j] = ring.sum(total[i + j], (ring.multiply(a, c), ring.multiply(b, d)))
        return total
