"""SymPy's expressions and polynomials as elements of GF(q)(z)."""

from typing import Any, TypeVar

from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_NESTING, MAX_TEXT_LENGTH
from dcc_core.notation.parser.parse import parse_element
from dcc_core.notation.protocols import Field, Scalars
from dcc_core.notation.roles import Role

T = TypeVar("T")


def is_element(value: object) -> bool:
    """Return whether `value` is a SymPy expression, or converts to one. A matrix is not."""
    is_sympy = hasattr(value, "as_expr") or hasattr(value, "free_symbols")
    return is_sympy and not getattr(value, "is_Matrix", False)


def read_element(field: Field[T], value: Any, role: Role) -> T:
    """Return an expression, a Poly, or an element of `sympy.polys` as an element of `field`."""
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
        return parse_element(field, text, role=role)
    except InvalidInput as error:
        cause = str(error).rpartition(" (at ")[0] or str(error)
        raise type(error)(f"in the SymPy expression, {cause}") from None


def _spell(node: Any, base: Scalars, depth: int) -> str:
    """Write an expression as text for our parser, with its large integers reduced modulo p."""
    if depth > MAX_NESTING:
        raise InvalidInput(f"the SymPy expression nests past the limit of {MAX_NESTING} levels")
    p = base.p
    if node.is_Integer:
        # An integer that is the whole value stays as it is, so that it can get a note.
        is_kept = 0 <= node.p < base.q or (depth == 0 and abs(node.p) < 10**15)
        return str(node.p if is_kept else node.p % p)
    if node.is_Rational:
        return f"({node.p % p}/{node.q % p})"
    if node.is_Symbol and node.name in ("z", "a", "D"):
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
