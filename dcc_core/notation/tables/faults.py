"""Finding the real fault in a row or column of symbols that could not be read.

A blank cell makes a word too short, and an x typed for z makes it look like a polynomial in x.
Either way the reader fails at another cell, which is correct. A second look at the text, as a plain
row or column, finds the cell to mark.
"""

import re
from itertools import islice

from dcc_core.notation import layout
from dcc_core.notation.source import Source, Span
from dcc_core.notation.tables.headings import counts_up
from dcc_core.notation.tables.lines import BLANK, LINE_END, SPARE, TableLine, read_row

_CONTINUED = re.compile(r"\s*+\+|.*[+*-]\s*+\Z")


def cells_with_blanks(source: Source, length: int) -> list[Span]:
    """Return the cells, blank ones too, if the text is one row or column of `length` of them."""
    rows = _rows(source, length)
    values = [i for i, row in enumerate(rows) if not row.is_text]
    if not values:
        return []
    first, last = values[0], values[-1] + 1
    if values[1:] and first == 0 and rows[0].filled == ["0"] and len(rows[0].cells) == 2:
        first = 1  # the header that pandas gives a column with an index
    if last - first == 1 and len(cells := _row(source, rows[first], length)) > 1:
        return cells if _is_word(source, cells, length) else []
    # Blank lines at either end may be cells too, if the column is short without them.
    while last - first < length and last < len(rows) and not rows[last].filled:
        last += 1
    while last - first < length and first > 0 and not rows[first - 1].filled:
        first -= 1
    cells = _column(rows[first:last])
    return cells if _is_word(source, cells, length) else []


def numbered_header(source: Source, length: int) -> Span | None:
    """Return a first line that may be pandas's header: 0, 1, 2, ... over a row, 0 over a column."""
    lines = [
        row.span for row in _rows(source, length) if not BLANK.fullmatch(source.text, *row.span)
    ]
    names = re.findall(r'[^\s,;"]+', source.text[slice(*lines[0])][:2000]) if lines else []
    is_over_row = len(lines) > 1 and names == [str(j) for j in range(length)]
    is_over_column = len(lines) == length + 1 and names == ["0"]
    return source.trim(*lines[0]) if is_over_row or is_over_column else None


def has_full_rows(source: Source, length: int) -> bool:
    """Return whether the text starts with two lines that each have `length` cells."""
    lines = layout.pieces(source, Span(0, len(source.text)), LINE_END)
    rows = (read_row(source, line, length) for line in islice(lines, SPARE))
    widths = [len(_row(source, row, length)) for row in rows if not row.is_text]
    return length > 1 and widths[:2] == [length] * 2


def _rows(source: Source, length: int) -> list[TableLine]:
    """Return the lines, inside any brackets, without comments; none if they are far too many."""
    whole = Span(0, len(source.text) - source.text.endswith("\n"))
    statement = layout.statement(source)
    inside = layout.unwrap(source, statement)
    lines = layout.pieces(source, whole if inside == statement else inside, LINE_END)
    kept = (line for line in lines if not _is_no_line(source, line))
    rows = [read_row(source, line, length) for line in islice(kept, length + SPARE)]
    if source.original.endswith("\r\n") and rows and not rows[-1].filled:
        rows = rows if rows[-1].span.start < len(source.text) - 1 else rows[:-1]
    return rows if len(rows) < length + SPARE else []


def _is_no_line(source: Source, line: Span) -> bool:
    """Return whether it is a comment, or the nothing between a carriage return and a line feed."""
    if line.start == line.end:
        return source.original[max(0, line.start - 1) : line.start + 1] == "\r\n"
    return not source.text[slice(*line)].strip() and bool(source.original[slice(*line)].strip())


def _row(source: Source, row: TableLine, length: int) -> list[Span]:
    if len(row.cells) > 1:
        # A label or an index may stand before the symbols.
        cells = row.cells[len(row.cells) == length + 1 and bool(row.cells[0].text) :]
        return [cell.span for cell in cells]
    if len(source.text[slice(*row.span)]) > 100 * length:
        return [row.span]
    return layout.split_at_blanks(source, layout.statement(source, row.span), length=0)


def _column(rows: list[TableLine]) -> list[Span]:
    """Return the cells of the one column of values, beside which there may be an index."""
    used = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell.text})
    if not used or used[2:] or (used[1:] and not counts_up([(r.filled or [""])[0] for r in rows])):
        return []
    return [row.cells[min(used[-1], len(row.cells) - 1)].span for row in rows]


def _is_word(source: Source, cells: list[Span], length: int) -> bool:
    """Return whether there are enough cells, and they are not the terms of one long sum."""
    return len(cells) == length and not any(_CONTINUED.match(source.text, *cell) for cell in cells)
