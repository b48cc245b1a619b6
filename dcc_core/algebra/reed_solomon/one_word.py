"""Errors-and-erasures decoding of one classical Reed-Solomon word, from its syndromes."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.reed_solomon.arithmetic import (
    dot,
    polynomial_with_roots,
    scaled,
    subtract_scaled,
    without_root,
)
from dcc_core.algebra.reed_solomon.berlekamp_massey import shortest_recurrence

# Faults tend to stay in the same positions, so the work that depends on them alone is cached.
_CACHED_LOCATORS = 1024
_CACHED_SCALARS = 200_000


class SyndromeDecoder:
    """Decodes the words whose syndrome i is the sum of locators[j]^i * (symbol j), for i < checks.

    The locators are distinct scalars, and one may be zero, with 0^0 = 1. The decoder corrects v
    errors and f erasures whenever 2v + f <= checks. For a generalized Reed-Solomon code, divide
    each error value by its column's multiplier.

    >>> decoder = SyndromeDecoder(FiniteField(7), range(7), 4)
    >>> syndromes = decoder.syndromes({0: 3, 2: 1, 5: 6})
    >>> decoder.find_error(syndromes, erasures=[2, 5])
    {2: 1, 5: 6, 0: 3}
    """

    def __init__(self, base: FiniteField, locators: Sequence[int], checks: int) -> None:
        self.base, self.locators, self.checks = base, tuple(locators), checks
        self._position_of = {a: j for j, a in enumerate(self.locators)}
        if len(self._position_of) < len(self.locators):
            raise ValueError("the locators must be distinct")
        # Entry j is column j of the check matrix.
        self.powers = [[base.power(a, i) for i in range(checks)] for a in self.locators]
        self._roots = lru_cache(_CACHED_LOCATORS)(self._find_roots)
        self.value_rows: Callable[[tuple[int, ...]], list[list[int]]] = lru_cache(
            _CACHED_SCALARS // (checks + 8) ** 2
        )(self._inverse_vandermonde)

    def syndromes(self, error: dict[int, int]) -> list[int]:
        """Return the syndromes of the word that has these values, by position."""
        total = [0] * self.checks
        for j, value in error.items():
            total = subtract_scaled(self.base, total, self.powers[j], self.base.negate(value))
        return total

    def find_error(
        self, syndromes: Sequence[int], erasures: Collection[int] = ()
    ) -> dict[int, int] | None:
        """Return the error's non-zero values by position, those at the erasures included.

        The result has exactly these syndromes. It is None if no error within capacity has them.
        """
        base = self.base
        if not any(syndromes):
            return {} if len(erasures) <= self.checks else None
        if not erasures and self.checks > 1 and (value := syndromes[0]):
            # The syndromes of one error are a geometric sequence, whose ratio is its locator.
            j = self._position_of.get(base.multiply(syndromes[1], base.inverse(value)))
            if j is not None and scaled(base, self.powers[j], value) == list(syndromes):
                return {j: value}
        if (wrong := self.wrong_positions(syndromes, erasures)) is None:
            return None
        positions = (*erasures, *wrong)
        rows = zip(positions, self.value_rows(positions), strict=True)
        return {j: value for j, row in rows if (value := dot(base, row, syndromes))}

    def wrong_positions(
        self, syndromes: Sequence[int], erasures: Collection[int] = ()
    ) -> tuple[int, ...] | None:
        """Return the positions of the errors outside the erasures, or None past capacity."""
        if len(erasures) > self.checks:
            return None
        for j in erasures:  # Forney's syndromes, which do not depend on the erased symbols
            syndromes = subtract_scaled(self.base, syndromes[1:], syndromes, self.locators[j])
        if not any(syndromes):
            return ()
        recurrence = shortest_recurrence(self.base, syndromes)
        degree = len(recurrence) - 1
        if 2 * degree > len(syndromes):
            return None
        roots = self._roots(tuple(recurrence[::-1]))
        return roots if len(roots) == degree and set(roots).isdisjoint(erasures) else None

    def _find_roots(self, polynomial: tuple[int, ...]) -> tuple[int, ...]:
        """Return the positions at whose locators the polynomial vanishes."""
        base = self.base
        return tuple([j for j, row in enumerate(self.powers) if not dot(base, polynomial, row)])

    def _inverse_vandermonde(self, positions: tuple[int, ...]) -> list[list[int]]:
        """Return the rows that take the first syndromes to the values at these positions.

        They are the coefficients of the Lagrange polynomials of the positions' locators.
        """
        base, rows = self.base, []
        product = polynomial_with_roots(base, [self.locators[j] for j in positions])
        for j in positions:
            others = without_root(base, product, self.locators[j])
            rows.append(scaled(base, others, base.inverse(dot(base, others, self.powers[j]))))
        return rows
