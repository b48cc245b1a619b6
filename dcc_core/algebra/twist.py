"""The base class of derivations and automorphisms, which define x*f = σ(f)*x + δ(f)."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import ClassVar

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.typeset import Displayed
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput


class Twist(Displayed):
    """A derivation or automorphism θ of GF(q)(z). It defines the product x*f in the Ore ring.

    Calling a twist applies it to an element. It is linear over a subfield K, whose elements are
    called its constants.

    Attributes:
        field: The field GF(q)(z).
        image: The element θ(z), which determines the twist.
        order: The dimension of the field over K, which is the greatest length of a code.
        symbol: Internal: the twist's letter in LaTeX.
    """

    field: RationalFunctionField
    image: RationalFunction
    order: int
    symbol: ClassVar[str]

    @abstractmethod
    def __call__(self, element: object) -> RationalFunction:
        """Return θ(element)."""

    @abstractmethod
    def apply_sigma(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        """Return σ^steps(element), where σ is the identity for a derivation."""

    @abstractmethod
    def apply_delta(self, element: RationalFunction) -> RationalFunction:
        """Return δ(element), which is zero for an automorphism."""

    def moved(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        """Internal: return `apply_sigma(element, steps)`, of which this is the released name."""
        return self.apply_sigma(element, steps)

    def derived(self, element: RationalFunction) -> RationalFunction:
        """Internal: return `apply_delta(element)`, of which this is the released name."""
        return self.apply_delta(element)

    @property
    @abstractmethod
    def invariant(self) -> RationalFunction:
        """The function t for which the constants are K = GF(q)(t)."""

    @abstractmethod
    def minimal_polynomial(self) -> list[RationalFunction]:
        """Internal: return the least monic operator that kills the field, lowest term first.

        This is x^p - γx for a derivation, and x^order - 1 for an automorphism.
        """

    @abstractmethod
    def next_column(self, column: Sequence[RationalFunction]) -> list[RationalFunction]:
        """Internal: return the sums of θ^(±1)(e_j) * θ^i(h_j), given the sums of e_j * θ^i(h_j).

        This takes one column of the syndrome matrix to the next, which is one entry shorter. The
        exponent is 1 for a derivation and -1 for an automorphism.
        """

    def next_numerators(self, column: Sequence[Polynomial]) -> list[Polynomial]:
        """Internal: return `next_column` as polynomials, up to a common factor."""
        following = self.next_column(list(map(self.field, column)))
        return self.field.over_common_denominator(following)[0]

    @abstractmethod
    def rank(self, elements: Iterable[object]) -> int:
        """Return the dimension over the constants of the span of the elements."""

    @abstractmethod
    def relations(self, elements: Iterable[object]) -> Matrix:
        """Return, as rows, a basis of the relations over the constants among the elements."""

    @abstractmethod
    def _candidates(self) -> Iterator[RationalFunction]:
        """Yield elements that may be cyclic. Stored codes may omit α, so the order is fixed."""

    def iterates(self, element: object, length: int) -> Word:
        """Return the first `length` of f, θ(f), θ²(f), ... for the element f."""
        values = [self.field(element)]
        while len(values) < length:
            values.append(self(values[-1]))
        return Word(self.field, values[:length])

    def L(self, element: object) -> RationalFunction:
        """Return θ(f)/f for the element f. This is the a for which the operator x - a kills f."""
        value = self.field(element)
        return self(value) / value

    def N(self, k: int, element: object) -> RationalFunction:
        """Return N_k(a) for the element a: the remainder of x^k on right division by x - a."""
        if k < 0:
            raise InvalidInput(f"N_k needs k >= 0, not {k}", parameter="k")
        return self.norms(self.field(element), k + 1)[k]

    def norms(self, a: RationalFunction, count: int) -> list[RationalFunction]:
        """Internal: return the first `count` of N_0(a), N_1(a), ..."""
        norms = [self.field.one]
        while len(norms) < count:
            norms.append(self.apply_sigma(norms[-1]) * a + self.apply_delta(norms[-1]))
        return norms[:count]

    def wronskian(self, elements: Iterable[object], rows: int | None = None) -> Matrix:
        """Return the matrix whose row i is θ^i of the elements, square unless `rows` is given."""
        table = [list(Word(self.field, elements))]
        height = len(table[0]) if rows is None else rows
        step = cache(self.__call__)  # for iterates, each row repeats the one above
        while len(table) < height:
            table.append([step(f) for f in table[-1]])
        return Matrix(self.field, table[:height], len(table[0]))

    def is_cyclic(self, element: object) -> bool:
        """Return whether the element's iterates span the field over the constants."""
        return self.rank(self.iterates(element, self.order)) == self.order

    def cyclic_vector(self) -> RationalFunction:
        """Return the first cyclic element in a fixed sequence of simple candidates."""
        return next(filter(self.is_cyclic, self._candidates()))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.image == other.image

    def __hash__(self) -> int:
        return hash(self.image)
