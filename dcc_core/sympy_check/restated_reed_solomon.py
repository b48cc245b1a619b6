"""A Reed-Solomon code of either family, restated from α. A subclass restates the twist."""

from abc import abstractmethod
from collections.abc import Sequence

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.sympy_check.definitions import Check, RestatedCode
from dcc_core.sympy_check.polynomials import Poly


class RestatedReedSolomon(RestatedCode):
    """Up to a factor for each i, θ^i(h_j) is `iterates[r + i + j] * weights[j]`."""

    code: ReedSolomonCode
    iterates: list[Poly]
    weights: list[Poly]

    @abstractmethod
    def twist_checks(self) -> list[Check]:
        """Check the twist's stated properties, and that α gives a basis."""

    @abstractmethod
    def rank(self, polynomials: Sequence[Poly]) -> int:
        """Return the dimension of the polynomials' span over the constants."""

    def definition_checks(self) -> list[Check]:
        """Check the twist, α and the generator g."""
        generator, d = self.code.generator.coefficients, self.code.d
        is_monic = len(generator) == d and self.equals(generator[-1], ([1], [1]))
        claim = f"The generator is monic of degree {d - 1} and has zero syndromes."
        return [
            *self.twist_checks(),
            Check(claim, is_monic and not self.failed_syndromes(generator)),
        ]

    def column(self, position: int) -> list[Poly]:
        """Return the θ^i(h) for the point h at this position, without its weight."""
        return self.iterates[self.code.r + position :][: self.code.d - 1]

    def check_values(self, word: Sequence[RationalFunction]) -> list[Poly]:
        """Return the sums of word[j] * θ^i(h_j). A short word counts as padded with zeros."""
        code, ring = self.code, self.ring
        weighted = list(map(ring.multiply, self.cleared(word)[0], self.weights))
        rows = (self.iterates[code.r + i :][: len(weighted)] for i in range(code.d - 1))
        return [ring.dot(weighted, row) for row in rows]
