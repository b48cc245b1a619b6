"""The code, restated from its definition on SymPy's polynomials. A subclass restates the twist.

Only coefficients are read from the objects being checked.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.sympy_check.polynomials import Fraction, Poly, Polynomials


class Check(NamedTuple):
    """A claim, whether SymPy confirms it, and what SymPy found."""

    name: str
    passed: bool
    detail: str = ""


class Definitions(ABC):
    """Up to a factor for each i, θ^i(h_j) is `iterates[r + i + j] * weights[j]`."""

    iterates: list[Poly]
    weights: list[Poly]

    def __init__(self, code: ReedSolomonCode) -> None:
        self.code = code
        self.ring = Polynomials(code.p, code.field.base.modulus)

    @abstractmethod
    def twist_checks(self) -> list[Check]:
        """That the twist and α are what the code takes them for."""

    @abstractmethod
    def rank(self, polynomials: Sequence[Poly]) -> int:
        """The dimension of their span over the constants."""

    @abstractmethod
    def times_generator(self, message: Iterable[RationalFunction]) -> list[Fraction]:
        """The coefficients of m * g."""

    def read(self, element: RationalFunction) -> Fraction:
        read = self.ring.read
        return read(element.numerator.coefficients), read(element.denominator.coefficients)

    def cleared(self, elements: Iterable[RationalFunction]) -> tuple[list[Poly], Poly]:
        return self.ring.over_common_denominator([self.read(f) for f in elements])

    def equals(self, element: RationalFunction, fraction: Fraction) -> bool:
        top, bottom = self.read(element)
        return self.ring.multiply(top, fraction[1]) == self.ring.multiply(fraction[0], bottom)

    def syndromes(self, word: Sequence[RationalFunction]) -> list[Poly]:
        code, ring = self.code, self.ring
        weighted = list(map(ring.multiply, self.cleared(word)[0], self.weights))
        rows = (self.iterates[code.r + i :][: len(weighted)] for i in range(code.d - 1))
        return [ring.dot(weighted, row) for row in rows]

    def failed_syndromes(self, word: Sequence[RationalFunction]) -> list[int]:
        return [i for i, syndrome in enumerate(self.syndromes(word)) if syndrome]

    def rival(
        self, error: Sequence[RationalFunction], support: list[int], erased: list[int]
    ) -> list[int] | None:
        """As many other positions that, with the erased ones, account for the error's syndromes."""
        code, ring = self.code, self.ring
        exact = [self.iterates[code.r + j :][: code.d - 1] for j in range(code.n)]
        exact.append(self.syndromes(error))
        # Independence modulo a polynomial proves independence, at a fraction of the work.
        modulus = ring.irreducible()
        folded = [[ring.divide(f, modulus)[1] for f in column] for column in exact]
        for other in combinations((j for j in range(code.n) if j not in erased), len(support)):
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
        symbols, common = self.cleared(message)
        columns = map(self.cleared, zip(*rows, strict=True))
        ring = self.ring
        return [(ring.dot(symbols, tops), ring.multiply(common, base)) for tops, base in columns]
