"""Values of other libraries as elements, scalars and lists. None of those libraries is imported."""

from collections.abc import Iterable, Mapping, Set
from itertools import product
from numbers import Integral
from typing import Any, TypeVar

from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_NESTING, MAX_TEXT_LENGTH
from dcc_core.notation.parser.dialects import note_numbered_scalar
from dcc_core.notation.parser.modulus import parse_modulus
from dcc_core.notation.parser.parse import parse_element
from dcc_core.notation.protocols import Field, Scalars
from dcc_core.notation.style import TEXT

T = TypeVar("T")


def read_element(field: Field[T], value: Any, as_symbol: bool = False) -> T:
    """In a symbol of a word, an integer that may have been meant as a scalar gets a note."""
    base = field.base
    if isinstance(value, str):
        return parse_element(field, value, as_symbol=as_symbol)
    if not isinstance(value, int):
        if hasattr(value, "as_expr") or (hasattr(value, "free_symbols") and not _shape(value)):
            return _read_sympy(field, value, as_symbol)
        if _is_galois(getattr(value, "coeffs", None)):
            return field.polynomial(value.coeffs[::-1])
        if _is_galois(value) and not value.shape:
            return field.polynomial([value])
    if (number := _integer(base, value)) is None:
        raise InvalidInput(
            f"expected an element of {field}, an integer or text, not {_described(value)}"
        )
    if as_symbol:
        note_numbered_scalar(base, number)
    return field.polynomial([number % base.p])


def read_scalars(base: Scalars, coefficients: Iterable[int]) -> list[int]:
    scalars: list[Any]
    if type(coefficients) is list:
        scalars = coefficients
    elif len(_shape(coefficients)) == 1 and hasattr(coefficients, "tolist"):
        _require_same_field(base, coefficients)
        scalars = coefficients.tolist()
    else:
        scalars = read_list(coefficients, "the coefficients of a polynomial")
    if not {int}.issuperset(map(type, scalars)):
        scalars = [_scalar(base, c) for c in scalars]
    if scalars and not 0 <= min(scalars) <= max(scalars) < base.q:
        if base.m > 1:
            raise InvalidInput(f"the scalars of {base} are numbered from 0 to {base.q - 1}")
        return [c % base.p for c in scalars]
    return scalars


def read_modulus(p: int, value: Any) -> list[int]:
    """The coefficients, lowest first, of text, a list of integers or a galois Poly."""
    if isinstance(value, str):
        return parse_modulus(p, value)
    if _is_galois(getattr(value, "coeffs", None)) and value.field.order == p:
        value = value.coeffs.tolist()[::-1]
    # galois lists coefficients from the highest power, so an array of its own has two readings.
    if is_list(value) and not _is_galois(value):
        terms = read_list(value, "modulus")
        if all(isinstance(c, Integral) for c in terms):
            return [int(c) for c in terms]
    raise InvalidInput(f"modulus must be text or a list of integers modulo {p}, lowest power first")


def is_list(value: object) -> bool:
    """Whether it holds values in order. Text, a NumPy scalar and a SymPy polynomial do not."""
    if isinstance(value, list | tuple) or _shape(value):
        return True
    unordered = isinstance(value, str | Set | Mapping) or hasattr(value, "shape")
    return isinstance(value, Iterable) and not unordered


def read_list(value: Any, name: str) -> list[Any]:
    """The entries of a sequence, or of an array or matrix with one row or one column."""
    if not is_list(value):
        raise InvalidInput(f"{name} must be a list, not {_described(value)}")
    if len(shape := _shape(value)) < 2:
        return list(value)
    if len(shape) - shape.count(1) > 1:
        raise InvalidInput(f"{name} must be one row or one column, not {_described(value)}")
    cells = getattr(value, "iat", value)  # a pandas table is indexed by labels otherwise
    return [cells[index] for index in product(*map(range, shape))]


def is_erased(symbol: object) -> bool:
    """None, "?", a masked entry of a NumPy array, or the nan that `to_sympy` writes."""
    if isinstance(symbol, str):
        return symbol.strip() == "?"
    return symbol is None or type(symbol).__name__ in ("MaskedConstant", "NaN")


def _shape(value: object) -> tuple[int, ...]:
    shape = getattr(value, "shape", ())
    return shape if isinstance(shape, tuple) else ()


def _described(value: object) -> str:
    shape = _shape(value)
    return f"an array of shape {shape}" if shape else type(value).__name__


def _scalar(base: Scalars, value: object) -> int:
    _require_same_field(base, value)
    if (number := _integer(base, value)) is None:
        raise InvalidInput(f"the coefficients must be integers, not {_described(value)}")
    return number


def _integer(base: Scalars, value: Any) -> int | None:
    """An integer of any library, or a residue of SymPy, FLINT or SageMath modulo p."""
    if isinstance(value, int):
        return int(value)
    if _shape(value):
        return None
    modulus = value.modulus() if callable(getattr(value, "modulus", None)) else None
    if isinstance(getattr(value, "mod", None), int):
        modulus = value.mod
    try:
        number: int = value.__index__() if modulus is None else int(value) % base.p
    except (AttributeError, TypeError):
        return None
    if modulus not in (None, base.p):
        raise InvalidInput(
            f"this is a residue modulo {modulus}, but the field has characteristic {base.p}"
        )
    return number


def _is_galois(value: object) -> bool:
    return hasattr(type(value), "irreducible_poly")


def _require_same_field(base: Scalars, value: object) -> None:
    """galois numbers scalars as we do, given the same modulus. Its GF(p) is a subfield of ours."""
    if not _is_galois(value):
        return
    theirs: Any = type(value)
    if theirs.order not in (base.p, base.q):
        raise InvalidInput(f"expected a value in {base}, not one in galois's GF({theirs.order})")
    modulus = tuple(theirs.irreducible_poly.coeffs.tolist()[::-1])
    if theirs.degree > 1 and modulus != base.modulus:
        raise InvalidInput(
            f"galois's GF({base.q}) has the modulus {TEXT.in_a(modulus)}, and this field has "
            f"{TEXT.in_a(base.modulus or ())}; give both the same modulus"
        )


def _read_sympy(field: Field[T], value: Any, as_symbol: bool) -> T:
    """An expression, a Poly, or an element of a ring or field of `sympy.polys`."""
    base = field.base
    domain = value.parent() if hasattr(value, "parent") else getattr(value, "domain", None)
    while getattr(domain, "is_Composite", False):
        domain = domain.domain  # type: ignore[union-attr]
    if domain is not None and domain.is_FiniteField and domain.characteristic() != base.p:
        raise InvalidInput(
            f"the SymPy value is over GF({domain.characteristic()}), not GF({base.p})"
        )
    # Going through the parser gives SymPy's expressions the same limits as text.
    text = _spell(value.as_expr() if hasattr(value, "as_expr") else value, base, 0)
    try:
        return parse_element(field, text, as_symbol=as_symbol)
    except InvalidInput as error:
        cause = str(error).rpartition(" (at ")[0] or str(error)
        raise type(error)(f"in the SymPy expression, {cause}") from None


def _spell(node: Any, base: Scalars, depth: int) -> str:
    if depth > MAX_NESTING:
        raise InvalidInput(f"the SymPy expression nests past the limit of {MAX_NESTING} levels")
    p = base.p
    if node.is_Integer:
        return str(node.p if 0 <= node.p < base.q else node.p % p)
    if node.is_Rational:
        return f"({node.p % p}/{node.q % p})"
    if node.is_Symbol and node.name in ("z", "a"):
        return str(node.name)
    if node.is_Pow and node.exp.is_Integer:
        exponent = max(-(10**19), min(node.exp.p, 10**19))
        root = _spell(node.base, base, depth + 1)
        return (
            f"({root})^{exponent}" if node.base.is_Pow or node.base.is_Mul else f"{root}^{exponent}"
        )
    if node.is_Add or node.is_Mul:
        parts, length = [], 0
        for argument in node.args:
            parts.append(_spell(argument, base, depth + 1))
            if (length := length + len(parts[-1])) > MAX_TEXT_LENGTH:
                raise InvalidInput("the SymPy expression is past the limit on the length of input")
        return f"({'+'.join(parts)})" if node.is_Add else "*".join(parts)
    raise InvalidInput(
        f"{str(node)[:40]} is not a rational function of z with integer coefficients"
    )
