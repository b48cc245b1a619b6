"""A word as its sequence in time, and that sequence as text, in lines like "t = 0: 1, 4, 2"."""

from collections.abc import Collection

from dcc_core import InvalidInput, RationalFunction, Word
from dcc_core.convolutional import time_sequence
from dcc_core.convolutional.time_sequence import (
    Cell,
    blocks_of,
    first_time,
    is_finite,
    times_of,
)
from dcc_core.notation.style import LATEX, TEXT, array_latex


def series_coefficients(element: RationalFunction, start: int, length: int) -> list[int]:
    """Return the coefficients of z^start, z^(start+1), ... in the Laurent series of `element`."""
    steps = max(0, element.denominator.valuation + start + length)
    blocks = time_sequence.to_sequence(Word(element.field, [element]), steps).blocks[-length:]
    return [0] * (length - len(blocks)) + [scalar for (scalar,) in blocks]


def first_power(word: Word) -> int:
    """Return the first tick at which some node holds a non-zero scalar, or 0 if none does."""
    return min((first_time(s) for s in word if s), default=0)


def write_sequence(word: Word, lost: Collection[Cell], notation: str) -> str:
    """Return the word with a line for each tick, in the notation "text" or "latex".

    An erased node has a ? at every tick, and each `lost` scalar has one too.
    """
    if not is_finite(word):
        raise InvalidInput("this word's series never ends, so it cannot be written out in time")
    times = times_of(word, lost)
    time_sequence.require_size(len(times), len(word))
    base, write = word.field.base, LATEX.scalar if notation == "latex" else TEXT.scalar
    steps = (
        (t, ["?" if c is None else write(base, c) for c in block])
        for t, block in zip(times, blocks_of(word, lost, times), strict=True)
    )
    if notation == "latex":
        return array_latex([[f"z^{{{t}}}\\colon", *block] for t, block in steps], ".", ".")
    return "\n".join(f"t = {t}: {', '.join(block)}" for t, block in steps)
