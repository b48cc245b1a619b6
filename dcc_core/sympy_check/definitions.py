"""A code, restated from its definition on SymPy's polynomials.

Nothing but coefficients is read from the objects that are being checked. Released pickles of a
`Check` name this module, so it must keep its name.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.code import Code
from dcc_core.sympy_check.polynomials import Fraction, Poly, Polynomials


class Check(NamedTuple):
    """One claim that SymPy has tested.

    Attributes:
        name: The claim, as a sentence.
        passed: Whether SymPy confirms it.
        detail: What SymPy found, and anything that it left unchecked.
    """

    name: str
    passed: bool
    detail: str = ""


class RestatedCode(ABC):
    """The computations that are the same for every code. A subclass supplies its check matrix."""

    def __init__(self, code: Code) -> None:
        self.code = code
        self.ring = Polynomials(code.p, code.field.base.modulus)

    @abstractmethod
    def definition_checks(self) -> list[Check]:
        """Check that the code's generator and its checks agree with what defines the code."""

    @abstractmethod
    def column(self, position: int) -> list[Poly]:
        """Return what each check multiplies this position by, up to a factor for the position."""

    @abstractmethod
    def check_values(self, word: Sequence[RationalFunction]) -> list[Poly]:
        """Return the value of each check on a word, scaled as in `column`."""

    @abstractmethod
    def times_generator(self, message: Iterable[RationalFunction]) -> list[Fraction]:
        """Return the codeword that the `generator` encoder gives for a message."""

    def read(self, element: RationalFunction) -> Fraction:
        """Return an element's numerator and denominator as SymPy's polynomials."""
        read = self.ring.read
        return read(element.numerator.coefficients), read(element.denominator.coefficients)

    def cleared(self, elements: Iterable[RationalFunction]) -> tuple[list[Poly], Poly]:
        """Return the numerators of the elements over a common denominator, and that denominator."""
        return self.ring.over_common_denominator([self.read(f) for f in elements])

    def equals(self, element: RationalFunction, fraction: Fraction) -> bool:
        """Return whether an element equals a fraction, which need not be in lowest terms."""
        top, bottom = self.read(element)
        return self.ring.multiply(top, fraction[1]) == self.ring.multiply(fraction[0], bottom)

    def failed_syndromes(self, word: Sequence[RationalFunction]) -> list[int]:
        """Return the indices of the word's syndromes that are not zero."""
        return [i for i, total in enumerate(self.check_values(word)) if total]

    def are_independent(self, rows: Sequence[Sequence[Poly]]) -> bool:
        """Return whether rows of polynomials are independent over GF(q)(z)."""
        # Independence modulo a polynomial proves independence, at a fraction of the work.
        ring, modulus = self.ring, self.ring.irreducible
        folded = [[ring.divide(f, modulus)[1] for f in row] for row in rows]
        return ring.matrix_rank(folded, modulus) == len(rows) or ring.matrix_rank(rows) == len(rows)

    def rival(
        self, error: Sequence[RationalFunction], support: list[int], erased: list[int]
    ) -> list[int] | None:
        """Return as many other positions that, with the erased ones, could hold the error.

        The result is None if there are none.
        """
        ring, length, modulus = self.ring, self.code.n, self.ring.irreducible
        exact = [*map(self.column, range(length)), self.check_values(error)]
        folded = [[ring.divide(f, modulus)[1] for f in column] for column in exact]
        for other in combinations((j for j in range(length) if j not in erased), len(support)):
            chosen = [*other, *erased, -1]
            if list(other) != support and all(
                ring.matrix_rank([columns[j] for j in chosen], by) < len(chosen)
                for columns, by in ((folded, modulus), (exact, None))
            ):
                return list(other)
        return None

    def times_matrix(
        self, message: Iterable[RationalFunction], rows: Iterable[Sequence[RationalFunction]]
    ) -> list[Fraction]:
        """Return a message times the matrix with these rows."""
        ring, (symbols, common) = self.ring, self.cleared(message)
        if not symbols:
            return [([], [1])] * self.code.n
        columns = map(self.cleared, zip(*rows, strict=True))
        return [(ring.dot(symbols, tops), ring.multiply(common, base)) for tops, base in columns]
