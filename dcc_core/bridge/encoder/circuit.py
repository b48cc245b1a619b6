"""A generator matrix as shift registers, one for each row, in controller canonical form.

Row i is P_i / D_i, where P_i is a row of polynomials and D_i(0) = 1. Its register is fed with
w_i = u_i / D_i: the input plus the feedback from its own cells. The outputs are the sum of the
w_i P_i.
"""

from collections.abc import Sequence
from typing import NamedTuple

from dcc_core import Matrix, Word
from dcc_core.bridge.timeline import first_power, series_coefficients
from dcc_core.convolutional.minimal import polynomial_rows
from dcc_core.convolutional.time_sequence import is_finite, to_sequence

MOST_TICKS = 100

Blocks = Sequence[Sequence[int]]


class Run(NamedTuple):
    """The scalars that pass through a circuit, with one block for each tick.

    Attributes:
        start: The power of z at the first tick.
        inputs: The message.
        entering: What enters each register. Without feedback this is the message.
        outputs: The codeword.
        cut: Whether the run stops at `MOST_TICKS`, before the registers are empty for good.
    """

    start: int
    inputs: Blocks
    entering: Blocks
    outputs: Blocks
    cut: bool


class Circuit:
    """The shift registers of a causal generator matrix.

    Attributes:
        lengths: The number of cells in each register.
    """

    def __init__(self, matrix: Matrix) -> None:
        field = self._field = matrix.field
        scaled = [
            field(d) / field.polynomial(d.coefficients[:1]) for d in polynomial_rows(matrix)[1]
        ]
        self._denominators = Word(field, scaled)
        pairs = list(zip(matrix, scaled, strict=True))
        self._numerators = Matrix(field, [row * denominator for row, denominator in pairs])
        self.lengths = [
            max(f.numerator.degree for f in (*row, denominator))
            for row, denominator in zip(self._numerators, scaled, strict=True)
        ]

    @staticmethod
    def is_causal(matrix: Matrix) -> bool:
        """Return whether no output comes before its input, so that a circuit can exist."""
        return all(first_power(row) >= 0 for row in matrix)

    @property
    def taps(self) -> list[Blocks]:
        """`taps[i][s][j]` multiplies what entered register i, s ticks ago, for output j."""
        rows = zip(self._numerators, self.lengths, strict=True)
        return [to_sequence(row, length + 1).blocks for row, length in rows]

    @property
    def feedback(self) -> Blocks:
        """`feedback[i][s]` multiplies what entered register i, s ticks ago, for its own input."""
        rows = zip(self._denominators, self.lengths, strict=True)
        return [series_coefficients(1 - d, 0, length + 1) for d, length in rows]

    def run(self, message: Word) -> Run:
        """Clock a message through, from its first non-zero scalar until the registers are empty."""
        field, start = self._field, first_power(message)
        inputs = message * field.z**-start
        entering = Word(field, [u / d for u, d in zip(inputs, self._denominators, strict=True)])
        needed = max(w.degree for w in entering) + max(self.lengths) + 2
        cut = not is_finite(entering) or needed > MOST_TICKS
        ticks = MOST_TICKS if cut else needed
        entered = to_sequence(entering, ticks).blocks
        held = Word(field, [field.polynomial(scalars) for scalars in zip(*entered, strict=True)])
        outputs = to_sequence(held @ self._numerators, ticks).blocks
        return Run(start, to_sequence(inputs, ticks).blocks, entered, outputs, cut)
