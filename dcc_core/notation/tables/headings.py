"""Telling a title or a column's name from a symbol.

A cell that could be a mistyped symbol never counts as a name, since skipping it would hide a fault.
"""

import re

from dcc_core.notation.loose_json import WHOLE_NUMBER

# The words that may occur in a symbol or mark a missing one. l, I and O may be mistyped digits.
_IN_SYMBOLS = re.compile(r"(?i:[zxa]+|mod|poly|null|none|nan?|inf|true|false|frac)|[lIO]+")
_LETTERS = re.compile(r"[^\W\d_]+")
_DATE = re.compile(
    r"\b(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})(?:[T ]\d\d:[\d:.]+(?:Z|[+-][\d:]+)?)?"
)
_MATHEMATICS = re.compile(
    r"""[+*^\\?≡⁰¹²³⁴⁵⁶⁷⁸⁹]
      | [-/][\s(\d]*+[zxaZXA]\b | \b\d*+[zxaZXA][\s)]*+[-/] | \b\d++/\d | \bZ\( | [(\[]\[
      | [(\[{]\s*+-?[\dza]++\s*+[,;]
      | ^\#\S | ^\d\S*+$""",
    re.VERBOSE,
)
# "y = 3" and "word: 1 0 z" name a value, but "q = 5" describes the code.
_NAMED_VALUE = re.compile(
    r"""(?![qpdnk]\s*=)
    (?: \w{1,2}\s*=.* | [^:=]*+:?[:=] [\s"'(\[]*+ -? (?:[\dzxa][\s\dzxa"'()\[\]-]*+|\w) )""",
    re.VERBOSE,
)
_SHORT_NAME = re.compile(
    r"[^\W\d_]{1,2}[_ ]?[(\[{]?(?:\d{1,3}|[a-z])?[)\]}]?\s*+:?|[qpdnk]\s*=\s*\d+"
)
_NUMBERED = re.compile(r"(\D*+)(\d{1,4})(?:\.0++|\D?)")
_CORNERS = {"", "#", "i", "j", "index", "position", "pos", "node", "row", "unnamed: 0"}


def is_heading(cell: str) -> bool:
    """Return whether the cell is certainly a title or a name, and no symbol.

    >>> [is_heading(cell) for cell in ("Received word", "y_3", "1/zz+", "t + 1", "z2", "#N/A")]
    [True, True, False, False, False, False]
    """
    if cell and is_corner(cell):
        return True
    if len(cell) > 300:
        return False
    undated = _DATE.sub("date", cell)
    words = [word for word in _LETTERS.findall(undated) if not _IN_SYMBOLS.fullmatch(word)]
    if not words or _MATHEMATICS.search(undated) or _NAMED_VALUE.fullmatch(undated):
        return False
    return max(map(len, words)) > 2 or (
        cell.startswith(words[0]) and bool(_SHORT_NAME.fullmatch(cell))
    )


def is_corner(cell: str) -> bool:
    """Return whether the cell is a usual name for an index, or is empty as pandas leaves it."""
    return cell.lower() in _CORNERS


def as_number(cell: str) -> int | None:
    """Return the whole number in a cell, or None if it holds anything else."""
    return int(whole[1]) if (whole := WHOLE_NUMBER.fullmatch(cell)) else None


def counts_up(cells: list[str]) -> bool:
    """Return whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    numbers = list(map(as_number, cells))
    return any(numbers == list(range(first, first + len(cells))) for first in (0, 1))


def numbers_in(names: list[str]) -> list[int]:
    """Return the numbers in names such as y2, y0, y1, if the names differ in nothing else."""
    parts = [match for name in names if (match := _NUMBERED.fullmatch(name))]
    return [int(match[2]) for match in parts] if len({match[1] for match in parts}) == 1 else []


def are_out_of_order(names: list[str]) -> bool:
    """Return whether the names are numbered, and not in rising order."""
    return numbers_in(names) != sorted(numbers_in(names))
