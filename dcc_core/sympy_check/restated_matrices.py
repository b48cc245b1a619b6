"""Any other code, restated from its generator matrix or from the elements that it kills."""

from collections.abc import Iterable, Sequence

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.code import Code
from dcc_core.codes.differential import DifferentialCode
from dcc_core.sympy_check.definitions import Check, RestatedCode
from dcc_core.sympy_check.polynomials import Fraction, Poly
from dcc_core.sympy_check.restated_derivation import Tower


class RestatedMatrices(RestatedCode):
    """A code whose check matrix H is taken as stated, and then tested against its matrix G."""

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self._checks = [self.cleared(column)[0] for column in zip(*code.check_matrix, strict=True)]

    def definition_checks(self) -> list[Check]:
        """Check that the words with zero syndromes are exactly the span of the rows of G."""
        n, k, rows = self.code.n, self.code.k, list(self.code.generator_matrix)
        return [
            Check(
                f"The generator matrix has rank {k}.",
                len(rows) == k and self.are_independent([self.cleared(row)[0] for row in rows]),
            ),
            Check(
                f"The check matrix has rank {n - k}.",
                len(self._checks) == n - k and self.are_independent(self._checks),
            ),
            Check(
                "Every row of the generator matrix has zero syndromes.",
                not any(map(self.failed_syndromes, rows)),
            ),
        ]

    def column(self, position: int) -> list[Poly]:
        """Return this position's row of H, with each check's denominator cleared."""
        return [check[position] for check in self._checks]

    def check_values(self, word: Sequence[RationalFunction]) -> list[Poly]:
        """Return the word times H, with the denominators cleared."""
        symbols = self.cleared(word)[0]
        return [self.ring.dot(symbols, check) for check in self._checks]

    def times_generator(self, message: Iterable[RationalFunction]) -> list[Fraction]:
        """Return the message times G."""
        return self.times_matrix(message, self.code.generator_matrix)


class RestatedElements(RestatedMatrices):
    """A general differential code, whose check matrix must be the Wronskian of its elements."""

    code: DifferentialCode

    def definition_checks(self) -> list[Check]:
        """Check the Wronskian, and then the two matrices against each other."""
        code, ring, entries = self.code, self.ring, list[Fraction]()
        for top, bottom in map(self.read, code.elements):
            tower = Tower(ring, self.read(code.delta), bottom)
            bottoms = [ring.multiply(bottom, power) for power in tower.powers_of_step(code.n)]
            entries += zip(tower.iterates(top, code.n), reversed(bottoms), strict=True)
        stated = [f for column in zip(*code.check_matrix, strict=True) for f in column]
        agrees = len(stated) == len(entries) and all(map(self.equals, stated, entries))
        claim = "The check matrix holds the derivatives of the elements."
        return [Check(claim, agrees), *super().definition_checks()]
