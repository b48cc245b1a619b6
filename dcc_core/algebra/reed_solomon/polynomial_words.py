"""Decoding of Reed-Solomon words over GF(p) whose symbols are polynomials over GF(q).

Only scalars of GF(p) multiply the symbols, so each base-p digit of each coefficient forms a
classical word of its own. A few of those words locate the errors for all of them.
"""

from collections.abc import Sequence
from operator import mul

from dcc_core.algebra.finite_field import FiniteField, prime_field
from dcc_core.algebra.packed.prime_packing import packing_for
from dcc_core.algebra.polynomial import Polynomial, packed
from dcc_core.algebra.reed_solomon.interleaved import InterleavedWords
from dcc_core.algebra.reed_solomon.one_word import SyndromeDecoder


class PolynomialWordDecoder:
    """Decodes the words whose syndrome i is the sum of locators[j]^i * (symbol j), for i < checks.

    The locators lie in GF(p). The characteristic must be odd, since GF(2^m) packs several digits
    into one byte.

    >>> gf5 = FiniteField(5)
    >>> symbols = [Polynomial(gf5, each) for each in ([], [], [1, 0, 3], [], [])]
    >>> PolynomialWordDecoder(gf5, range(5), 2).find_error(symbols)
    {2: 3*z^2 + 1}
    """

    def __init__(self, base: FiniteField, locators: Sequence[int], checks: int) -> None:
        self._base, self._packing = base, packing_for(base.p)
        self._width = self._packing.width(len(locators))
        self._one_word = SyndromeDecoder(prime_field(base.p), locators, checks)
        self._check_rows = list(zip(*self._one_word.powers, strict=True))

    def find_error(
        self, symbols: Sequence[Polynomial], erasures: Sequence[int] = ()
    ) -> dict[int, Polynomial] | None:
        """Return the error's values by position, or None unless 2 * errors + erasures <= checks."""
        syndromes, known = self._syndromes(symbols), tuple(erasures)
        while True:
            values = self._product(self._one_word.value_rows(known), syndromes[: len(known)])
            explained = self._product([[row[j] for j in known] for row in self._check_rows], values)
            if explained == syndromes:
                break
            found = self._one_word.wrong_positions(self._one_column(syndromes, explained), known)
            known += found or ()
            if not found or 2 * len(known) - len(erasures) > len(syndromes):
                return None
        base, trim = self._base, self._base.packing.trim
        return {j: packed(base, trim(value)) for j, value in zip(known, values, strict=True)}

    def interleaved(
        self, symbols: Sequence[Polynomial], erasures: Sequence[int] = ()
    ) -> InterleavedWords:
        """Return the classical words of all the digits, to decode past half the distance."""
        rows = [self._packing.digits(data) for data in self._syndromes(symbols)]
        return InterleavedWords(self._base.p, self._one_word.locators, rows, erasures)

    def _syndromes(self, symbols: Sequence[Polynomial]) -> list[bytes]:
        return self._product(self._check_rows, [f.data for f in symbols])

    def _product(self, rows: Sequence[Sequence[int]], vectors: Sequence[bytes]) -> list[bytes]:
        """Multiply a matrix over GF(p) by a column of digit strings."""
        spread, gather, width = self._packing.spread, self._packing.gather, self._width
        values = [spread(vector, width) for vector in vectors]
        return [gather(sum(map(mul, row, values)), width) for row in rows]

    def _one_column(self, syndromes: Sequence[bytes], explained: Sequence[bytes]) -> list[int]:
        """Return the syndromes, not all zero, of one word that holds an unexplained error."""
        packing = self._packing
        if any(explained):
            syndromes = list(map(packing.subtract, syndromes, explained))
        rows = [packing.digits(data) for data in syndromes]
        # The sum of all the words usually holds every error. The last word holds at least one.
        column = [sum(row) % packing.p for row in rows]
        if any(column):
            return column
        top = max(map(len, rows))
        return [row[-1] if len(row) == top else 0 for row in rows]
