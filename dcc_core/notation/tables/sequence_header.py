"""The header of a sequence in a table, which says what columns hold the time and the scalars."""

import re
from typing import NamedTuple

from dcc_core.errors import InvalidInput
from dcc_core.notation.notes import add_note
from dcc_core.notation.tables.headings import are_out_of_order, counts_up, is_corner

_TIME_NAMES = ("t", "time", "tick", "step", "power", "exponent")
# Such as y0, node 3 or a bare 2. A name in z, a or x would be a symbol.
_POSITION = re.compile(r"((?:[b-wy][a-z_ ]{0,20})?)[\[(]?([0-9]{1,3})[\])]?")


class SequenceHeader(NamedTuple):
    """What a header says about the lines below it. The default is for a table without one.

    Attributes:
        has_index: Whether the first column counts the rows.
        time_column: The column of the times, if there is one.
        scalar_columns: The column of each position. It is empty if the scalars are simply all the
            cells after a first column of times or an index.
        size: The number of columns.
    """

    has_index: bool = False
    time_column: int | None = None
    scalar_columns: tuple[int, ...] = ()
    size: int = 0


def read_header(names: list[str], width: int) -> SequenceHeader:
    """Return what a line of names in lower case says about a table of `width` scalars a line."""
    filled = list(filter(None, names))
    times = [j for j, name in enumerate(names) if name in _TIME_NAMES and len(filled) > 1]
    first, *others = names
    has_index = is_corner(first) and any(others) if first else len(filled) - len(times) == width
    time_column = times[0] if times else None
    if times[1:]:
        raise InvalidInput("two columns are named as the time; keep one")
    columns = _position_columns(names)
    if len(columns) != width:
        if are_out_of_order(filled):
            raise InvalidInput("the columns are out of order, and do not give each position once")
        columns = [j for j in range(has_index, len(names)) if names[j] and j not in times]
    if time_column and len(columns) != width:
        raise InvalidInput(f"the header names {len(columns)} scalars, but this code needs {width}")
    unused = [names[j] for j in range(has_index, len(names)) if j not in columns + times]
    if remarks := list(filter(None, unused)):
        add_note(f"skipped the column '{remarks[0]:.30}', which holds no scalars")
    if columns != sorted(columns):
        add_note("the columns are out of order, so they were sorted by their positions")
    is_plain = not (time_column or remarks) and columns == sorted(columns)
    return SequenceHeader(has_index, time_column, () if is_plain else tuple(columns), len(names))


def names_each_position(names: list[str], width: int) -> bool:
    """Return whether the names can only be a header, such as y0, y1, y2 or t, 0, 1, 2."""
    others = [name for name in names if not (is_corner(name) or name in _TIME_NAMES)]
    if not all(name[0].isalpha() for name in others):
        # Bare numbers are a tick, unless they stand after a corner or beside another name.
        has_name = not names[0] or len(others) < len(list(filter(None, names)))
        return has_name and others == [str(j) for j in range(width)]
    return len(_position_columns(names)) == len(others) == width


def names_times_and_positions(names: list[str]) -> bool:
    """Return whether the names are those of a column of times and of several positions."""
    has_time = any(name in _TIME_NAMES for name in names)
    return has_time and len(_position_columns(names)) > 1


def _position_columns(names: list[str]) -> list[int]:
    """Return the columns of names such as y0, y1, y2 by their numbers, if none is missing."""
    found = {j: match for j, name in enumerate(names) if (match := _POSITION.fullmatch(name))}
    columns = sorted(found, key=lambda j: int(found[j][2]))
    is_one_family = len({match[1] for match in found.values()}) == 1
    return columns if is_one_family and counts_up([found[j][2] for j in columns]) else []
