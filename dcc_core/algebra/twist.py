"""What makes x fail to commute with GF(q)(z): the rule x*f = σ(f)*x + δ(f)."""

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
    """A map θ of the field, as which x acts. It is linear over a subfield K, its constants.

    `image` is θ(z), and `order` the field's dimension over K.
    """

    field: RationalFunctionField
    image: RationalFunction
    order: int
    symbol: ClassVar[str]

    @abstractmethod
    def __call__(self, element: object) -> RationalFunction: ...

    @abstractmethod
    def apply_sigma(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        """Return σ^steps(element), where σ is the identity for a derivation."""

    @abstractmethod
    def apply_delta(self, element: RationalFunction) -> RationalFunction:
        """Return δ(element), which is zero for an automorphism."""

    def moved(self, element: RationalFunction, steps: int = 1) -> RationalFunction:
        """Return `apply_sigma(element, steps)`, of which this is the released name."""
        return self.apply_sigma(element, steps)

    def derived(self, element: RationalFunction) -> RationalFunction:
        """Return `apply_delta(element)`, of which this is the released name."""
        return self.apply_delta(element)

    @property
    @abstractmethod
    def invariant(self) -> RationalFunction:
        """The t with K = GF(q)(t)."""

    @abstractmethod
    def minimal_polynomial(self) -> list[RationalFunction]:
        """The coefficients, lowest first, of the central operator that kills the whole field."""

    @abstractmethod
    def next_column(self, column: Sequence[RationalFunction]) -> list[RationalFunction]:
        """The next column of a syndrome table, which is one entry shorter."""

    def next_numerators(self, column: Sequence[Polynomial]) -> list[Polynomial]:
        """`next_column` up to a common factor, which leaves the span of the columns as it is."""
        following = self.next_column(list(map(self.field, column)))
        return self.field.over_common_denominator(following)[0]

    @abstractmethod
    def rank(self, elements: Iterable[object]) -> int:
        """The dimension over K of the span of the elements."""

    @abstractmethod
    def relations(self, elements: Iterable[object]) -> Matrix:
        """A basis, as rows over K, of the linear relations among the elements."""

    @abstractmethod
    def _candidates(self) -> Iterator[RationalFunction]:
        """Where to look for a cyclic vector. Stored codes may omit α, so the order is fixed."""

    def iterates(self, element: object, length: int) -> Word:
        """f, θ(f), θ²(f), ...: `length` of them."""
        values = [self.field(element)]
        while len(values) < length:
            values.append(self(values[-1]))
        return Word(self.field, values[:length])

    def L(self, element: object) -> RationalFunction:
        """θ(f)/f: the a for which x - a kills f."""
        value = self.field(element)
        return self(value) / value

    def N(self, k: int, element: object) -> RationalFunction:
        """N_k(a), the remainder of x^k on right division by x - a."""
        if k < 0:
            raise InvalidInput(f"N_k needs k >= 0, not {k}", parameter="k")
        return self.norms(self.field(element), k + 1)[k]

    def norms(self, a: RationalFunction, count: int) -> list[RationalFunction]:
        """N_0(a), N_1(a), ...: `count` of them."""
        norms = [self.field.one]
        while len(norms) < count:
            norms.append(self.apply_sigma(norms[-1]) * a + self.apply_delta(norms[-1]))
        return norms[:count]

    def wronskian(self, elements: Iterable[object], rows: int | None = None) -> Matrix:
        """The matrix whose row i is θ^i of the elements; square unless `rows` is given."""
        table = [list(Word(self.field, elements))]
        height = len(table[0]) if rows is None else rows
        step = cache(self.__call__)  # for iterates, each row repeats the one above
        while len(table) < height:
            table.append([step(f) for f in table[-1]])
        return Matrix(self.field, table[:height], len(table[0]))

    def is_cyclic(self, element: object) -> bool:
        """Whether f, θ(f), θ²(f), ... span the field over K."""
        return self.rank(self.iterates(element, self.order)) == self.order

    def cyclic_vector(self) -> RationalFunction:
        """The first cyclic vector in a fixed order of simple candidates."""
        return next(filter(self.is_cyclic, self._candidates()))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.image == other.image

    def __hash__(self) -> int:
        return hash(self.image)
