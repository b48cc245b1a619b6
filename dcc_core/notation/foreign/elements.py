"""Single values of any library as elements of GF(q)(z), as scalars, or as a modulus."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any, TypeVar, cast

from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign import sage_values, sympy_values
from dcc_core.notation.foreign.lists import described, is_list, read_list, shape_of
from dcc_core.notation.notes import add_note
from dcc_core.notation.parser.modulus import parse_modulus, parse_modulus_numbers
from dcc_core.notation.parser.parse import parse_element
from dcc_core.notation.protocols import Element, Field, Scalars
from dcc_core.notation.roles import ELEMENT, Role, note_lone_integer
from dcc_core.notation.style import TEXT

T = TypeVar("T")

# Single precision holds every whole number below this, so such a float was not rounded.
_EXACT_FLOATS = 2**24


def read_element(field: Field[T], value: Any, role: Role = ELEMENT) -> T:
    """Return text, an integer, or a scalar, polynomial or fraction of a library as an element."""
    base = field.base
    if isinstance(value, str):
        return parse_element(field, value, role=role)
    if not isinstance(value, int) and not shape_of(value):
        if _is_galois(getattr(value, "coeffs", None)):
            return field.polynomial(value.coeffs[::-1])
        if _is_galois(value):
            return field.polynomial([value])
        if sage_values.is_element(value) and not isinstance(value, Integral):
            return cast(T, sage_values.read_element(field, value))
        if sympy_values.is_element(value):
            return sympy_values.read_element(field, value, role)
        if _is_komm(value):
            return cast(T, _read_komm(field, value))
    if (number := _integer(base, value)) is None:
        raise InvalidInput(
            f"expected an element of {field}, an integer or text, not {described(value)}"
        )
    if not 0 <= number < base.p:
        note_lone_integer(base, number, role)
    return field.polynomial([number % base.p])


def read_scalars(base: Scalars, coefficients: Iterable[int]) -> list[int]:
    """Return a list or array as scalars: integers below q, whose base-p digits multiply 1, a, ...

    Over a prime field, any integer is reduced modulo p.
    """
    scalars: list[Any]
    if type(coefficients) is list:
        scalars = coefficients
    elif len(shape_of(coefficients)) == 1 and hasattr(coefficients, "tolist"):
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


def read_modulus(p: int, value: Any, default: tuple[int, ...] | None = None) -> list[int]:
    """Return the coefficients, lowest first, of the polynomial that defines an extension field.

    Args:
        p: The characteristic.
        value: Text, a galois Poly, a list of coefficients from the lowest power, or an integer
            whose base-p digits are the coefficients, such as 0x11B.
        default: The field's default modulus. A list that is this one reversed gets a note.
    """
    if isinstance(value, str):
        value = parse_modulus_numbers(value) or value
    if isinstance(value, str):
        return parse_modulus(p, value)
    if isinstance(value, Integral) and not isinstance(value, bool) and 0 <= int(value) < p**40:
        return [int(value) // p**i % p for i in range(40) if p**i <= int(value)]
    if _is_galois(getattr(value, "coeffs", None)) and value.field.order == p:
        return [int(c) for c in value.coeffs.tolist()[::-1]]
    if sage_values.is_element(value) and hasattr(value, "degree"):
        return [_coefficient(p, c) for c in value.list()]
    # galois lists coefficients from the highest power, so an array of its own has two readings.
    terms = read_list(value, "modulus") if is_list(value) and not _is_galois(value) else [None]
    if not all(isinstance(c, Integral) or sage_values.is_element(c) for c in terms):
        raise InvalidInput(
            f"modulus must be text, an integer or a list of integers modulo {p}, lowest power first"
        )
    coefficients = [_coefficient(p, c) for c in terms]
    # A tuple is the form in which a field keeps its modulus, and hands it to its copies.
    is_typed = not isinstance(value, tuple)
    if is_typed and default and coefficients[::-1] == list(default) != coefficients:
        add_note(
            f"the modulus is read from its lowest power, as {TEXT.in_a(coefficients)}. Reversed, "
            f"as galois lists coefficients, it is the default modulus {TEXT.in_a(default)}"
        )
    return coefficients


def _coefficient(p: int, value: Any) -> int:
    if not isinstance(value, Integral) and getattr(value.parent(), "order", int)() != p:
        raise InvalidInput(f"modulus must have its coefficients in GF({p})")
    return int(value) % p


def is_erased(symbol: object) -> bool:
    """Return whether it is None, "?", a masked NumPy entry, or the nan that `to_sympy` writes."""
    if isinstance(symbol, str):
        return symbol.strip() == "?"
    return symbol is None or type(symbol).__name__ in ("MaskedConstant", "NaN")


def is_single_element(value: object) -> bool:
    """Return whether it is one polynomial or fraction of SymPy, SageMath, galois or komm."""
    if is_list(value):
        return False
    is_poly = _is_galois(getattr(value, "coeffs", None)) or _is_komm(value)
    return is_poly or sympy_values.is_element(value) or sage_values.is_element(value)


def _scalar(base: Scalars, value: object) -> int:
    if sage_values.is_element(value) and not isinstance(value, Integral):
        return sage_values.read_scalar(base, value)
    _require_same_field(base, value)
    if (number := _integer(base, value)) is None:
        raise InvalidInput(f"the coefficients must be integers, not {described(value)}")
    return number


def _integer(base: Scalars, value: Any) -> int | None:
    """Return an integer, a boolean, a whole float or a residue modulo p as an int, or else None."""
    if isinstance(value, int):
        return int(value)
    if shape_of(value) or is_erased(value):
        return None
    if getattr(getattr(value, "dtype", None), "kind", None) in ("b", "f"):
        value = value.item()
    if isinstance(value, float):
        return int(value) if abs(value) < _EXACT_FLOATS and value.is_integer() else None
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


def _is_komm(value: object) -> bool:
    return type(value).__name__ in ("BinaryPolynomial", "BinaryPolynomialFraction")


def _read_komm(field: Field[Element], value: Any) -> Element:
    """Return a binary polynomial or fraction of komm, in which bit i multiplies z^i."""
    if field.base.p != 2:
        raise InvalidInput(f"komm's polynomials are over GF(2), but the field is {field.base}")
    if hasattr(value, "denominator"):
        return _read_komm(field, value.numerator) / _read_komm(field, value.denominator)
    return field.polynomial([int(bit) for bit in reversed(f"{int(value):b}")])


def _is_galois(value: object) -> bool:
    return hasattr(type(value), "irreducible_poly")


def _require_same_field(base: Scalars, value: object) -> None:
    """Refuse a galois value unless it is in GF(p), or in GF(q) with our modulus.

    In those two cases galois numbers the scalars as we do.
    """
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
