"""A word as a sequence in time: the coefficient of z^t in symbol j is what node j holds at t."""

from collections.abc import Sequence, Sized
from typing import NamedTuple

from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput, require_integer
from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.foreign import is_list, read_scalars
from dcc_core.notation.notes import add_note
from dcc_core.notation.sequences import parse_blocks

_MAX_STEPS = 4 * MAX_DEGREE
_MOST_COEFFICIENTS = 2_000_000


class TimeSequence(NamedTuple):
    """`blocks[t][j]` is the scalar that multiplies z^(start + t) in symbol j."""

    start: int
    blocks: tuple[tuple[int, ...], ...]


def to_sequence(word: Word, length: int | None) -> TimeSequence:
    if word.erasures:
        raise InvalidInput(f"symbol {word.erasures[0]} is erased, so it has no sequence in time")
    start = -max(f.denominator.valuation for f in word)
    if length is not None:
        length = require_integer("length", length, 0, _MAX_STEPS, "the limit on time steps")
    elif endless := [j for j, f in enumerate(word) if not f.denominator.is_monomial]:
        raise InvalidInput(
            f"symbol {endless[0]} is an infinite series in z: give a length to cut it at",
            parameter="length",
        )
    else:
        ends = (f.numerator.degree - f.denominator.degree + 1 for f in word if f)
        length = max(ends, default=start) - start
    return TimeSequence(start, tuple(zip(*(_series(f, start, length) for f in word), strict=True)))


def _series(element: RationalFunction, start: int, length: int) -> list[int]:
    """Power series division is polynomial division with the coefficients reversed."""
    base, poles = element.field.base, element.denominator.valuation
    top = element.numerator.shift(-start - poles).coefficients[:length]
    bottom = element.denominator.shift(-poles)
    reversed_top = Polynomial(base, top[::-1]).shift(length - len(top) + bottom.degree)
    quotient = (reversed_top // Polynomial(base, bottom.coefficients[::-1])).coefficients
    return [0] * (length - len(quotient)) + list(quotient[::-1])


def from_sequence(
    field: RationalFunctionField, width: int, blocks: Sequence[Sequence[int]], start: int
) -> Word:
    start = require_integer("start", start, -_MAX_STEPS, _MAX_STEPS)
    if not (is_list(blocks) and isinstance(blocks, Sized)):
        raise InvalidInput(f"blocks must be a list of blocks, not {type(blocks).__name__}")
    require_integer("the number of blocks", len(blocks), 0, _MAX_STEPS, "the limit on time steps")
    rows = [read_scalars(field.base, block) if is_list(block) else [] for block in blocks]
    for t, row in enumerate(rows):
        if len(row) != width:
            raise InvalidInput(f"block {t} must be a list of {width} scalars")
    symbols = (Polynomial(field.base, [row[j] for row in rows]) for j in range(width))
    denominator = field.one.numerator.shift(max(-start, 0))
    return Word(field, [field.fraction(f.shift(max(start, 0)), denominator) for f in symbols])


def read_sequence(field: RationalFunctionField, width: int, text: str, start: int = 0) -> Word:
    """The word of a sequence in text. A time left out is zero, and a `?` erases its node."""
    blocks = parse_blocks(field, text, width, start)
    times = range(min(blocks), max(blocks) + 1)
    if max(-times[0], times[-1], len(times)) > _MAX_STEPS:
        raise InvalidInput(
            f"t runs from {times[0]} to {times[-1]}, past the limit of {_MAX_STEPS:,} time steps"
        )
    require_size(len(times), width)
    if missing := [t for t in times if t not in blocks]:
        more = f" and {len(missing) - 1:,} more" if missing[1:] else ""
        add_note(f"there is no line for t = {missing[0]}{more}, read as zero")
    erased = {j for block in set(blocks.values()) for j, c in enumerate(block) if c is None}
    silence = (0,) * width
    rows = [[c or 0 for c in blocks.get(t, silence)] for t in times]
    word = from_sequence(field, width, rows, times.start)
    return Word(field, [0 if j in erased else f for j, f in enumerate(word)], erased)


def require_size(steps: int, width: int) -> None:
    """The limit on a sequence in text."""
    if steps * width > _MOST_COEFFICIENTS:
        raise InvalidInput(
            f"{steps:,} steps on {width} nodes are past the limit of {_MOST_COEFFICIENTS:,} "
            "coefficients for a sequence; give the word as a list instead"
        )
