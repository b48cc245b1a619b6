"""One traced decoding, with everything that a rendering of it needs."""

from collections.abc import Iterable
from typing import NamedTuple

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.convolutional.time_sequence import PartlyLostWord, arrived_and_lost, to_sequence
from dcc_core.decoding.registry import DECODERS, chosen_decoder
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Step, Value
from dcc_core.errors import DecodingFailure

# A larger matrix is named by its size, and so is never computed.
MAX_MATRIX_ENTRIES = 1000

PlainValue = int | list[int] | list[str] | list[list[str]]


class Worked(NamedTuple):
    """What went into a decoding, and what came out. `algorithm` names the decoder that ran."""

    code: Code
    received: Word
    algorithm: str
    encoder: str
    outcome: DecodingResult | DecodingFailure
    budget: int | None = None

    @property
    def steps(self) -> list[Step]:
        """The decoder's steps, or none if no trace was asked for."""
        return self.outcome.trace.steps if self.outcome.trace else []

    @property
    def partly_lost(self) -> PartlyLostWord | None:
        """The received word, if it lost single scalars and the decoder makes use of the others."""
        word, in_time = self.received, DECODERS[self.algorithm].in_time
        return word if in_time and isinstance(word, PartlyLostWord) else None

    @property
    def counts_scalars(self) -> bool:
        """Whether the damage is told in scalars, as a decoder in time does if it has an end."""
        keys = [step.key for step in self.steps]
        return "wrong_scalars" in keys and "endless" not in keys

    @property
    def decoder_name(self) -> str:
        """What a sentence calls the decoder, such as "Algorithm 2"."""
        is_generic = self.algorithm == "auto" and self.code.checks is None
        return "the search by positions" if is_generic else DECODERS[self.algorithm].known_as

    @property
    def kind_of_code(self) -> str:
        """What a sentence calls the code, such as "skew convolutional code"."""
        family = {"general": "differential ", "convolutional": ""}.get(self.code.FAMILY)
        return f"{self.code.FAMILY + ' ' if family is None else family}convolutional code"


def work_through(
    code: Code,
    received: object,
    algorithm: str,
    erasures: Iterable[int],
    encoder: str,
    trace: bool = True,
    budget: int | None = None,
) -> Worked:
    """Decode as `code.decode` does, but return a failure instead of raising it."""
    word = code.word(received).erasing(erasures)
    algorithm = chosen_decoder(algorithm, trace, code).name
    try:
        result = code.decode(word, algorithm, trace=trace, encoder=encoder, budget=budget)
    except DecodingFailure as failure:
        return Worked(code, word, algorithm, encoder, failure, budget)
    return Worked(code, word, result.algorithm, encoder, result, budget)


def oversize(step: Step) -> tuple[int, int] | None:
    """Return the shape of a step's matrix if it is too large to show, and otherwise None."""
    shape = step.shape
    return shape if shape and shape[0] * shape[1] > MAX_MATRIX_ENTRIES else None


def plain_blocks(word: Word, length: int | None = None) -> tuple[int, list[list[int | None]]]:
    """Return a word's first time and its blocks, with None for each scalar that is lost or erased.

    `length` cuts the sequence after so many ticks.
    """
    arrived, lost = arrived_and_lost(word)
    known = [0 if j in arrived.erasures else f for j, f in enumerate(arrived)]
    first, blocks = to_sequence(Word(word.field, known), length)
    # A loss may lie before the first non-zero block, or after the last.
    times = [t for t, _ in lost] + [first] * bool(word.erasures)
    start = min([first, *times])
    end = max([first + len(blocks) - 1, *times]) + 1 if length is None else start + length
    by_time, silence = dict(enumerate(blocks, first)), (0,) * len(word)
    return start, [
        [
            None if j in arrived.erasures or (t, j) in lost else scalar
            for j, scalar in enumerate(by_time.get(t, silence))
        ]
        for t in range(start, end)
    ]


def plain(value: Value) -> PlainValue:
    """Return a value as JSON, with text for each element and an operator's lowest term first."""
    if isinstance(value, Matrix):
        return [row.each_written() for row in value]
    if isinstance(value, OrePolynomial):
        return value.coefficients.each_written()
    if isinstance(value, Word):
        return value.each_written()
    return value if isinstance(value, int) else list(value)
