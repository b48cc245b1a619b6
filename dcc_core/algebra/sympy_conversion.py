"""Elements, words and matrices to and from SymPy, which is imported on first use.

On SymPy's side a value is an ordinary expression in the symbols z and a with integer
coefficients, to be read modulo p and modulo the field's modulus.
"""

from collections.abc import Sequence
from typing import Any

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput


def import_sympy() -> Any:
    """Return the module `sympy`, or raise an ImportError that says how to install it."""
    try:
        import sympy
    except ImportError as error:
        raise ImportError("this needs SymPy; install it with: pip install sympy") from error
    return sympy


def to_sympy(value: object) -> Any:
    """Return an element as a SymPy expression, and a word or a matrix as a SymPy matrix.

    A word becomes one row, with `nan` for an erased symbol. An operator becomes the row of its
    coefficients, since SymPy's x would commute with z.

    Examples:
        >>> to_sympy(RationalFunctionField(5)("(z - 1)/z^2"))
        (z + 4)/z**2
    """
    sympy = import_sympy()
    if isinstance(value, Polynomial):
        return _polynomial(sympy, value)
    if isinstance(value, RationalFunction):
        return _polynomial(sympy, value.numerator) / _polynomial(sympy, value.denominator)
    if isinstance(value, OrePolynomial):
        return to_sympy(value.coefficients)
    if isinstance(value, Matrix):
        return sympy.Matrix(*value.shape, [to_sympy(entry) for row in value for entry in row])
    if isinstance(value, Word | list | tuple):
        erased = value.erasures if isinstance(value, Word) else ()
        symbols = [sympy.nan if j in erased else to_sympy(f) for j, f in enumerate(value)]
        return sympy.Matrix(1, len(symbols), symbols)
    if isinstance(value, int):
        return sympy.Integer(value)
    raise InvalidInput(f"expected an element, a word or a matrix, not {type(value).__name__}")


def from_sympy(field: RationalFunctionField, value: Any) -> RationalFunction | Word | Matrix:
    """Return an expression as an element, a list, row or column as a `Word`, and else a `Matrix`.

    Examples:
        >>> import sympy
        >>> z = sympy.Symbol("z")
        >>> from_sympy(RationalFunctionField(5), sympy.Matrix([[z / 2, -1]]))
        (3*z, 4)
    """
    sympy = import_sympy()
    if isinstance(value, sympy.MatrixBase):
        if 1 in value.shape:
            return _word(sympy, field, list(value))
        return Matrix(field, value.tolist(), value.cols)
    if isinstance(value, list | tuple | sympy.Tuple):
        return _word(sympy, field, list(value))
    return field(value)


def _polynomial(sympy: Any, polynomial: Polynomial) -> Any:
    z = sympy.Symbol("z")
    coefficients = polynomial.coefficients
    scalars = {c: _scalar(sympy, polynomial.base, c) for c in set(coefficients)}
    return sympy.Add(*[scalars[c] * z**exponent for exponent, c in enumerate(coefficients) if c])


def _scalar(sympy: Any, base: FiniteField, scalar: int) -> Any:
    a = sympy.Symbol("a")
    return sympy.Add(*[digit * a**k for k, digit in enumerate(base.digits(scalar))])


def _word(sympy: Any, field: RationalFunctionField, entries: Sequence[Any]) -> Word:
    erasures = [j for j, entry in enumerate(entries) if entry is sympy.nan]
    symbols = [0 if entry is sympy.nan else entry for entry in entries]
    return Word(field, symbols, erasures)
