"""Elements, words and matrices to and from SymPy, which is imported on first use.

On SymPy's side a value is an ordinary expression in the symbols z and a with integer
coefficients, to be read modulo p and modulo the field's modulus.
"""

from __future__ import annotations

from collections.abc import Sequence
from types import ModuleType
from typing import Any

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_NESTING, MAX_TEXT_LENGTH
from dcc_core.notation.parse import parse_element


def import_sympy() -> ModuleType:
    try:
        import sympy
    except ImportError as error:
        raise ImportError("this needs SymPy; install it with: pip install sympy") from error
    module: ModuleType = sympy
    return module


def to_sympy(value: object) -> Any:
    """An expression for an element, a one-row Matrix for a word, a Matrix for a matrix.

    An operator gives its coefficients as a word, since SymPy's x would commute with z.
    An erased symbol becomes `nan`.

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
    """An element for an expression; a Word for a list, row or column; else a Matrix.

    >>> import sympy
    >>> z = sympy.Symbol("z")
    >>> from_sympy(RationalFunctionField(5), sympy.Matrix([[z / 2, -1]]))
    (3*z, 4)
    """
    sympy = import_sympy()
    if isinstance(value, sympy.MatrixBase):
        if 1 in value.shape:
            return _word(sympy, field, list(value))
        rows = [[_element(sympy, field, entry) for entry in row] for row in value.tolist()]
        return Matrix(field, rows, value.cols)
    if isinstance(value, list | tuple | sympy.Tuple):
        return _word(sympy, field, list(value))
    return _element(sympy, field, value)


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
    symbols = [0 if entry is sympy.nan else _element(sympy, field, entry) for entry in entries]
    return Word(field, symbols, erasures)


def _element(sympy: Any, field: RationalFunctionField, value: Any) -> RationalFunction:
    if isinstance(value, sympy.Poly):
        characteristic = value.domain.characteristic() if value.domain.is_FiniteField else field.p
        if characteristic != field.p:
            raise InvalidInput(f"the polynomial is over GF({characteristic}), not GF({field.p})")
        value = value.as_expr()
    if not isinstance(value, sympy.Basic):
        return field(value)
    # Going through the parser gives SymPy's expressions the same limits as text.
    text = _spell(value, field.p, 0)
    try:
        return parse_element(field, text)
    except InvalidInput as error:
        cause = str(error).rpartition(" (at ")[0] or str(error)
        raise type(error)(f"in the SymPy expression, {cause}") from None


def _spell(node: Any, p: int, depth: int) -> str:
    if depth > MAX_NESTING:
        raise InvalidInput(f"the SymPy expression nests past the limit of {MAX_NESTING} levels")
    if node.is_Integer:
        return str(node.p % p)
    if node.is_Rational:
        return f"({node.p % p}/{node.q % p})"
    if node.is_Symbol and node.name in ("z", "a"):
        return str(node.name)
    if node.is_Pow and node.exp.is_Integer:
        exponent = max(-(10**19), min(node.exp.p, 10**19))
        base = _spell(node.base, p, depth + 1)
        return (
            f"({base})^{exponent}" if node.base.is_Pow or node.base.is_Mul else f"{base}^{exponent}"
        )
    if node.is_Add or node.is_Mul:
        parts, length = [], 0
        for argument in node.args:
            parts.append(_spell(argument, p, depth + 1))
            if (length := length + len(parts[-1])) > MAX_TEXT_LENGTH:
                raise InvalidInput("the SymPy expression is past the limit on the length of input")
        return f"({'+'.join(parts)})" if node.is_Add else "*".join(parts)
    raise InvalidInput(
        f"{str(node)[:40]} is not a rational function of z with integer coefficients"
    )
