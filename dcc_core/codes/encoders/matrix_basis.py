"""Encoding with a generator matrix that has no structure to exploit."""

from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word


class MatrixBasis:
    """Multiplies by a matrix with independent rows, and undoes that by solving a linear system."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix

    def encode(self, message: Word) -> Word:
        """Return the message times the matrix."""
        return message @ self.matrix

    def message_of(self, codeword: Word) -> Word:
        """Return the message that the matrix sends to this codeword."""
        positions, system = self._system
        return system.solve([codeword[j] for j in positions])

    @cached_property
    def _system(self) -> tuple[list[int], Matrix]:
        """k positions whose columns are independent, and those columns as rows."""
        positions = self.matrix.echelon().pivots
        return positions, self.matrix.submatrix(range(len(positions)), positions).transpose()
