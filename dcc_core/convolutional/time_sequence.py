"""A word as a sequence in time: the coefficient of z^t in symbol j is what node j holds at t."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence, Sized
from typing import Any, NamedTuple

from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput, require_integer
from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.foreign import is_erased, is_list, read_list, read_scalars, with_rows
from dcc_core.notation.notes import add_note
from dcc_core.notation.sequences import parse_blocks

MAX_TICKS = 4 * MAX_DEGREE
_MOST_COEFFICIENTS = 2_000_000

Cell = tuple[int, int]


class TimeSequence(NamedTuple):
    """A word, tick by tick: `blocks[t][j]` is the scalar of z^(start + t) in symbol j.

    Attributes:
        start: The time of the first block.
        blocks: The n scalars of each tick.
    """

    start: int
    blocks: tuple[tuple[int, ...], ...]


class PartlyLostWord(Word):
    """A word that lost single scalars on the way.

    As a `Word`, every node that lost a scalar is erased and zero. That is how the decoders by node
    see it. The decoders in time read the two attributes instead, so a loss costs only its scalar.

    Attributes:
        arrived: The word with zero for each lost scalar. Its erasures are the nodes lost entirely.
        lost: The time and the node of each lost scalar.
    """

    __slots__ = ("arrived", "lost")

    def __init__(self, arrived: Word, lost: Iterable[Cell]) -> None:
        self.arrived, self.lost = arrived, frozenset(lost)
        partly = {j for _, j in self.lost}
        symbols = [0 if j in partly else f for j, f in enumerate(arrived)]
        super().__init__(arrived.field, symbols, partly.union(arrived.erasures))

    def erasing(self, positions: Iterable[int] | None) -> Word:
        """Return the same word with these nodes lost entirely."""
        arrived = self.arrived.erasing(positions)
        return self if arrived is self.arrived else PartlyLostWord(arrived, self.lost)


def arrived_and_lost(word: Word) -> tuple[Word, frozenset[Cell]]:
    """Return the two attributes of a `PartlyLostWord`. Any other word has no single losses."""
    return (word.arrived, word.lost) if isinstance(word, PartlyLostWord) else (word, frozenset())


def as_arrived(word: Word) -> Word:
    """Return the word with the scalars that reached its erased nodes put back in their symbols."""
    if isinstance(word, PartlyLostWord):
        return Word(word.field, word.arrived, word.erasures)
    return word


def to_sequence(word: Word, length: int | None) -> TimeSequence:
    """Return the word's blocks, from time 0 or from its first negative power of z."""
    if word.erasures:
        raise InvalidInput(f"symbol {word.erasures[0]} is erased, so it has no sequence in time")
    start = -max(f.denominator.valuation for f in word)
    if length is not None:
        length = require_integer("length", length, 0, MAX_TICKS, "the limit on time steps")
    elif endless := [j for j, f in enumerate(word) if not f.denominator.is_monomial]:
        raise InvalidInput(
            f"symbol {endless[0]} is an infinite series in z: give a length to cut it at",
            parameter="length",
        )
    else:
        length = max((last_time(f) + 1 for f in word if f), default=start) - start
    return TimeSequence(start, tuple(zip(*(series(f, start, length) for f in word), strict=True)))


def first_time(element: RationalFunction) -> int:
    """Return the lowest power of z in the series of a non-zero element."""
    return element.numerator.valuation - element.denominator.valuation


def last_time(element: RationalFunction) -> int:
    """Return the highest power of z in a finite series, or after which an infinite one recurs."""
    return element.numerator.degree - element.denominator.degree


def is_finite(word: Word) -> bool:
    """Return whether the series of every symbol has finitely many terms."""
    return all(f.denominator.is_monomial for f in word)


def times_of(
    symbols: Iterable[RationalFunction], lost: Collection[Cell], before: int = 0, after: int = 0
) -> range:
    """Return the ticks that hold the symbols and the losses, with so many more on either side."""
    ends = [t for f in symbols if f for t in (first_time(f), last_time(f))] + [t for t, _ in lost]
    return range(min(ends, default=0) - before, max(ends, default=0) + 1 + after)


def blocks_of(word: Word, lost: Collection[Cell], times: range) -> list[tuple[int | None, ...]]:
    """Return the blocks of these ticks, with None for each scalar that is lost or erased.

    The ticks must hold every loss, and the word must have no term before them.
    """
    columns: list[list[int | None]] = [
        [None] * len(times) if j in word.erasures else [*series(f, times.start, len(times))]
        for j, f in enumerate(word)
    ]
    for t, j in lost:
        columns[j][t - times.start] = None
    return list(zip(*columns, strict=True))


def series(element: RationalFunction, start: int, length: int) -> list[int]:
    """Return `length` coefficients of the element's series in z, beginning with that of z^start.

    The series must have no term below z^start.
    """
    base, poles = element.field.base, element.denominator.valuation
    top = element.numerator.shift(-start - poles).coefficients[:length]
    bottom = element.denominator.shift(-poles)
    if not bottom.degree:
        return [*top, *[0] * (length - len(top))]
    # The division of power series is that of polynomials with their coefficients reversed.
    reversed_top = Polynomial(base, top[::-1]).shift(length - len(top) + bottom.degree)
    quotient = (reversed_top // Polynomial(base, bottom.coefficients[::-1])).coefficients
    return [0] * (length - len(quotient)) + list(quotient[::-1])


def word_of(
    field: RationalFunctionField, width: int, blocks: Sequence[Sequence[int]], start: int
) -> Word:
    """Return the word of blocks that are known to hold `width` scalars each."""
    columns = zip(*blocks, strict=True) if blocks else [()] * width
    symbols = (Polynomial(field.base, list(column)) for column in columns)
    denominator = field.one.numerator.shift(max(-start, 0))
    return Word(field, [field.fraction(f.shift(max(start, 0)), denominator) for f in symbols])


def from_sequence(
    field: RationalFunctionField, width: int, blocks: Sequence[Sequence[int | None]], start: int
) -> Word:
    """Return the word of a caller's blocks, in which None is a lost scalar."""
    start = require_integer("start", start, -MAX_TICKS, MAX_TICKS)
    blocks = with_rows(blocks)
    if not (is_list(blocks) and isinstance(blocks, Sized)):
        raise InvalidInput(f"blocks must be a list of blocks, not {type(blocks).__name__}")
    require_integer("the number of blocks", len(blocks), 0, MAX_TICKS, "the limit on time steps")
    rows, lost = [], list[Cell]()
    for t, block in enumerate(blocks):
        row, nodes = _read_block(field, block) if is_list(block) else ([], [])
        if len(row) != width:
            raise InvalidInput(f"block {t} must be a list of {width} scalars")
        rows.append(row)
        lost += [(start + t, j) for j in nodes]
    word = word_of(field, width, rows, start)
    return PartlyLostWord(word, lost) if lost else word


def _read_block(field: RationalFunctionField, block: Any) -> tuple[list[int], list[int]]:
    """Return a block's scalars, with zero for each lost one, and the nodes of the lost ones."""
    try:
        return read_scalars(field.base, block), []
    except InvalidInput:
        entries = read_list(block, "a block")
        if not (lost := [j for j, entry in enumerate(entries) if is_erased(entry)]):
            raise
        return read_scalars(field.base, [0 if is_erased(c) else c for c in entries]), lost


def read_sequence(field: RationalFunctionField, width: int, text: str, start: int = 0) -> Word:
    """Return the word of a sequence in text. A time left out is zero, and `?` is a lost scalar."""
    blocks = parse_blocks(field, text, width, start)
    times = range(min(blocks), max(blocks) + 1)
    if max(-times[0], times[-1], len(times)) > MAX_TICKS:
        raise InvalidInput(
            f"t runs from {times[0]} to {times[-1]}, past the limit of {MAX_TICKS:,} time steps"
        )
    require_size(len(times), width)
    if missing := [t for t in times if t not in blocks]:
        more = f" and {len(missing) - 1:,} more" if missing[1:] else ""
        add_note(f"there is no line for t = {missing[0]}{more}, read as zero")
    silence = (0,) * width
    return from_sequence(field, width, [blocks.get(t, silence) for t in times], times.start)


def require_size(steps: int, width: int) -> None:
    """Refuse a sequence that is too long to be read or written as text."""
    if steps * width > _MOST_COEFFICIENTS:
        raise InvalidInput(
            f"{steps:,} steps on {width} nodes are past the limit of {_MOST_COEFFICIENTS:,} "
            "coefficients for a sequence; give the word as a list instead"
        )
