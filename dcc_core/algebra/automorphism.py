"""Automorphisms of GF(q)(z), and linear dependence over their fixed field K = GF(q)(t)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import chain
from operator import add, mul

from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.mobius import Mobius
from dcc_core.algebra.polynomial import Polynomial, coprime_part, dot, inverse_modulo
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.substitution import Substitution
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput, blaming
from dcc_core.limits import MAX_LENGTH


class Automorphism(Twist):
    """The automorphism σ(f) = f(sigma) of GF(q)(z). Its constants are the elements that it fixes.

    Args:
        field: The field GF(q)(z).
        sigma: The element σ(z). It must be a Möbius map (a*z + b)/(c*z + d) other than z.

    Attributes:
        mobius: Internal: σ(z) as a matrix of scalars.

    >>> sigma = Automorphism(RationalFunctionField(5), "2*z")
    >>> sigma("z^3 + z"), sigma.order, sigma.invariant, sigma.cyclic_vector()
    (3*z^3 + 2*z, 4, z^4, 1/(z + 1))
    """

    symbol = r"\sigma"

    def __init__(self, field: RationalFunctionField, sigma: object) -> None:
        self.field = field
        with blaming("sigma"):
            self.image = image = field(sigma)
            if image.degree != 1:
                raise InvalidInput(
                    f"sigma is no automorphism: it has degree {image.degree}, and must be a "
                    "Möbius map, which has degree 1"
                )
            self.mobius = _as_map(image)
            self.order = self.mobius.order
            if self.order == 1:
                raise InvalidInput("sigma must not be z: the identity gives no code")
            if self.order > MAX_LENGTH:
                raise InvalidInput(
                    f"sigma has order {self.order:,}, past the limit of {MAX_LENGTH} on the length"
                )
        self._substitutions: dict[int, Substitution] = {}

    def __call__(self, element: object) -> RationalFunction:
        """Return σ(element)."""
        return self.apply_sigma(self.field(element))

    def apply_sigma(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        """Return σ^steps(element), where `steps` may be negative."""
        steps, degree = steps % self.order, element.degree
        if not steps or not degree:
            return element
        substituted, top, bottom = self.substitution(steps), element.numerator, element.denominator
        return self.field.coprime_fraction(substituted(top, degree), substituted(bottom, degree))

    def substitution(self, steps: int) -> Substitution:
        """Internal: return the map that applies σ^steps to a polynomial and clears fractions."""
        if steps not in self._substitutions:
            power = self.field.fraction(*self.mobius.power(steps).forms)
            self._substitutions[steps] = Substitution(power.numerator, power.denominator)
        return self._substitutions[steps]

    def apply_delta(self, element: RationalFunction) -> RationalFunction:
        """Return zero, since an automorphism's Ore ring has no derivation."""
        return self.field.zero

    @cached_property
    def invariant(self) -> RationalFunction:
        """A function t that generates the constants, with a pole at infinity.

        It is the product of the images of z if σ(z) is a polynomial, and otherwise their sum.
        """
        t = reduce(add if self.mobius.c else mul, self.iterates(self.field.z, self.order))
        return t / self.field.polynomial([t.numerator.leading_coefficient])

    def minimal_polynomial(self) -> list[RationalFunction]:
        """Internal: return the coefficients of x^order - 1, lowest first."""
        return [-self.field.one, *[self.field.zero] * (self.order - 1), self.field.one]

    def next_column(self, column: Sequence[RationalFunction]) -> list[RationalFunction]:
        """Internal: return σ^-1(S_(i+1)) for each i: the next column of the syndrome matrix."""
        return [self.apply_sigma(lower, -1) for lower in column[1:]]

    def next_numerators(self, column: Sequence[Polynomial]) -> list[Polynomial]:
        """Internal: return `next_column` times a power of the denominator of σ^-1(z)."""
        substituted, degree = self.substitution(self.order - 1), max(f.degree for f in column[1:])
        return [substituted(f, degree) if f else f for f in column[1:]]

    def annihilator_of_half(self, iterates: Word) -> list[RationalFunction]:
        """Internal: return the monic operator that kills the first half of the iterates.

        It is given by its coefficients. The iterates are f, σ(f), σ²(f), ... If P kills the first
        m of them, then x * P does too, and one combination of the two also kills the next.
        """
        field, moved, zero = self.field, self.substitution(1), self.field.zero.numerator
        values, operator = field.over_common_denominator(iterates)[0], [field.one.numerator]
        for m in range(len(values) // 2):
            degree = max(f.degree for f in operator)
            raised = [zero, *(moved(f, degree) for f in operator)]
            at_next = dot(raised, values[m : 2 * m + 2]), dot(operator, values[m : 2 * m + 1])
            ratio = field.fraction(*at_next)
            factors, pairs = (
                (ratio.denominator, -ratio.numerator),
                zip(raised, [*operator, zero], strict=True),
            )
            *lower, top = (dot(factors, pair) for pair in pairs)
            lower, top = field.cancel_common_factor(lower, top)
            operator = [*lower, top]
        return field.fractions(operator, operator[-1])

    def rank(self, elements: Iterable[object]) -> int:
        """Return the dimension over GF(q)(t) of the span of the elements."""
        return popov.rank(self._in_powers_of_t(elements), self.order)

    def relations(self, elements: Iterable[object]) -> Matrix:
        """Return, as rows, a basis of the linear relations over GF(q)(t) among the elements."""
        expanded = self._in_powers_of_t(elements)
        rows = (map(self._at_t, row) for row in popov.relations(expanded, self.order))
        return Matrix(self.field, rows, len(expanded))

    @cached_property
    def _t_for_z(self) -> Substitution:
        return Substitution(self.invariant.numerator, self.invariant.denominator)

    def _at_t(self, polynomial: Polynomial) -> RationalFunction:
        """Return the polynomial with the invariant t in place of z."""
        if (degree := polynomial.degree) < 1:
            return self.field(polynomial)
        return self.field.coprime_fraction(
            self._t_for_z(polynomial, degree), self._t_for_z.power_of_bottom(degree)
        )

    def _in_powers_of_t(self, elements: Iterable[object]) -> list[Polynomial]:
        """Return the elements' coordinates over GF(q)[t], each vector as one polynomial.

        Up to a common factor, each element is a combination of the z^i * t^k with i < order. The
        result has z^(i + k * order) in place of that term. With t = N/D, a numerator is the sum of
        c_k * N^k * D^(m-k), so its remainder modulo N gives c_0, and so on upwards.
        """
        numerators = self.field.over_common_denominator(Word(self.field, elements))[0]
        top, bottom = self.invariant.numerator, self.invariant.denominator
        if top.is_monomial and not bottom.degree:
            return numerators
        m = max((f.degree for f in numerators), default=0) // self.order
        expanded = [self.field.zero.numerator] * len(numerators)
        powers, inverses = [bottom**0], [bottom**0]
        for _ in range(m):
            powers.append(powers[-1] * bottom)
            inverses.append(inverses[-1] * self._inverse_of_bottom % top)
        for k in range(m):
            power, inverse = powers[m - k], inverses[m - k]
            for j, f in enumerate(numerators):
                quotient, rest = divmod(f, top)
                digit = rest * inverse % top
                numerators[j] = quotient - digit * power // top
                expanded[j] += digit.shift(k * self.order)
        return [f + g.shift(m * self.order) for f, g in zip(expanded, numerators, strict=True)]

    @cached_property
    def _inverse_of_bottom(self) -> Polynomial:
        return inverse_modulo(self.invariant.denominator, self.invariant.numerator)

    def is_cyclic(self, element: object) -> bool:
        """Return whether the element is normal: whether its images are a basis over GF(q)(t)."""
        value = self.field(element)
        return self._has_a_pole_of_its_own(value) or super().is_cyclic(value)

    def _has_a_pole_of_its_own(self, element: RationalFunction) -> bool:
        """Return whether the element has a pole that none of its other images has.

        Each image then has such a pole, which no relation over the constants can cancel. So the
        element is normal.
        """
        if element.degree == 1:
            return self(element).denominator != element.denominator
        bottoms = [f.denominator for f in self.iterates(element, self.order)]
        # A pole at infinity shows in the next image.
        for i, own in enumerate(bottoms[:2]):
            for other in bottoms[:i] + bottoms[i + 1 :]:
                own = coprime_part(own, other)
            if own.degree:
                return True
        return False

    def _candidates(self) -> Iterator[RationalFunction]:
        field = self.field
        simple = chain([field.z], (1 / field.polynomial([c, 1]) for c in range(field.q)))
        return filter(self._has_a_pole_of_its_own, simple)

    def __repr__(self) -> str:
        return f"z -> {self.image}"

    def latex(self) -> str:
        """Return the equation that gives σ(z), in LaTeX."""
        return rf"\sigma(z) = {self.image.latex()}"


def _as_map(image: RationalFunction) -> Mobius:
    b, a, *_ = *image.numerator.coefficients, 0
    d, c, *_ = *image.denominator.coefficients, 0
    return Mobius(image.field.base, a, b, c, d)
