"""One traced decoding, with everything that a rendering of it needs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.word import Word, checked_erasures
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Step, Value
from dcc_core.errors import DecodingFailure
from dcc_core.notation.text import symbol_texts
from dcc_core.rs_code import DifferentialRSCode

ALGORITHM_NAMES = {
    "auto": "the default decoder",
    "pgz": "Algorithm 1",
    "pgz-full": "Algorithm 2",
    "rank": "the rank decoder",
}

# A larger matrix is named by its size, and so is never computed.
MAX_MATRIX_ENTRIES = 1000

PlainValue = int | list[int] | list[str] | list[list[str]]


class Worked(NamedTuple):
    code: DifferentialRSCode
    received: Word
    algorithm: str
    encoder: str
    outcome: DecodingResult | DecodingFailure

    @property
    def steps(self) -> list[Step]:
        return self.outcome.trace.steps if self.outcome.trace else []


def work_through(
    code: DifferentialRSCode,
    received: object,
    algorithm: str,
    erasures: Iterable[int],
    encoder: str,
    trace: bool = True,
) -> Worked:
    word = code.word(received)
    word = Word(code.field, word, word.erasures + checked_erasures(erasures, code.n))
    if trace and algorithm == "auto":
        algorithm = "pgz-full"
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
        return [symbol_texts(row) for row in value]
    if isinstance(value, OrePolynomial):
        return symbol_texts(value.coefficients)
    if isinstance(value, Word):
        return symbol_texts(value)
    return value if isinstance(value, int) else list(value)
