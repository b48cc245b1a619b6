"""SageMath's scalars, polynomials and fractions as elements of GF(q)(z)."""

from typing import Any

from dcc_core.errors import InvalidInput
from dcc_core.notation.parser.parse import parse_element
from dcc_core.notation.protocols import Element, Field, Scalars
from dcc_core.notation.roles import MAX_SYMBOL_DEGREE
from dcc_core.notation.style import TEXT


def is_element(value: object) -> bool:
    """Return whether `value` belongs to a SageMath ring, field or module."""
    return _is_a(value, "Element")


def is_vector(value: object) -> bool:
    """Return whether `value` is a SageMath vector, which does not always declare an iterator."""
    return _is_a(value, "FreeModuleElement")


def is_symbol(value: Any) -> bool:
    """Return whether `value` is a scalar, or a polynomial in z or D.

    Python can iterate over their coefficients, which must not pass for the symbols of a word.
    """
    if not is_element(value):
        return False
    if _is_a(value, "Polynomial") or _is_a(value, "LaurentPolynomial"):
        return str(value.parent().variable_names()[0]) in ("z", "D")
    return _is_a(value, "FiniteRingElement")


def read_element(field: Field[Element], value: Any) -> Element:
    """Return a SageMath value as an element. A polynomial's variable is z, whatever its name."""
    base = field.base
    _require_characteristic(base, value)
    if _is_a(value, "FiniteRingElement") or _is_a(value, "Rational"):
        return field.polynomial([read_scalar(base, value)])
    if _is_a(value, "Polynomial"):
        if value.degree() > MAX_SYMBOL_DEGREE:
            raise InvalidInput(f"the degree is past the limit of {MAX_SYMBOL_DEGREE:,}")
        return field.polynomial([read_scalar(base, c) for c in value.list()])
    if _is_a(value, "LaurentPolynomial_univariate"):
        value = value.parent().fraction_field()(value)
    if _is_a(value, "FunctionFieldElement_rational"):
        value = value.element()
    if _is_a(value, "FractionFieldElement") or _is_a(value, "FpTElement"):
        return read_element(field, value.numerator()) / read_element(field, value.denominator())
    # What is left, such as a symbolic expression, has only its printed form to go by.
    try:
        return parse_element(field, str(value))
    except InvalidInput as error:
        raise type(error)(f"in the SageMath value {value!s:.40}: {error}") from None


def read_scalar(base: Scalars, value: Any) -> int:
    """Return an integer, a rational or an element of GF(p) or GF(q) as a scalar."""
    _require_characteristic(base, value)
    if _is_a(value, "Integer") or _is_a(value, "IntegerMod_abstract"):
        return int(value) % base.p
    if _is_a(value, "Rational"):
        inverse = base.inverse(int(value.denominator()) % base.p)
        return int(value.numerator()) * inverse % base.p
    if not _is_a(value, "FiniteRingElement"):
        raise InvalidInput(f"expected a value in {base}, not one in {value.parent()!s:.100}")
    theirs = value.parent()
    if theirs.order() not in (base.p, base.q):
        raise InvalidInput(
            f"expected a value in {base}, not one in SageMath's GF({theirs.order()})"
        )
    modulus = tuple(map(int, theirs.modulus().list()))
    if theirs.degree() > 1 and modulus != base.modulus:
        raise InvalidInput(
            f"SageMath's GF({base.q}) has the modulus {TEXT.in_a(modulus)}, and this field has "
            f"{TEXT.in_a(base.modulus or ())}; give both the same modulus"
        )
    return sum(int(digit) * int(base.p**i) for i, digit in enumerate(value.polynomial().list()))


def _require_characteristic(base: Scalars, value: Any) -> None:
    theirs = getattr(value.parent(), "characteristic", lambda: 0)()
    if theirs not in (0, base.p):
        raise InvalidInput(
            f"the SageMath value has characteristic {theirs}, but the field has "
            f"characteristic {base.p}"
        )


def _is_a(value: object, name: str) -> bool:
    """Stand in for `isinstance` with the SageMath class of this name."""
    classes = type(value).__mro__
    return any(each.__name__ == name and each.__module__.startswith("sage.") for each in classes)
