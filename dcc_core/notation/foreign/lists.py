"""Lists, arrays and vectors of any library as Python lists."""

from collections.abc import Iterable, Mapping, Set
from itertools import product
from typing import Any

from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign import sage_values


def is_list(value: object) -> bool:
    """Return whether `value` holds entries in order.

    Text, a set, a NumPy scalar and an element of SageMath or SymPy do not, although Python can
    iterate over some of them.
    """
    if isinstance(value, list | tuple) or shape_of(value) or sage_values.is_vector(value):
        return True
    is_other = isinstance(value, str | Set | Mapping) or hasattr(value, "shape")
    return isinstance(value, Iterable) and not is_other and not sage_values.is_symbol(value)


def read_list(value: Any, name: str) -> list[Any]:
    """Return the entries of a sequence, or of an array or matrix with one row or one column.

    A refusal calls the value `name`.
    """
    if not is_list(value):
        raise InvalidInput(f"{name} must be a list, not {described(value)}")
    if len(shape := shape_of(value)) < 2:
        return list(value)
    if len(shape) - shape.count(1) > 1:
        raise InvalidInput(f"{name} must be one row or one column, not {described(value)}")
    return entries_of(value)


def entries_of(array: Any) -> list[Any]:
    """Return every entry of an array or matrix, row by row."""
    cells = getattr(array, "iat", array)  # a pandas table is indexed by labels otherwise
    return [cells[index] for index in product(*map(range, shape_of(array)))]


def with_rows(value: Any) -> Any:
    """Return a matrix as a list of its rows, and a NumPy array or any other value as it is.

    Python cannot count the rows of SageMath's matrices, and iterates over SymPy's by entry and
    over a pandas table by its labels.
    """
    return rows_of(value) if len(shape_of(value)) == 2 and not hasattr(value, "ravel") else value


def rows_of(matrix: Any) -> list[list[Any]]:
    """Return the rows of any library's matrix or two-dimensional array as lists."""
    entries, (height, width) = entries_of(matrix), shape_of(matrix)
    return [entries[i * width : (i + 1) * width] for i in range(height)]


def shape_of(value: Any) -> tuple[int, ...]:
    """Return the shape of an array or matrix, and () for any other value."""
    if hasattr(value, "nrows") and hasattr(value, "ncols"):  # SageMath and FLINT
        return value.nrows(), value.ncols()
    shape = getattr(value, "shape", ())
    return shape if isinstance(shape, tuple) else ()


def described(value: object) -> str:
    """Return what a refusal calls a value of the wrong kind."""
    if shape := shape_of(value):
        return f"an array of shape {shape}"
    return f"the float {value}" if isinstance(value, float) else type(value).__name__
