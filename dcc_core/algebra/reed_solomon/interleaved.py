"""Many classical Reed-Solomon words over GF(p) that are wrong in the same positions.

One error locator must fit all the words, so together they can be decoded past half the distance.
With m syndromes, f erasures and errors that span μ dimensions, v positions are found whenever 2v +
f < m + μ. This is due to Metzner and Kapturowski for μ = v, and to Roth and Vontobel in general.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import mul

from dcc_core.algebra.finite_field import prime_field
from dcc_core.algebra.reed_solomon.arithmetic import polynomial_with_roots
from dcc_core.algebra.scalars import ScalarMatrix, ScalarVector


class InterleavedWords:
    """The syndromes of several words, with the erasures cancelled.

    The given `syndromes[i][w]` is the sum of locators[j]^i * (symbol j of word w), modulo p. A
    short row counts as padded with zeros. The example has three wrong positions and five checks.

    Attributes:
        positions: The positions that are not erased.
        checks: The number of syndromes that each word has left.
        rank: The dimension of the span of the words' syndromes.
        syndromes: The syndromes of `rank` independent words, with a column for each word.

    >>> errors = {1: (1, 0), 2: (3, 1), 5: (2, 6)}
    >>> rows = [[sum(j**i * e[w] for j, e in errors.items()) % 7 for w in (0, 1)] for i in range(5)]
    >>> InterleavedWords(7, range(7), rows).wrong_positions()
    (1, 2, 5)
    """

    def __init__(
        self,
        p: int,
        locators: Sequence[int],
        syndromes: Sequence[Sequence[int]],
        erasures: Iterable[int] = (),
    ) -> None:
        erased = set(erasures)
        self.p, self.locators = p, tuple(locators)
        self.positions = [j for j in range(len(locators)) if j not in erased]
        self.checks = len(syndromes) - len(erased)
        self._base = base = prime_field(p)
        matrix = ScalarMatrix.of(base, syndromes)
        if erased:
            matrix = _forney_syndromes(matrix, [locators[j] for j in erased])
        # A word that is a combination of other words says nothing new, so it is left out.
        words = matrix.spanning_columns()
        self.rank = len(words)
        rows = (list(row) for row in matrix.rows) if erased else syndromes
        self.syndromes = [[row[w] if w < len(row) else 0 for w in words] for row in rows]
        self._shared: dict[int, list[list[int]]] = {}

    def wrong_positions(self) -> tuple[int, ...] | None:
        """Return the fewest positions that, with the erased ones, hold every word's errors.

        The result is None unless one locator of the least degree proves that set to be the only one
        of its size.
        """
        if not self.rank:
            return () if self.checks >= 0 else None
        degree = self.least_degree()
        if degree == self.checks or len(shared := self.shared_locators(degree)) > 1:
            return None
        pairs = zip(self.positions, self.evaluate(shared[0]), strict=True)
        roots = tuple([j for j, value in pairs if not value])
        return roots if len(roots) == degree else None

    def least_degree(self) -> int:
        """Return the least degree of a shared locator, a lower bound on the wrong positions.

        It equals `checks` when the syndromes put no condition on the locator.
        """
        if self.rank == self.checks or self.shared_locators(self.rank):
            return self.rank
        degrees = range(self.checks)
        return bisect_left(degrees, True, self.rank + 1, key=lambda v: any(self.shared_locators(v)))

    def shared_locators(self, degree: int) -> list[list[int]]:
        """Return a basis of the (c_0, ..., c_degree) with sum(c_k * syndromes[i + k]) = 0."""
        if degree not in self._shared:
            entries, step = [entry for row in self.syndromes for entry in row], self.rank
            length = (self.checks - degree) * step
            windows = [entries[k * step : k * step + length] for k in range(degree + 1)]
            relations = ScalarMatrix.of(self._base, windows).relations()
            self._shared[degree] = [list(row) for row in relations.rows]
        return self._shared[degree]

    def evaluate(self, locator: Sequence[int]) -> list[int]:
        """Return the value of an error locator polynomial at each of `positions`."""
        powers = _powers(self.p, self.locators, self.checks)
        return [sum(map(mul, locator, powers[j])) % self.p for j in self.positions]


@lru_cache(maxsize=16)
def _powers(p: int, locators: tuple[int, ...], count: int) -> list[list[int]]:
    return [[pow(a, i, p) for i in range(count)] for a in locators]


def _forney_syndromes(syndromes: ScalarMatrix, erased: Sequence[int]) -> ScalarMatrix:
    """Return syndromes that do not depend on the erased symbols: one row fewer for each."""
    base = syndromes.base
    locator = polynomial_with_roots(base, erased)
    shifts = ([0] * i + locator for i in range(len(syndromes.rows) - len(erased)))
    rows = [syndromes.combine(ScalarVector(base, shift)) for shift in shifts]
    return ScalarMatrix(base, rows, syndromes.width)
