"""A word as a spreadsheet or pandas saves it: under a title, with a header or an index."""

import re
from typing import NamedTuple

from dcc_core.notation.notes import add_note
from dcc_core.notation.source import Source, Span
from dcc_core.notation.tables.headings import (
    are_out_of_order,
    as_number,
    counts_up,
    is_corner,
    is_heading,
    numbers_in,
)
from dcc_core.notation.tables.lines import TableCell, TableLine, note_skipped, read_rows
from dcc_core.notation.tables.numbered_lines import symbols_after_positions

# A polynomial in x, or a list with a label or punctuation, may be laid out like a table.
_NOT_IN_A_GRID = re.compile(r"""[xX=:>≡"]|[.,;]\Z""")


class Column(NamedTuple):
    """A column's name in the header, which may be empty, and its cells."""

    name: str
    cells: tuple[TableCell, ...]

    @property
    def texts(self) -> list[str]:
        """The text of each cell."""
        return [cell.text for cell in self.cells]

    @property
    def is_remark(self) -> bool:
        """Whether it is a named column of prose, such as remarks beside the symbols."""
        filled = list(filter(None, self.texts))
        is_prose = bool(filled) and all(len(text) > 1 and is_heading(text) for text in filled)
        return is_prose and bool(self.name) and not numbers_in([self.name])


class Table(NamedTuple):
    """Where the symbols of a word are in a text.

    Attributes:
        body: The text without the titles above and below it.
        symbols: The place of each symbol. It is None if the body is a plain list or a polynomial.
        has_title: Whether a title was skipped.
    """

    body: Span
    symbols: list[Span] | None = None
    has_title: bool = False


def find_table(source: Source, length: int) -> Table:
    """Find the `length` symbols of a word in a text. Whatever is skipped gets a note."""
    whole = Table(Span(0, len(source.text)))
    rows = read_rows(source, length)
    values = [i for i, row in enumerate(rows) if not row.is_text]
    if not values:
        return whole
    above, body, below = rows[: values[0]], rows[values[0] : values[-1] + 1], rows[values[-1] + 1 :]
    header = above[-1] if above else None
    names_two_columns = header is not None and is_corner(header.cells[0].text.partition(" ")[0])
    is_column = len(body) == length and any(len(row.cells) == 1 for row in body)
    symbols = symbols_after_positions(source, body, names_two_columns) if is_column else None
    # What looks like a title is a mistyped symbol if the column is too short without it, if a sum
    # goes on after it, or if it is a letter or two at the end.
    is_full = len(rows) == length and len(body) > 1 and all(len(row.cells) == 1 for row in rows)
    is_sum = bool(above) and body[0].cells[0].text.startswith("+")
    is_stray = is_sum or any(max(map(len, row.filled), default=0) < 3 for row in below)
    if is_stray or (is_full and not symbols):
        return whole
    titles = [row for row in above + below if not row.cells[-1].text.endswith((":", "="))]
    for row in titles:
        note_skipped(source, row)
    symbols = symbols or _grid(source, header, body, length)
    span = Span(body[0].span.start, body[-1].span.end) if above or below else whole.body
    return Table(span, symbols, bool(titles))


def _grid(
    source: Source, above: TableLine | None, body: list[TableLine], length: int
) -> list[Span] | None:
    """Return the one row or column of symbols in a table with a header, an index or padding.

    The result is None for any other body, which is then read as a list.
    """
    numbering = body[0] if _numbers_the_columns(body) else None
    header, body = (numbering, body[1:]) if numbering else (above, body)
    width = len(body[0].cells)
    if any(len(row.cells) != width for row in body):
        return None
    is_row = len(body) == 1 and length > 1
    columns = _columns(header, body, is_row)
    has_header = any(column.name for column in columns)
    index = _label(columns, length) if is_row else _index(source, columns, has_header)
    is_column = len(body) == length > 1
    is_padded = is_column and source.text.find("\t", body[0].span.start, body[0].span.end) < 0
    if not (index or (width > 1 and (has_header or is_padded))):
        return None
    kept = [column for column in columns if column is not index]
    if len(kept) > (length if is_row else 1):
        kept = [column for column in kept if not column.is_remark]
    if is_row:
        cells, labels = [column.cells[0] for column in kept], [column.name for column in kept]
    elif len(kept) == 1 and (has_header or is_column):
        cells, labels = list(kept[0].cells), index.texts if index else []
    elif has_header or (index and is_column):
        cause = f"the table has {len(kept)} columns of values, but a word is one row or one column"
        raise source.refuse(cause, *columns[-1].cells[0].span)
    else:
        return None
    if not cells or any(_NOT_IN_A_GRID.search(cell.text) for cell in cells):
        return None
    if numbering:
        note_skipped(source, numbering)
    for column in (column for column in columns if column not in kept):
        role = "an index" if column is index else "which holds no symbols"
        shown = ", ".join(source.quote(*cell.span) for cell in column.cells[:2])
        add_note(f"skipped the column {shown}{', ...' * (len(body) > 2)}, {role}")
    return [cell.span for cell in _in_order(source, cells, labels)]


def _numbers_the_columns(rows: list[TableLine]) -> bool:
    """Return whether the first row is a header of pandas, or of R, which calls a lone column x."""
    corner, *index = (row.cells[0].text for row in rows)
    names = rows[0].filled[bool(corner) :]
    if not (is_corner(corner) and names and index):
        return False
    return (counts_up(names) or names == ["x"]) and _is_index(index)


def _columns(header: TableLine | None, body: list[TableLine], is_row: bool) -> list[Column]:
    """Return the columns that are not just padding, with the names that the header gives them."""
    columns = [Column("", cells) for cells in zip(*(row.cells for row in body), strict=True)]
    if header and len(header.cells) == len(columns):
        named = [Column(name.text, c.cells) for name, c in zip(header.cells, columns, strict=True)]
        # A header names each column but the first, which a padded title does not.
        if all(column.name or not any(column.texts) for column in named[1:]):
            columns = named
    used = [j for j, column in enumerate(columns) if column.name or any(column.texts)]
    # A gap within a row is a missing symbol.
    return columns[used[0] : used[-1] + 1] if is_row else [columns[j] for j in used]


def _label(columns: list[Column], length: int) -> Column | None:
    """Return the cell before a row of symbols, if it is the row's name or number."""
    (text,), name = columns[0].texts, columns[0].name
    if any(column.name for column in columns):
        is_label = is_corner(name) and (is_heading(text) or as_number(text) is not None)
    else:
        is_label = len(columns) == length + 1 and len(text) > 2 and is_heading(text)
    return columns[0] if is_label else None


def _index(source: Source, columns: list[Column], has_header: bool) -> Column | None:
    """Return the column that the header names as the positions, or a first one that counts up."""
    for column in columns:
        if column.name and is_corner(column.name) and (len(columns) > 1 or counts_up(column.texts)):
            if not _is_index(column.texts):
                cause = f"the column '{column.name}' must give each position once, from 0 or from 1"
                raise source.refuse(cause, *column.cells[0].span)
            return column
    first = columns[0]
    if len(columns) == 1 or not (has_header or len(first.cells) > 1):
        return None
    is_index = counts_up(first.texts) or all(map(is_heading, first.texts))
    return first if is_index or (has_header and not first.name and _is_index(first.texts)) else None


def _is_index(texts: list[str]) -> bool:
    """Return whether the texts are names, or give each position once in any order."""
    in_order = sorted(texts, key=lambda text: as_number(text) or 0)
    return counts_up(in_order) or all(map(is_heading, texts))


def _in_order(source: Source, cells: list[TableCell], names: list[str]) -> list[TableCell]:
    """Return the cells sorted by the positions in their names, if those are out of order."""
    if not are_out_of_order(names):
        return cells
    numbers = numbers_in(names)
    if len(numbers) < len(cells) or not counts_up([str(number) for number in sorted(numbers)]):
        cause = "the table is out of order, and its labels do not give each position once"
        raise source.refuse(cause, *cells[0].span)
    add_note("the table is out of order, so its symbols were sorted by their positions")
    return [cell for _, cell in sorted(zip(numbers, cells, strict=True))]
