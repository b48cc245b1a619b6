"""Reading the erased positions of a word, from a list of them or from a mask."""

import re
from collections.abc import Set

from dcc_core.errors import InvalidInput, blaming, require_integer
from dcc_core.notation.foreign import is_list, read_list
from dcc_core.notation.notes import add_note
from dcc_core.notation.ranges import parse_numbers

_BOOLEAN = re.compile("true|false", re.IGNORECASE)
# Four or more bits in a row are a mask, since no position has four digits.
_BITS = re.compile(r"[01]{4,}")


def parse_erasures(text: str) -> list[int]:
    """Return the positions and ranges in a text, or its mask, as `read_erasures` takes them.

    >>> parse_erasures("0, 3-4"), parse_erasures("[False, True]"), parse_erasures("0010")
    ([0, 3, 4], [False, True], [False, False, True, False])
    """
    if _BITS.fullmatch(text.strip()):
        return [bit == "1" for bit in text.strip()]
    if not _BOOLEAN.sub("", text).strip(" ,;()[]"):
        return [word.lower() == "true" for word in _BOOLEAN.findall(text)]
    return parse_numbers(text)


def read_erasures(erasures: object, length: int) -> tuple[int, ...]:
    """Return the erased positions of a word of this length, in order and each once.

    >>> read_erasures([4, 2], 5), read_erasures([0, 0, 1, 0, 1], 5), read_erasures([0, 1], 2)
    ((2, 4), (2, 4), (0, 1))
    """
    if erasures is None or (type(erasures) in (tuple, list, set) and not erasures):
        return ()
    if isinstance(erasures, Set | dict):
        erasures = list(erasures)
    with blaming("erasures"):
        if not is_list(erasures):
            raise InvalidInput(f"erasures must be a list of positions, not {erasures!r:.40}")
        entries = [
            e.tolist() if hasattr(e, "tolist") else e for e in read_list(erasures, "erasures")
        ]
        if _is_mask(entries, length):
            return tuple([j for j, entry in enumerate(entries) if entry])
    rule = "positions count from 0"
    return tuple(sorted({require_integer("erasures", j, 0, length - 1, rule) for j in entries}))


def _is_mask(entries: list[object], length: int) -> bool:
    """Return whether the entries are a mask, with one truth value for each position.

    Three or more zeros and ones count as one, since as positions they would repeat each other.
    """
    is_boolean = any(isinstance(entry, bool) for entry in entries)
    if not (is_boolean or len(entries) > 2) or not all(entry in (0, 1) for entry in entries):
        return False
    if len(entries) != length:
        cause = f"as a mask need {length} entries, not {len(entries)}"
        if is_boolean:
            raise InvalidInput(f"erasures {cause}")
        add_note(f"the erasures are read as positions, and {cause}")
    return len(entries) == length
