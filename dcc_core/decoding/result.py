"""What a successful decoding returns."""

from collections.abc import Callable
from functools import cached_property

from dcc_core.algebra.typeset import Displayed
from dcc_core.algebra.word import Word
from dcc_core.decoding.trace import Trace


class DecodingResult(Displayed):
    """The outcome of a successful decoding.

    Attributes:
        received: The word that was decoded, with its erasures.
        error: The received word less the codeword.
        positions: The positions that were wrong, without the erased ones.
        erasures: The positions that were erased.
        algorithm: The name of the decoder that ran.
        trace: The decoder's steps, if they were asked for, and otherwise None.
    """

    def __init__(
        self,
        received: Word,
        error: Word,
        algorithm: str,
        message_of: Callable[[Word], Word],
        trace: Trace | None,
    ) -> None:
        self.received, self.error, self.algorithm, self.trace = received, error, algorithm, trace
        self.erasures = received.erasures
        self.positions = tuple([j for j in error.support if j not in self.erasures])
        self._message_of = message_of

    @cached_property
    def codeword(self) -> Word:
        """The corrected word."""
        symbols = list(self.received)
        for j in (*self.positions, *self.erasures):
            symbols[j] -= self.error[j]
        return Word(self.error.field, symbols)

    @cached_property
    def message(self) -> Word:
        """The message of the codeword, for the encoder given to `decode`. Computed on first use."""
        return self._message_of(self.codeword)

    def __repr__(self) -> str:
        return (
            f"DecodingResult(positions={self.positions}, erasures={self.erasures}, "
            f"error={self.error}, message={self.message})"
        )

    def latex(self) -> str:
        """Return the error, the codeword and the message as LaTeX for math mode."""
        return (
            rf"\begin{{aligned}} e &= {self.error.latex()} \\ c &= {self.codeword.latex()} \\ "
            rf"m &= {self.message.latex()} \end{{aligned}}"
        )
