"""Reading the lines of a sequence in time one by one. A line holds a tick: "t = 0: 1, 4, 2"."""

import re

from dcc_core.errors import InvalidInput
from dcc_core.notation import layout
from dcc_core.notation.notes import add_note, notes_to
from dcc_core.notation.parser.parse import parse_word
from dcc_core.notation.printouts import with_whole_floats
from dcc_core.notation.protocols import Element, Field
from dcc_core.notation.roles import BLOCK, Role
from dcc_core.notation.source import Source, Span, without_asides, without_typography
from dcc_core.notation.style import TEXT
from dcc_core.notation.tables.lines import (
    BLANK,
    TableLine,
    note_numbered_line,
    note_skipped,
    read_row,
)
from dcc_core.notation.tables.sequence_header import (
    SequenceHeader,
    names_each_position,
    names_times_and_positions,
    read_header,
)

# One tick's scalars, with None for a lost one.
Block = tuple[int | None, ...]

_TIME = r"(?P<time>[+-]?[0-9]{1,18})(?:\.0{1,2})?"
_LABEL = re.compile(
    rf"""\s*+(?P<quote>"?)\s*+(?:[tT]\s*+=\s*+)?{_TIME}\s*+:(?:\s*+"?\s*+[,;\t])?"""
)
_FIRST_CELL = re.compile(rf'\s*+("?)\s*+{_TIME}\s*?\1(?: *+[,;\t]| )')
_WHOLE_TIME = re.compile(_TIME)
_EMPTY_CELLS = re.compile(r'[,;\t]|""')
_MOST_TITLES = 30
_HEAD = 10_000
_MOST_REMEMBERED = 4096


class TickReader:
    """Reads a sequence a line at a time, and remembers what the earlier lines have settled.

    A refusal starts with the line's number, and its `position` counts from the line's `offset`.

    Args:
        field: The field whose scalars the lines hold.
        width: The number of scalars on a line.
        start: The time of a first line that gives none.
        role: `BLOCK`, or a role that allows no `?`.
    """

    def __init__(
        self, field: Field[Element], width: int, start: int = 0, role: Role = BLOCK
    ) -> None:
        self.field, self.width, self.role = field, width, role
        self.line_number = 0
        self._next_time, self._ticks, self._titles = start, 0, 0
        self._header = SequenceHeader()
        self._told: set[str] = set()
        self._empty_row = 0
        # Lines of text after a tick are a footer, unless another tick follows them.
        self._footer: list[str] = []
        self._footer_refusal: InvalidInput | None = None
        self._known_blocks: dict[str, Block] = {}
        self._known_scalars: dict[str, int | None] = {str(c): c for c in range(field.base.p)}
        if role.may_be_erased:
            self._known_scalars["?"] = None

    def read(self, line: str, offset: int = 0) -> tuple[int, Block] | None:
        """Return the next line's time and block, or None if it is blank, a comment or a title."""
        self.line_number += 1
        line = with_whole_floats(without_typography(without_asides(line.rstrip("\r\n"))))
        if BLANK.fullmatch(line):
            if _EMPTY_CELLS.search(line) and "---" not in line:
                self._empty_row = self._empty_row or self.line_number
            return None
        try:
            if not self._ticks and self._titles < _MOST_TITLES:
                with notes_to(told=self._told):
                    if self._read_title(line):
                        return None
            stated, block = self._read_tick(line)
        except InvalidInput as error:
            refusal = self.placed(error, line, offset)
            if not (self._ticks and len(self._footer) < _MOST_TITLES and self._is_title(line)):
                raise self._earliest(refusal) from None
            self._footer.append(line)
            self._footer_refusal = self._footer_refusal or refusal
            return None
        if self._footer_refusal:
            raise self._earliest(self._footer_refusal)
        if self._empty_row and stated is None:
            self.skip_empty_row(self._empty_row)
        time = self._next_time if stated is None else stated
        self._next_time, self._ticks, self._empty_row = time + 1, self._ticks + 1, 0
        return time, block

    def finish(self) -> None:
        """Say that the input has ended, so that any last lines of text are noted as skipped."""
        for line in self._footer:
            note_skipped(*self._cut(line))

    def skip_empty_row(self, number: int) -> None:
        """Add a note on a row of empty cells that no time accounts for."""
        note = f"line {number} has only empty cells and was skipped, so the ticks after it come "
        with notes_to(told=self._told):
            add_note(f"{note}earlier; write 0 for a zero, or ? for a lost scalar", "empty row")

    def placed(self, error: InvalidInput, line: str, offset: int) -> InvalidInput:
        """Return a refusal of the current line with that line's number and place added."""
        start, length = (0, len(line)) if error.position is None else (error.position, error.length)
        return type(error)(f"line {self.line_number}: {error}", offset + start, length)

    def _earliest(self, refusal: InvalidInput) -> InvalidInput:
        """Return the refusal of an earlier line that turned out to be no footer, or this one."""
        return self._footer_refusal or refusal

    def _cut(self, line: str) -> tuple[Source, TableLine]:
        source = Source(line)
        return source, read_row(source, Span(0, len(line)), self.width)

    def _is_title(self, line: str) -> bool:
        try:
            return self._cut(line)[1].is_text
        except InvalidInput:
            return False

    def _read_title(self, line: str) -> bool:
        """Take in a line before the first tick, and return whether it is a title or a header."""
        source, row = self._cut(line)
        names = [cell.text.lower() for cell in row.cells]
        if len(names) == 1 and names_each_position(names[0].split(), self.width):
            names = names[0].split()
        elif not (row.is_text or names_each_position(names, self.width)):
            if self._header.size < self.width:
                note_numbered_line(source, row, "a tick")
            return False
        note_skipped(source, row)
        self._header = read_header(names, self.width)
        self._titles, self._empty_row = self._titles + 1, 0
        return True

    def _read_tick(self, line: str) -> tuple[int | None, Block]:
        """Return the time that a line states, if it does, and its block."""
        columns = self._header.scalar_columns
        if not columns or (":" in line and _LABEL.match(line)):
            time, written = self._take_time(line)
            return time, self._block(written)
        time, written = self._take_columns(line)
        by_column = dict(zip(sorted(columns), self._block(written), strict=False))
        return time, tuple([by_column[j] for j in columns])

    def _take_time(self, line: str) -> tuple[int | None, str]:
        """Return the time that a line states, and the line with all but its scalars blanked.

        Blanks keep the scalars in their places, where a refusal can point at them.
        """
        label = _LABEL.match(line) if ":" in line else None
        has_index, time_column, _, _ = self._header
        if not label:
            if not has_index and time_column is None:
                return None, line
            if not (label := _FIRST_CELL.match(line)):
                raise InvalidInput("under this header, a line starts with a whole number")
        # A spreadsheet may quote the label together with the first scalar.
        rest = ('"' * (label[0].count('"') % 2)).rjust(label.end()) + line[label.end() :]
        if label.re is _LABEL or time_column == 0:
            return int(label["time"]), rest
        if int(label["time"]) != self._ticks:
            raise InvalidInput(
                "the first column does not count from 0; name it t if it is the time"
            )
        if not self._ticks:
            add_note("skipped the first column, an index")
        return self._next_time, rest

    def _take_columns(self, line: str) -> tuple[int | None, str]:
        """Do as `_take_time` under a header that puts the time or the scalars in other columns."""
        source, row = self._cut(line)
        cells = [cell.span for cell in row.cells]
        if len(cells) == 1:
            cells = layout.split_at_blanks(source, cells[0])
        _, time_column, columns, size = self._header
        if len(cells) <= max(*columns, time_column or 0) or any(c.text for c in row.cells[size:]):
            raise InvalidInput(f"the line has {len(cells)} cells, but the header has {size}")
        written = ""
        for count, column in enumerate(sorted(columns)):
            start, end = cells[column]
            written = (written + "," * bool(count)).ljust(start) + line[start:end]
        if time_column is None:
            return None, written
        if not (time := _WHOLE_TIME.fullmatch(line, *cells[time_column])):
            cause = f"under this header, cell {time_column + 1} is the time: a whole number"
            raise InvalidInput(cause)
        return int(time["time"]), written

    def _block(self, written: str) -> Block:
        """Return the scalars of a line. Most lines hold only known ones, and skip the parser."""
        cells = [cell.strip() for cell in written.split(_separator(written))]
        known = self._known_scalars
        if len(cells) == self.width and all(map(known.__contains__, cells)):
            return tuple([known[cell] for cell in cells])
        if written not in self._known_blocks:
            if len(self._known_blocks) == _MOST_REMEMBERED:
                self._known_blocks.clear()
            self._known_blocks[written] = block = self._parse_block(written)
            # A scalar as we print it, such as a + 1, needs the parser only once.
            known.update({TEXT.scalar(self.field.base, c): c for c in block if c})
        return self._known_blocks[written]

    def _parse_block(self, written: str) -> Block:
        with notes_to(told=self._told):
            symbols = parse_word(self.field, written, self.width, self.role)
            if self.width > 1 and written.strip() == "0":
                add_note(f"line {self.line_number}: a lone 0 is read as a block of zeros", "lone 0")
        if any(f is not None and f.degree for f in symbols):
            raise InvalidInput(f"a block holds elements of GF({self.field.base.q}), without z")
        return tuple([None if f is None else f.numerator.leading_coefficient for f in symbols])


def starts_a_sequence(text: str) -> bool:
    """Return whether a text shows that it is a sequence: by "t = 0:", or by a column named t."""
    head = without_typography(without_asides(text[:_HEAD])).lower()
    for line in head.splitlines()[:_MOST_TITLES]:
        if (label := _LABEL.match(line)) and "t" in label[0]:
            return True
        if names_times_and_positions(re.findall(r'[^\s,;"]+', line)):
            return True
    return False


def _separator(line: str) -> str | None:
    return "," if "," in line else ";" if ";" in line else "\t" if "\t" in line else None
