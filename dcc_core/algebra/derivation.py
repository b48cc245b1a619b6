"""Derivations of GF(q)(z), and linear dependence over their constants K = GF(q)(z^p)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import count, islice, pairwise
from random import Random

from dcc_core.algebra.evaluation.taylor import trial_points, values_at
from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial, folded
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput, blaming
from dcc_core.limits import MAX_DEGREE

_MANY_ELEMENTS = 16  # from here on, a rank is first tried modulo z^p - c


class Derivation(Twist):
    """The derivation δ(f) = delta * f' of GF(q)(z). Its constants are GF(q)(z^p).

    Args:
        field: The field GF(q)(z).
        delta: The non-zero element δ(z). The default gives the ordinary derivative.

    >>> euler = Derivation(RationalFunctionField(5), "z")
    >>> euler("z^3"), euler.gamma, euler.is_cyclic("1/z"), euler.cyclic_vector()
    (3*z^3, 1, False, 1/(z + 1))
    """

    symbol = r"\delta"

    def __init__(self, field: RationalFunctionField, delta: object = 1) -> None:
        self.field, self.order = field, field.p
        with blaming("delta"):
            self.image = field(delta)
            if not self.image:
                raise InvalidInput("delta must not be zero: the zero derivation gives no code")
            self.check_growth(field.z)

    def __call__(self, element: object) -> RationalFunction:
        """Return δ(element)."""
        return self.image * self.field(element).derivative()

    def apply_sigma(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        """Return the element unchanged, since σ is the identity for a derivation."""
        return element

    def apply_delta(self, element: RationalFunction) -> RationalFunction:
        """Return δ(element)."""
        return self(element)

    def check_growth(self, element: RationalFunction) -> None:
        """Raise InvalidInput if the element's first p derivatives could pass the degree limit."""
        image = self.image
        step = element.denominator.degree + image.numerator.degree + 2 * image.denominator.degree
        if (bound := element.degree + self.field.p * step) > MAX_DEGREE:
            raise InvalidInput(
                f"{self.field.p} derivatives could reach degree {bound:,}, "
                f"past the limit of {MAX_DEGREE:,}"
            )

    @cached_property
    def gamma(self) -> RationalFunction:
        """The constant γ for which δ^p = γδ."""
        return self.iterates(self.image, self.field.p)[-1] / self.image

    @cached_property
    def invariant(self) -> RationalFunction:
        """The function z^p, which generates the constants."""
        return self.field.z**self.order

    def minimal_polynomial(self) -> list[RationalFunction]:
        """Internal: return the coefficients of x^p - γx, lowest first."""
        zero = self.field.zero
        return [zero, -self.gamma, *[zero] * (self.order - 2), self.field.one]

    def next_column(self, column: Sequence[RationalFunction]) -> list[RationalFunction]:
        """Internal: return δ(S_i) - S_(i+1) for each i: the next column of the syndrome matrix."""
        return [self(upper) - lower for upper, lower in pairwise(column)]

    def next_numerators(self, column: Sequence[Polynomial]) -> list[Polynomial]:
        """Internal: return `next_column` times the denominator of δ(z)."""
        top, bottom = self.image.numerator, self.image.denominator
        return [upper.derivative() * top - lower * bottom for upper, lower in pairwise(column)]

    def _numerators(self, elements: Iterable[object]) -> list[Polynomial]:
        return self.field.over_common_denominator(Word(self.field, elements))[0]

    def rank(self, elements: Iterable[object]) -> int:
        """Return the dimension over GF(q)(z^p) of the span of the elements."""
        values, p = [f for f in Word(self.field, elements) if f], self.field.p
        if len(values) >= _MANY_ELEMENTS and max(f.degree for f in values) >= 2 * p:
            most = min(len(values), p)
            if most in islice(self._folded_ranks(values), 2):
                return most
        return popov.rank(self._numerators(values), p)

    def _folded_ranks(self, elements: Sequence[RationalFunction]) -> Iterator[int]:
        """Yield lower bounds on the rank, each from putting a scalar for the constant z^p.

        An element N/D is a constant multiple of the polynomial N * D^(p-1), since D^p is constant.
        """
        base, p = self.field.base, self.field.p
        for point in trial_points(base):
            if not all(values_at(base, point, [f.denominator for f in elements])):
                continue
            fold, rows = partial(folded, degree=p, scalar=base.power(point, p)), []
            for f in elements:
                power = bottom = fold(f.denominator)
                for bit in bin(p - 1)[3:]:
                    power = fold(power * power * bottom if bit == "1" else power * power)
                rows.append(fold(fold(f.numerator) * power))
            yield ScalarMatrix.of_coefficients(rows).rank

    def relations(self, elements: Iterable[object]) -> Matrix:
        """Return, as rows, a basis of the linear relations over GF(q)(z^p) among the elements."""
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
        """Return the equation that gives δ(z), in LaTeX."""
        return rf"\delta(z) = {self.image.latex()}"
