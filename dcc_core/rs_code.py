"""The Reed-Solomon differential code together with its decoders."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial

from dcc_core.algebra.word import Word, checked_erasures
from dcc_core.codes.differential import ENCODERS
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding import exact
from dcc_core.decoding.failures import counted
from dcc_core.decoding.fast import FastDecoder, fast_decoder
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Trace
from dcc_core.errors import DecodingFailure, require_choice

ALGORITHMS = ("auto", "pgz", "pgz-full", "rank")


class DifferentialRSCode(ReedSolomonCode):
    """The [n, n-d+1, d] code over GF(q)(z) of the derivation δ(z) = `delta` and a cyclic `alpha`.

    >>> code = DifferentialRSCode(q=11, d=7)
    >>> received = list(code.encode(["1", "z", 0, 0, "z^4"]))
    >>> received[6], received[8], received[2] = 0, 0, "?"
    >>> result = code.decode(received)
    >>> result.message, result.positions, result.erasures
    ((1, z, 0, 0, z^4), (6, 8), (2,))
    """

    def decode(
        self,
        received: object,
        algorithm: str = "auto",
        erasures: Iterable[int] | None = (),
        trace: bool = False,
        encoder: str = "generator",
    ) -> DecodingResult:
        """Find the codeword within v errors and f erasures, 2v + f < d, or raise DecodingFailure.

        "pgz" is the paper's Algorithm 1 and "pgz-full" its Algorithm 2. "auto" gives Algorithm 2's
        results faster, and runs Algorithm 2 itself for a `trace`. "rank" counts v as the error's
        rank over the constants. `encoder` says how the message was encoded.
        """
        require_choice("algorithm", algorithm, ALGORITHMS)
        require_choice("encoder", encoder, ENCODERS)
        word = self.word(received)
        if more := checked_erasures(erasures, self.n):
            word = Word(self.field, word, word.erasures + more)
        if trace and algorithm == "auto":
            algorithm = "pgz-full"
        steps = Trace(tuple([j for j in range(self.n) if j not in word.erasures]))
        try:
            error = self._find_error(word, algorithm, steps)
        except DecodingFailure as failure:
            failure.trace = steps if trace else None
            raise
        message_of = partial(self._message_of, encoder=encoder)
        result = DecodingResult(word, error, algorithm, message_of, steps if trace else None)
        if trace:
            steps.record(error=error, codeword=result.codeword)
            steps.defer("message", lambda: result.message)
        return result

    @cached_property
    def _fast_decoder(self) -> FastDecoder:
        return fast_decoder(self.points, self.d - 1)

    def _find_error(self, word: Word, algorithm: str, steps: Trace) -> Word:
        if self.r:
            if word not in self:
                raise DecodingFailure(
                    f"The word is not a codeword, and a code with offset r = {self.r} promises no "
                    f"correction: its true distance is {self.minimum_distance()}.",
                    "no-correction",
                )
            return Word(self.field, [0] * self.n)
        if len(word.erasures) >= self.d:
            raise DecodingFailure(
                f"The word has {counted(len(word.erasures), 'erasure')}, and a code of distance "
                f"{self.d} can fill at most {self.d - 1}.",
                "too-many-erasures",
            )
        if algorithm == "auto":
            if self.d > 1 and (error := self._fast_decoder.find_error(word)) is not None:
                return error
            algorithm = "pgz-full"
        return exact.find_error(algorithm, self.ring, self.check_matrix.transpose(), word, steps)
