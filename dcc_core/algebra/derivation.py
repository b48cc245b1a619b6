"""Derivations of GF(q)(z), and linear dependence over their constants K = GF(q)(z^p)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from itertools import count
from random import Random

from dcc_core.algebra import module
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.typeset import Typeset
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput, blaming
from dcc_core.limits import MAX_DEGREE


class Derivation(Typeset):
    """The derivation with δ(z) = `delta`, so that δ(f) = delta * f'.

    >>> euler = Derivation(RationalFunctionField(5), "z")
    >>> euler("z^3"), euler.gamma, euler.is_cyclic("1/z"), euler.cyclic_vector()
    (3*z^3, 1, False, 1/(z + 1))
    """

    def __init__(self, field: RationalFunctionField, delta: object = 1) -> None:
        self.field = field
        with blaming("delta"):
            self.image = field(delta)
            if not self.image:
                raise InvalidInput("delta must not be zero: the zero derivation gives no code")
            self.check_growth(field.z)

    def __call__(self, element: object) -> RationalFunction:
        return self.image * self.field(element).derivative()

    def check_growth(self, element: RationalFunction) -> None:
        """Refuse an element whose first p derivatives could pass the degree limit."""
        image = self.image
        step = element.denominator.degree + image.numerator.degree + 2 * image.denominator.degree
        if (bound := element.degree + self.field.p * step) > MAX_DEGREE:
            raise InvalidInput(
                f"{self.field.p} derivatives could reach degree {bound:,}, "
                f"past the limit of {MAX_DEGREE:,}"
            )

    def iterates(self, element: object, length: int) -> Word:
        """f, δ(f), δ²(f), ...: `length` of them."""
        values = [self.field(element)]
        while len(values) < length:
            values.append(self(values[-1]))
        return Word(self.field, values[:length])

    @cached_property
    def gamma(self) -> RationalFunction:
        """The constant with δ^p = gamma * δ."""
        return self.iterates(self.image, self.field.p)[-1] / self.image

    def L(self, element: object) -> RationalFunction:
        """The logarithmic derivative δ(f)/f."""
        value = self.field(element)
        return self(value) / value

    def N(self, k: int, element: object) -> RationalFunction:
        """N_k(a), the remainder of x^k on right division by x - a."""
        if k < 0:
            raise InvalidInput(f"N_k needs k >= 0, not {k}", parameter="k")
        a, norm = self.field(element), self.field.one
        for _ in range(k):
            norm = norm * a + self(norm)
        return norm

    def wronskian(self, elements: Iterable[object], rows: int | None = None) -> Matrix:
        """The matrix whose row i is δ^i of the elements; square unless `rows` is given."""
        table = [list(Word(self.field, elements))]
        height = len(table[0]) if rows is None else rows
        derive = cache(self.__call__)  # for iterates, each row repeats the one above
        while len(table) < height:
            table.append([derive(f) for f in table[-1]])
        return Matrix(self.field, table[:height], len(table[0]))

    def _numerators(self, elements: Iterable[object]) -> list[Polynomial]:
        return self.field.over_common_denominator(Word(self.field, elements))[0]

    def rank(self, elements: Iterable[object]) -> int:
        """The dimension over K of the span of the elements."""
        return module.rank(self._numerators(elements), self.field.p)

    def relations(self, elements: Iterable[object]) -> Matrix:
        """A basis, as rows over K, of the linear relations among the elements."""
        numerators, p = self._numerators(elements), self.field.p
        rows = ([b.inflate(p) for b in row] for row in module.relations(numerators, p))
        return Matrix(self.field, rows, len(numerators))

    def is_cyclic(self, element: object) -> bool:
        """Whether f, δ(f), ..., δ^(p-1)(f) are independent over K."""
        return self.rank(self.iterates(element, self.field.p)) == self.field.p

    def cyclic_vector(self) -> RationalFunction:
        """The first cyclic vector in a fixed order of simple candidates."""
        return next(filter(self.is_cyclic, self._candidates()))

    def _candidates(self) -> Iterator[RationalFunction]:
        # Stored codes may omit alpha, so this order must never change.
        field, p = self.field, self.field.p
        for c in range(min(field.q, 32)):
            yield 1 / field.polynomial([c, 1])
        for degree in range(1, p):
            yield field.z**degree
        generator = Random(0)
        for attempt in count():
            terms = p * (1 + attempt // 8)
            yield field.polynomial([int(generator.random() * field.q) for _ in range(terms)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Derivation) and self.image == other.image

    def __hash__(self) -> int:
        return hash(self.image)

    def __str__(self) -> str:
        return f"({self.image})*d/dz"

    def latex(self) -> str:
        return rf"\delta(z) = {self.image.latex()}"
