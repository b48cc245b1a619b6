"""One traced decoding, with everything that a rendering of it needs."""

from collections.abc import Iterable
from typing import NamedTuple

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.word import Word
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding.registry import chosen_decoder
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Step, Value
from dcc_core.errors import DecodingFailure

# A larger matrix is named by its size, and so is never computed.
MAX_MATRIX_ENTRIES = 1000

PlainValue = int | list[int] | list[str] | list[list[str]]


class Worked(NamedTuple):
    code: ReedSolomonCode
    received: Word
    algorithm: str
    encoder: str
    outcome: DecodingResult | DecodingFailure

    @property
    def steps(self) -> list[Step]:
        return self.outcome.trace.steps if self.outcome.trace else []


def work_through(
    code: ReedSolomonCode,
    received: object,
    algorithm: str,
    erasures: Iterable[int],
    encoder: str,
    trace: bool = True,
) -> Worked:
    word = code.word(received).erasing(erasures)
    algorithm = chosen_decoder(algorithm, trace).name
    try:
        result = code.decode(word, algorithm, trace=trace, encoder=encoder)
    except DecodingFailure as failure:
        return Worked(code, word, algorithm, encoder, failure)
    return Worked(code, word, result.algorithm, encoder, result)


def oversize(step: Step) -> tuple[int, int] | None:
    """The step's shape, if it is a matrix too large to show."""
    shape = step.shape
    return shape if shape and shape[0] * shape[1] > MAX_MATRIX_ENTRIES else None


def plain(value: Value) -> PlainValue:
    """A value as JSON: text for an element, and an operator's coefficients lowest first."""
    if isinstance(value, Matrix):
        return [row.each_written() for row in value]
    if isinstance(value, OrePolynomial):
        return value.coefficients.each_written()
    if isinstance(value, Word):
        return value.each_written()
    return value if isinstance(value, int) else list(value)
