"""Binary generator matrices in the octal notation of the standards and of MATLAB's poly2trellis."""

import re
from collections.abc import Iterable

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.errors import InvalidInput, blaming, require_integer
from dcc_core.limits import MAX_MEMORY, MAX_TEXT_LENGTH

_ROW_END = re.compile(r"[;\n\])}]")
_ENTRY = re.compile(r"""[^\s,\[({'"]+""")
_OCTAL = re.compile(r"(?:0o)?([0-7]+)(?:₈|_8)?")


def octal_matrix(generators: object, constraint_lengths: object = None) -> Matrix:
    """Return the matrix over GF(2)(z) of rows of octal numbers.

    Each number is written with as many bits as its row's constraint length. The first of those
    bits multiplies z^0.

    >>> octal_matrix("7, 5")[0], octal_matrix([["6", "3"]], [4])[0]
    ((z^2 + z + 1, z^2 + 1), (z^2 + z, z^3 + z^2))
    """
    with blaming("octal"):
        rows = [[_number(entry) for entry in row] for row in _rows(generators)]
        if not rows or len({len(row) for row in rows}) > 1:
            raise InvalidInput("octal must have one or more rows, all with as many entries")
    widest = [max(row).bit_length() for row in rows]
    lengths = widest if constraint_lengths is None else _lengths(constraint_lengths, widest)
    field = RationalFunctionField(2)
    return Matrix(
        field,
        (
            [field.polynomial([int(bit) for bit in f"{number:0{length}b}"]) for number in row]
            for row, length in zip(rows, lengths, strict=True)
        ),
    )


def _rows(generators: object) -> list[list[object]]:
    """Return the entries of text, of a list of rows, or of one row."""
    if isinstance(generators, str):
        if len(generators) > MAX_TEXT_LENGTH:
            raise InvalidInput(f"the text is past the limit of {MAX_TEXT_LENGTH:,} characters")
        return [entries for row in _ROW_END.split(generators) if (entries := _ENTRY.findall(row))]
    if not isinstance(generators, Iterable):
        raise InvalidInput(f"expected rows such as [['133', '171']], not {generators!r:.40}")
    items = list(generators)
    rows = [list(row) for row in items if isinstance(row, Iterable) and not isinstance(row, str)]
    return [row for row in (rows if len(rows) == len(items) else [items]) if row]


def _number(entry: object) -> int:
    if not isinstance(entry, str):
        raise InvalidInput(
            f"each entry must be a string, such as '133', not {entry!r:.40}: a number does not "
            "say whether its digits are octal"
        )
    if not (match := _OCTAL.fullmatch(entry.strip())):
        raise InvalidInput(f"{entry!r:.40} is not an octal number, whose digits are 0 to 7")
    if 3 * len(match[1]) > MAX_MEMORY:
        raise InvalidInput(f"an entry is past the limit of {MAX_MEMORY:,} bits")
    return int(match[1], 8)


def _lengths(given: object, widest: list[int]) -> list[int]:
    """Return the constraint length of each row, given the bits of each row's widest entry."""
    name = "constraint_lengths"
    if isinstance(given, str):
        words = [word for row in _ROW_END.split(given) for word in _ENTRY.findall(row)]
        given = [int(word) if re.fullmatch("[0-9]{1,9}", word) else word for word in words]
    values = list(given) if isinstance(given, Iterable) else [given]
    if len(values) != len(widest):
        raise InvalidInput(
            f"{name} must have one value for each row, so {len(widest)}, not {len(values)}",
            parameter=name,
        )
    return [
        require_integer(name, value, max(bits, 1), MAX_MEMORY, f"row {i} has {bits} bits")
        for i, (value, bits) in enumerate(zip(values, widest, strict=True))
    ]
