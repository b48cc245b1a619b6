"""The rows of a matrix that is given as text, as nested lists, or by another library."""

import re
from typing import Any

from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign.lists import described, entries_of, is_list, rows_of, shape_of
from dcc_core.notation.notes import add_note
from dcc_core.notation.parser.dialects import MIXED_DELAYS, has_delay
from dcc_core.notation.parser.matrices import parse_matrix
from dcc_core.notation.protocols import Element, Field


def read_rows(field: Field[Element], value: Any) -> list[list[Any]]:
    """Return a matrix as a list of rows. Entries that are not yet elements are left as they are."""
    if isinstance(value, str):
        return parse_matrix(field, value)
    if not is_list(value) or len(shape := shape_of(value)) > 2:
        raise InvalidInput(f"a matrix is text or a list of rows, not {described(value)}")
    if len(shape) == 2:
        return rows_of(value)
    return [_read_row(field, row, i) for i, row in enumerate(value)]


def require_one_delay(entries: list[Any]) -> None:
    """Refuse entries of which some are in z and others in D, since D often stands for 1/z."""
    texts = [e if isinstance(e, str) else str(getattr(e, "free_symbols", "")) for e in entries]
    if any(map(has_delay, texts)) and any("z" in text for text in texts):
        raise InvalidInput(MIXED_DELAYS)


def _read_row(field: Field[Element], row: Any, number: int) -> list[Any]:
    if not isinstance(row, str):
        if is_list(row):
            return entries_of(row) if len(shape_of(row)) == 2 else list(row)
    elif re.fullmatch("[0-9zaZA]+", row):
        if len(row) > 1:
            add_note(f"the row {row!r:.30} is read as an entry for each character", "characters")
        return list(row)
    elif len(rows := parse_matrix(field, row)) == 1 and len(rows[0]) > 1:
        return rows[0]
    raise InvalidInput(
        f"row {number} of the matrix must be a list, not {described(row)}; "
        "a matrix of one row is written [[1, z]]"
    )
