"""A sequence in time as text: a line for each block, such as "t = 0: 1, 4, 2"."""

import re
from functools import cache

from dcc_core.errors import InvalidInput
from dcc_core.notation.notes import add_note, notes_to
from dcc_core.notation.parser.parse import parse_word
from dcc_core.notation.protocols import Element, Field
from dcc_core.notation.source import (
    Source,
    Span,
    require_length,
    without_asides,
    without_typography,
)
from dcc_core.notation.tables.headings import are_out_of_order, is_corner
from dcc_core.notation.tables.lines import BLANK, TableLine, note_skipped, read_row

# None is an erased scalar.
Block = tuple[int | None, ...]
Line = re.Match[str]

_TIME = r"(?P<time>[+-]?[0-9]{1,9})(?:\.0{1,2})?"
_LABEL = re.compile(
    rf"""\s*+(?P<quote>"?)\s*+(?:[tT]\s*+=\s*+)?{_TIME}\s*+:(?:\s*+"?\s*+[,;\t])?"""
)
_INDEX = re.compile(rf'\s*+("?)\s*+{_TIME}\s*?\1(?: *+[,;\t]| )')
_MOST_TITLES = 30
_TIME_NAMES = ("t", "time", "step", "power", "exponent")


def parse_blocks(field: Field[Element], text: str, width: int, start: int) -> dict[int, Block]:
    """The blocks by time. A line without a time follows the one before; the first is at `start`."""
    require_length(text)

    @cache
    def read_block(written: str) -> Block:
        symbols = parse_word(field, written, width, "block")
        if any(f is not None and f.degree for f in symbols):
            raise InvalidInput(f"a block holds elements of GF({field.base.q}), without z")
        return tuple([None if f is None else f.numerator.leading_coefficient for f in symbols])

    every_line = re.finditer(r"[^\r\n]+", without_typography(without_asides(text)))
    lines = [line for line in every_line if not BLANK.fullmatch(line[0])]
    blocks: dict[int, Block] = {}
    with notes_to():
        corner, lines = _without_titles(lines, width)
        time = start - 1
        for count, line in enumerate(lines):
            try:
                time, written = _timed(line[0], corner, count, time + 1)
                if time in blocks:
                    raise InvalidInput(f"t = {time} has two lines")
                blocks[time] = read_block(written)
            except InvalidInput as error:
                raise _placed(error, line) from None
    if not blocks:
        example = ", ".join("1".ljust(min(width, 12), "0")) + ", ..." * (width > 12)
        raise InvalidInput(f"the sequence is empty; it needs lines such as t = 0: {example}")
    return blocks


def _timed(line: str, corner: str | None, count: int, expected: int) -> tuple[int, str]:
    """A line's time, and its text with that blanked, so that a refusal's place stays true."""
    label = _LABEL.match(line) or (None if corner is None else _INDEX.match(line))
    if not label:
        if corner is not None:
            raise InvalidInput("under this header, a line starts with a whole number")
        return expected, line
    time = int(label["time"])
    if label.re is _INDEX and corner not in _TIME_NAMES:
        if time != count:
            raise InvalidInput(
                "the first column does not count from 0; name it t if it is the time"
            )
        add_note("skipped the first column, an index")
        time = expected
    # A spreadsheet may quote the label with the first scalar.
    return time, ('"' * (label[0].count('"') % 2)).rjust(label.end()) + line[label.end() :]


def _without_titles(lines: list[Line], width: int) -> tuple[str | None, list[Line]]:
    """The name of a first column that holds no scalars, if there is one, and the other lines."""
    corner, first, end = None, 0, len(lines)
    while first < min(end, _MOST_TITLES) and (title := _title(lines[first], width)):
        name, *others = (cell.text.lower() for cell in title.cells)
        has_corner = any(others) and _names_an_index(name) if name else len(title.filled) == width
        corner = name if has_corner else None
        if are_out_of_order(title.filled) or any(map(_names_an_index, filter(None, others))):
            cause = "the columns are out of order; put the time first, then position 0"
            raise _placed(InvalidInput(cause), lines[first])
        first += 1
    while max(first, len(lines) - _MOST_TITLES) < end and _title(lines[end - 1], width):
        end -= 1
    return corner, lines[first:end]


def _title(line: Line, width: int) -> TableLine | None:
    """The line's cells if it is a title or a header, which is then noted as skipped."""
    try:
        source = Source(line[0])
    except InvalidInput as error:
        raise _placed(error, line) from None
    row = read_row(source, Span(0, len(line[0])), width)
    corner, *names = (cell.text for cell in row.cells)
    is_numbered = _names_an_index(corner) and names == [str(j) for j in range(width)]
    if not (row.is_text or is_numbered):
        return None
    note_skipped(source, row)
    return row


def _names_an_index(name: str) -> bool:
    return is_corner(name) or name.lower() in _TIME_NAMES


def _placed(error: InvalidInput, line: Line) -> InvalidInput:
    before = line.string[: line.start()]
    number = before.count("\n") + before.count("\r") - before.count("\r\n") + 1
    offset, length = (0, len(line[0])) if error.position is None else (error.position, error.length)
    return type(error)(f"line {number}: {error}", line.start() + offset, length)
