"""The linear equations that the error of a received word satisfies.

Position j has a point h_j. The *check values* of a word y are S_i = Σ_j y_j * θ^i(h_j), for i < d -
1; the paper's syndrome s_i is S_i / θ^i(h_0). They are zero for a codeword, so the error has the
same ones as the word. Once the wrong positions are known, they determine the error.

The work is done on numerators over one denominator, so that it needs few gcds.
"""

from collections.abc import Sequence
from functools import cached_property
from operator import mul
from typing import Protocol

from dcc_core.algebra.linear.bareiss import row_reduce
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word


class PolynomialChecks(Protocol):
    """A check matrix with a column for each position, as polynomials over one `denominator`."""

    denominator: Polynomial

    def column(self, position: int) -> Sequence[Polynomial]:
        """Return the numerators of one column."""

    def check_values(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the product of the numerators by a word of polynomials."""


class SyndromeSystem:
    """The equations for one received word. The Reed-Solomon decoders all use this class.

    `numerators` are the check values up to a common factor. `tau` is the number of errors that can
    be corrected beside the word's erasures.
    """

    def __init__(self, checks: PolynomialChecks, received: Word) -> None:
        self.field = received.field
        self.erasures, self._length, self._checks = received.erasures, len(received), checks
        symbols, scale = self.field.over_common_denominator(received, checks.denominator)
        # The check values are these numerators over `_scale` times the matrix's denominator.
        self.numerators, self._scale = self.field.cancel_common_factor(
            checks.check_values(symbols), scale
        )
        self.tau = (len(self.numerators) - len(self.erasures)) // 2

    @cached_property
    def check_values(self) -> Word:
        """The S_i, in lowest terms."""
        denominator = self._scale * self._checks.denominator
        return Word(self.field, self.field.fractions(self.numerators, denominator))

    @property
    def is_codeword(self) -> bool:
        """Whether every check value is zero, with each erased symbol read as zero."""
        return not any(self.numerators)

    def unknowns(self, positions: Sequence[int]) -> list[int]:
        """Return these positions and the erased ones, in increasing order."""
        return sorted([*positions, *self.erasures])

    def error_on(self, positions: Sequence[int]) -> Word | None:
        """Return the error on these positions and the erased ones, or None if there is none."""
        unknowns = self.unknowns(positions)
        error = self.placed(unknowns, self.values_at(unknowns))
        return error if self.is_solved_by(error) else None

    def values_at(self, unknowns: Sequence[int]) -> Word:
        """Solve the first equations for the error values at these positions, without a check."""
        return self._solve([self._checks.column(j) for j in unknowns])

    def multipliers(self, patterns: Sequence[Word]) -> Word:
        """Solve the first equations for an error that is a combination of these words."""
        columns, scales = [], []
        for pattern in patterns:
            support = pattern.support
            symbols, scale = self.field.over_common_denominator([pattern[j] for j in support])
            rows = zip(*[self._checks.column(j)[: len(patterns)] for j in support], strict=True)
            columns.append([dot(symbols, row) for row in rows])
            scales.append(self.field(scale))
        return Word(self.field, map(mul, self._solve(columns), scales))

    def _solve(self, columns: Sequence[Sequence[Polynomial]]) -> Word:
        square = list(zip(*columns, self.numerators[: len(columns)], strict=False))
        _, rows, determinant = row_reduce(self.field.base, square)
        values = self.field.fractions([row[-1] for row in rows], determinant * self._scale)
        return Word(self.field, values)

    def is_solved_by(self, error: Word) -> bool:
        """Return whether the error has every one of the word's check values."""
        symbols, scale = self.field.over_common_denominator(error)
        pairs = zip(self._checks.check_values(symbols), self.numerators, strict=True)
        if scale == self._scale:
            return all(found == wanted for found, wanted in pairs)
        return all(found * self._scale == wanted * scale for found, wanted in pairs)

    def placed(self, positions: Sequence[int], values: Sequence[RationalFunction]) -> Word:
        """Return the word that has these values at these positions, and zeros elsewhere."""
        symbols = [self.field.zero] * self._length
        for j, value in zip(positions, values, strict=True):
            symbols[j] = value
        return Word(self.field, symbols)

    @property
    def no_error(self) -> Word:
        """The zero word."""
        return self.placed((), ())
