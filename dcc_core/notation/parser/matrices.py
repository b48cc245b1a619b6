"""Reading a matrix from text: a list of rows, MATLAB's or LaTeX's form, or the lines of a table."""

import re
from itertools import islice
from typing import TypeVar

from dcc_core.notation import layout
from dcc_core.notation.notes import add_note, notes_to
from dcc_core.notation.parser.text_reader import LIST_BRACKETS, TextReader
from dcc_core.notation.protocols import Field
from dcc_core.notation.roles import MATRIX
from dcc_core.notation.source import Source, Span
from dcc_core.notation.tables.headings import counts_up, is_corner, numbers_in
from dcc_core.notation.tables.lines import (
    BLANK,
    LINE_END,
    TableLine,
    note_numbered_line,
    note_skipped,
    read_row,
)

T = TypeVar("T")

_ROW_END = re.compile(r"[;\n(\[{]")
_SEMICOLON = re.compile(r"[;(\[{]")
_ANY_BREAK = re.compile(r"[,;\n(\[{]")
# SageMath's and SymPy's matrix(2, 3, [...]), whose entries come in one list.
_DIMENSIONS = re.compile(r"\(\s*(?:[A-Za-z_]\w*\s*,\s*)?([0-9]+)\s*,\s*(?:[0-9]+\s*,\s*)?\[")
_MOST_TITLES = 30
_LONGEST_TABLE_ROW = 300


def parse_matrix(field: Field[T], text: str) -> list[list[T]]:
    """Return the rows of a matrix whose entries are written in z, or all in D."""
    reader = TextReader(field, text, MATRIX, LIST_BRACKETS)
    source = reader.source
    if not source.text.strip():
        raise source.refuse("the matrix is empty; write its rows, as in [[1 + z, 1], [0, z]]", 0)
    with notes_to():
        body, header = _without_titles(source)
        cells = _cells(source, reader.statement(body))
        for i, row in enumerate(cells):
            if len(row) != len(cells[0]):
                cause = f"row {i} has {len(row)} entries, but row 0 has {len(cells[0])}"
                marked = row or cells[0]
                raise source.refuse(cause, marked[0].start, marked[-1].end)
        _note_blank_columns(source, cells)
        if header:
            cells = _under_header(source, header, cells)
        reader.arithmetic.written_fractions = sum(map(len, cells))
        rows = [[reader.symbol(cell) for cell in row] for row in cells]
    reader.arithmetic.settle()
    return [[entry.value for entry in row if entry] for row in rows]


def _without_titles(source: Source) -> tuple[Span, TableLine | None]:
    """Return the text after any titles, each of which gets a note, and the last of those."""
    whole, header = Span(0, len(source.text)), None
    lines = layout.pieces(source, whole, LINE_END)
    for line in islice((s for s in lines if not BLANK.fullmatch(source.text, *s)), _MOST_TITLES):
        row = read_row(source, line, _LONGEST_TABLE_ROW)
        corner, *names = (cell.text for cell in row.cells)
        is_numbered = is_corner(corner) and names[:1] == ["0"] and counts_up(names)
        is_last = not source.text[line.end :].strip()
        if is_last or not (row.is_text or is_numbered):
            if not is_last:
                note_numbered_line(source, row, "a row of the matrix")
            return Span(line.start, whole.end), header
        note_skipped(source, row)
        header = row
    return whole, None


def _note_blank_columns(source: Source, cells: list[list[Span]]) -> None:
    """Add a note if a table has empty cells before or after its rows.

    They may be a spreadsheet's padding or entries that were left out. Unlike a word, a matrix has
    no known width that would tell which.
    """
    text = source.text
    for row in filter(None, cells):
        start, end = row[0].start, row[-1].end
        before = text[max(0, start - _LONGEST_TABLE_ROW) : start].rpartition("\n")[2]
        after = text[end : end + _LONGEST_TABLE_ROW].partition("\n")[0]
        gap = text[row[0].end : row[1].start] if row[1:] else ",\t"
        for side, margin in (("first", before), ("last", after)):
            # A semicolon after commas or spaces ends the row, as in MATLAB.
            if BLANK.fullmatch(margin) and set(margin) & set(gap) & set(",;\t"):
                add_note(
                    f"skipped the {side} column of the matrix, which is blank; "
                    "if it is a column of zeros, write them"
                )


def _under_header(source: Source, header: TableLine, cells: list[list[Span]]) -> list[list[Span]]:
    """Return the cells without an index, and check them against names such as g0, g1, g2."""
    corner, *names = (cell.text for cell in header.cells)
    first_column = [source.text[slice(*row[0])].strip() for row in cells if row]
    if is_corner(corner) and names and all(names) and counts_up(first_column):
        add_note("skipped the first column, an index")
        cells = [row[1:] for row in cells]
    numbers = numbers_in(header.filled)
    if len(numbers) < 2 or not cells:
        return cells
    if len(numbers) != len(cells[0]):
        cause = f"the header numbers {len(numbers)} columns, but row 0 has {len(cells[0])} entries"
        raise source.refuse(cause, *header.span)
    if numbers != sorted(numbers):
        add_note("the columns are out of order, so they were sorted by their numbers")
    return [[cell for _, cell in sorted(zip(numbers, row, strict=True))] for row in cells]


def _cells(source: Source, whole: Span) -> list[list[Span]]:
    """Return the place of each entry, row by row."""
    span = layout.unwrap(source, whole)
    if span.start == span.end:
        return []
    rows = _bracketed_rows(source, span) or _lines(source, span, is_enclosed=span != whole)
    # Spaces separate entries only where nothing else does. In LaTeX, "3 z" is a product.
    by_spaces = not any(mark in source.original for mark in ",\t\\")
    cells = [_row_cells(source, layout.unwrap(source, row), by_spaces) for row in rows]
    dimensions = _DIMENSIONS.search(source.text, whole.start, span.start)
    if dimensions and len(cells) == 1 and (height := int(dimensions[1])) > 1:
        width, rest = divmod(len(cells[0]), height)
        if rest:
            raise source.refuse(f"{len(cells[0])} entries do not fill {height} rows", *span)
        return [cells[0][i * width : (i + 1) * width] for i in range(height)]
    return cells


def _bracketed_rows(source: Source, span: Span) -> list[Span]:
    """Return the rows of a list of lists, and nothing for any other layout."""
    rows = _filled(source, span, _ANY_BREAK)
    for row in rows:
        inside = layout.unwrap(source, row)
        opener = source.text[row.start]
        # Round brackets may only group one entry, and quotes only protect it.
        is_row = opener in "[{" or (opener not in "\"'" and layout.split_at_commas(source, inside))
        if inside == row or not is_row:
            return []
    return rows


def _lines(source: Source, span: Span, is_enclosed: bool) -> list[Span]:
    """Return the rows of a layout in which line ends or semicolons separate them."""
    lines = _filled(source, span, LINE_END)
    if is_enclosed and any(source.text[line.end - 1] in ",+-*/" for line in lines[:-1]):
        return _filled(source, span, _SEMICOLON)  # a long row that runs over several lines
    # In a CSV file semicolons separate the cells, and in MATLAB the rows.
    is_csv = not is_enclosed and len(lines) > 1 and "," not in source.text[span.start : span.end]
    return lines if is_csv else _filled(source, span, _ROW_END)


def _filled(source: Source, span: Span, separator: re.Pattern[str]) -> list[Span]:
    parts = layout.split(source, span, separator)
    return [source.trim(*part) for part in parts if not BLANK.fullmatch(source.text, *part)]


def _row_cells(source: Source, row: Span, by_spaces: bool) -> list[Span]:
    if row.start == row.end:
        return []
    if cells := layout.split_at_commas(source, row):
        return cells
    return layout.split_at_blanks(source, row) if by_spaces else layout.split_at_breaks(source, row)
