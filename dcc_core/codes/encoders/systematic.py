"""The systematic encoder, which leaves the message unchanged in k symbols of the codeword."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word


class SystematicBasis:
    """Puts the message on an information set, and solves the checks for the other symbols."""

    def __init__(self, check_matrix: Matrix, information_set: Sequence[int]) -> None:
        self._check_matrix, self._field = check_matrix, check_matrix.field
        self._length = len(check_matrix)
        self._information = information_set
        self._parity = sorted(set(range(self._length)) - set(information_set))

    @cached_property
    def matrix(self) -> Matrix:
        """The generator matrix that is the identity on the information set."""
        places = self._information
        units = (Word(self._field, [int(i == j) for j in places]) for i in places)
        return Matrix(self._field, map(self.encode, units), self._length)

    @cached_property
    def _parity_checks(self) -> Matrix:
        return self._check_matrix.submatrix(self._parity, range(len(self._parity))).transpose()

    def encode(self, message: Word) -> Word:
        """Return the codeword that holds the message on the information set."""
        symbols = [self._field.zero] * self._length
        for j, symbol in zip(self._information, message, strict=True):
            symbols[j] = symbol
        parity = -self._parity_checks.solve(symbols @ self._check_matrix)
        for j, symbol in zip(self._parity, parity, strict=True):
            symbols[j] = symbol
        return Word(self._field, symbols)

    def message_of(self, codeword: Word) -> Word:
        """Return the symbols on the information set."""
        return Word(self._field, [codeword[j] for j in self._information])
