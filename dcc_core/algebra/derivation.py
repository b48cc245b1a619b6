"""Derivations of GF(q)(z), and linear dependence over their constants K = GF(q)(z^p)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count, pairwise
from math import comb
from random import Random
from typing import ClassVar

from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.twist import Fact, Twist
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput, blaming
from dcc_core.limits import MAX_DEGREE


class Derivation(Twist):
    """The derivation with δ(z) = `delta`, so that δ(f) = delta * f'.

    >>> euler = Derivation(RationalFunctionField(5), "z")
    >>> euler("z^3"), euler.gamma, euler.is_cyclic("1/z"), euler.cyclic_vector()
    (3*z^3, 1, False, 1/(z + 1))
    """

    notation: ClassVar = {
        "theta": r"\delta",
        "noun": "derivation",
        "basis": "cyclic",
        "order": "p",
        "moves": "differentiates",
        "rule": r"x f = f x + \delta(f)",
        "relation": r"\delta^p = \gamma\delta",
        "constants": "(z^p)",
        "next_column": r"\delta(S_{i,k}) - S_{i+1,k}",
        "series": r"\text{the polynomial part of } x^{2\tau} \sum_{i<2\tau} (-1)^i S_{i,0}\, "
        "x^{-i-1}",
        "adjoint": r"\sum_k (-x)^k\, V_k",
    }

    def __init__(self, field: RationalFunctionField, delta: object = 1) -> None:
        self.field, self.order = field, field.p
        with blaming("delta"):
            self.image = field(delta)
            if not self.image:
                raise InvalidInput("delta must not be zero: the zero derivation gives no code")
            self.check_growth(field.z)

    def __call__(self, element: object) -> RationalFunction:
        return self.image * self.field(element).derivative()

    def apply_sigma(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        return element

    def apply_delta(self, element: RationalFunction) -> RationalFunction:
        return self(element)

    def check_growth(self, element: RationalFunction) -> None:
        """Refuse an element whose first p derivatives could pass the degree limit."""
        image = self.image
        step = element.denominator.degree + image.numerator.degree + 2 * image.denominator.degree
        if (bound := element.degree + self.field.p * step) > MAX_DEGREE:
            raise InvalidInput(
                f"{self.field.p} derivatives could reach degree {bound:,}, "
                f"past the limit of {MAX_DEGREE:,}"
            )

    @cached_property
    def gamma(self) -> RationalFunction:
        """The constant with δ^p = gamma * δ."""
        return self.iterates(self.image, self.field.p)[-1] / self.image

    @cached_property
    def invariant(self) -> RationalFunction:
        return self.field.z**self.order

    def minimal_polynomial(self) -> list[RationalFunction]:
        zero = self.field.zero
        return [zero, -self.gamma, *[zero] * (self.order - 2), self.field.one]

    def next_column(self, column: Sequence[RationalFunction]) -> list[RationalFunction]:
        return [self(upper) - lower for upper, lower in pairwise(column)]

    def next_numerators(self, column: Sequence[Polynomial]) -> list[Polynomial]:
        top, bottom = self.image.numerator, self.image.denominator
        return [upper.derivative() * top - lower * bottom for upper, lower in pairwise(column)]

    def syndrome_polynomial(self, syndromes: Sequence[RationalFunction]) -> list[RationalFunction]:
        top = len(syndromes)
        return self._sum((top, (-1) ** i * s, i + 1) for i, s in enumerate(syndromes))

    def adjoint(self, coefficients: Sequence[RationalFunction]) -> list[RationalFunction]:
        return self._sum((k, (-1) ** k * f, 0) for k, f in enumerate(coefficients))

    def _sum(self, terms: Iterable[tuple[int, RationalFunction, int]]) -> list[RationalFunction]:
        """The polynomial part of the sum of the x^left * f * x^-right, by Leibniz's rule."""
        total: dict[int, RationalFunction] = {}
        for left, f, right in terms:
            for k, derived in enumerate(self.iterates(f, left - right + 1)):
                term = comb(left, k) % self.field.p * derived
                total[left - right - k] = term + total.get(left - right - k, 0)
        return [total[power] for power in range(len(total))]

    def facts(self) -> list[Fact]:
        delta = "The derivation sends f to δ(z) times the derivative of f."
        gamma = "Applying δ p times is the same as applying it once and multiplying by γ."
        return [
            Fact("delta", "delta(z)", r"\delta(z)", delta, self.image),
            Fact("gamma", "gamma", r"\gamma", gamma, self.gamma),
        ]

    def _numerators(self, elements: Iterable[object]) -> list[Polynomial]:
        return self.field.over_common_denominator(Word(self.field, elements))[0]

    def rank(self, elements: Iterable[object]) -> int:
        return popov.rank(self._numerators(elements), self.field.p)

    def relations(self, elements: Iterable[object]) -> Matrix:
        numerators, p = self._numerators(elements), self.field.p
        rows = ([b.inflate(p) for b in row] for row in popov.relations(numerators, p))
        return Matrix(self.field, rows, len(numerators))

    def _candidates(self) -> Iterator[RationalFunction]:
        field, p = self.field, self.field.p
        for c in range(min(field.q, 32)):
            yield 1 / field.polynomial([c, 1])
        for degree in range(1, p):
            yield field.z**degree
        generator = Random(0)
        for attempt in count():
            terms = p * (1 + attempt // 8)
            yield field.polynomial([int(generator.random() * field.q) for _ in range(terms)])

    def __repr__(self) -> str:
        return f"({self.image})*d/dz"

    def latex(self) -> str:
        return rf"\delta(z) = {self.image.latex()}"
