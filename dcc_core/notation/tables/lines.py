"""The lines of a table, cut into cells."""

import re
from itertools import islice
from typing import NamedTuple

from dcc_core.notation.layout import pieces, unquote
from dcc_core.notation.notes import add_note
from dcc_core.notation.source import Source, Span
from dcc_core.notation.tables.headings import is_heading

# How many more rows or columns than symbols a table may have.
SPARE = 60
LINE_END = re.compile(r"[\n(\[{]")
_SEPARATORS = {mark: re.compile(rf"[{mark}(\[{{]") for mark in ";\t,|"}
_ALIGNMENT = re.compile(r"(?<=[^ +\-*/^])  ++(?![*/^]|[+-] |$)|[(\[{]")
# A line of empty cells, or the rule under a header in Markdown.
BLANK = re.compile(r'(?:[\s,;|]|""|:?---++:?)*+')


class TableCell(NamedTuple):
    """A cell's place and its text, without outer blanks and quotes."""

    span: Span
    text: str


class TableLine(NamedTuple):
    """A line's place and its cells."""

    span: Span
    cells: list[TableCell]

    @property
    def filled(self) -> list[str]:
        """The texts of the cells that are not empty."""
        return [cell.text for cell in self.cells if cell.text]

    @property
    def is_text(self) -> bool:
        """Whether the line holds only titles and names, and so no symbols."""
        return all(map(is_heading, self.filled))


def read_rows(source: Source, length: int) -> list[TableLine]:
    """Return the lines that are not blank, or none if they are too many for `length` symbols."""
    every_line = pieces(source, Span(0, len(source.text)), LINE_END)
    filled = (line for line in every_line if not BLANK.fullmatch(source.text, *line))
    lines = list(islice(filled, length + SPARE))
    return [read_row(source, line, length) for line in lines] if len(lines) < length + SPARE else []


def read_row(source: Source, line: Span, length: int) -> TableLine:
    """Cut a line into cells at its first kind of separator, of `;`, tab, `,`, `|` and wide gaps."""
    text = source.text[line.start : line.end]
    separators = [pattern for mark, pattern in _SEPARATORS.items() if mark in text]
    # Gaps that cleaning has left, where LaTeX or a modulus stood, do not separate columns.
    if "  " in text and text.count(" ") == source.original.count(" ", *line):
        separators.append(_ALIGNMENT)
    cuts = (list(islice(pieces(source, line, each), length + SPARE)) for each in separators)
    spans = next((cut for cut in cuts if 1 < len(cut) < length + SPARE), [line])
    inner = (unquote(source, source.trim(*span)) for span in spans)
    return TableLine(line, [TableCell(span, source.text[span.start : span.end]) for span in inner])


def note_skipped(source: Source, row: TableLine) -> None:
    """Add a note that the line was skipped."""
    add_note(f"skipped the line {source.quote(*row.span)}, which holds no symbols")


def note_numbered_line(source: Source, row: TableLine, read_as: str) -> None:
    """Add a note if a first line is 0, 1, 2, ..., as pandas heads columns that have no names."""
    texts = row.filled
    if texts != [str(j) for j in range(len(texts))] or len(texts) == 1:
        return
    # "0, 1" is far more often typed than it is a header.
    if len(texts) > 2 or " " not in source.text[row.span.start : row.span.end]:
        add_note(
            f"the first line {source.quote(*row.span)} is read as {read_as}; if it is a header "
            "that numbers the columns, remove it"
        )
