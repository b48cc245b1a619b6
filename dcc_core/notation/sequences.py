"""A sequence in time as text, read whole or as a stream. `ticks.py` reads each of its lines."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.notes import add_note, notes_to
from dcc_core.notation.protocols import Element, Field
from dcc_core.notation.roles import BLOCK
from dcc_core.notation.source import require_length
from dcc_core.notation.ticks import Block, TickReader

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_LONGEST_GAP = 4 * MAX_DEGREE
_MESSAGE_BLOCK = replace(BLOCK, may_be_erased=False, advice="Each line holds one tick's scalars")


def parse_blocks(field: Field[Element], text: str, width: int, start: int) -> dict[int, Block]:
    """Return the blocks by their times, which may come in any order.

    A line without a time follows the one before it, and a first such line is at `start`.
    """
    require_length(text)
    reader = TickReader(field, width, start)
    blocks: dict[int, Block] = {}
    for line in _LINE.finditer(text):
        if tick := reader.read(line[1], line.start()):
            time, block = tick
            if time in blocks:
                repeat = InvalidInput(f"t = {time} has two lines")
                raise reader.placed(repeat, line[1], line.start())
            blocks[time] = block
    reader.finish()
    if not blocks:
        example = ", ".join("1".ljust(min(width, 12), "0")) + ", ..." * (width > 12)
        raise InvalidInput(f"the sequence is empty; it needs lines such as t = 0: {example}")
    return blocks


def parse_stream(
    field: Field[Element], lines: Iterable[str], width: int, may_be_lost: bool = True
) -> Iterator[tuple[int, Block]]:
    """Yield the time and the block of each tick as soon as its line is read, in bounded memory.

    The lines are those of a sequence, but must be in order. The times that are yielded are
    successive, from the first line's time or else from 0: a time that is left out gives a block of
    zeros and a note.

    Args:
        field: The field whose scalars the lines hold.
        lines: The lines, with or without their ends.
        width: The number of scalars in a tick: n for a received stream, k for messages.
        may_be_lost: Whether `?` may stand for a scalar, which is then None.

    Raises:
        InvalidInput: Its message starts with the number of the faulty line. It has a `position`
            only if that line is the last one taken from `lines`, and then counts within the line.
    """
    reader = _StreamReader(field, width, role=BLOCK if may_be_lost else _MESSAGE_BLOCK)
    expected, told = None, set[str]()
    for line in lines:
        if not (tick := reader.read(line)):
            continue
        time = tick[0]
        if expected is not None and time != expected:
            _require_short_gap(reader, line, expected, time)
            with notes_to(told=told):
                add_note(
                    f"line {reader.line_number}: there is no line for t = {expected}, so it is "
                    "read as zero, like any other time that is left out",
                    "gap",
                )
            yield from ((missing, (0,) * width) for missing in range(expected, time))
        expected = time + 1
        yield tick
    reader.finish()
    if expected is None:
        add_note("the stream is empty: no line holds a tick")


class _StreamReader(TickReader):
    """A reader that lets no tick shift, since what a stream has put out cannot be taken back."""

    def skip_empty_row(self, number: int) -> None:
        advice = ", or ? for a lost scalar" * self.role.may_be_erased
        raise InvalidInput(f"line {number} has only empty cells; write 0 for a zero{advice}")

    def _earliest(self, refusal: InvalidInput) -> InvalidInput:
        return InvalidInput(str(self._footer_refusal)) if self._footer_refusal else refusal


def _require_short_gap(reader: TickReader, line: str, expected: int, time: int) -> None:
    if not 0 < time - expected <= _LONGEST_GAP:
        rule = "a stream's lines must be in order, each time once"
        rule = rule if time < expected else f"a gap is limited to {_LONGEST_GAP:,} ticks"
        cause = InvalidInput(f"t = {time} follows t = {expected - 1}, but {rule}")
        raise reader.placed(cause, line.rstrip("\r\n"), 0)
