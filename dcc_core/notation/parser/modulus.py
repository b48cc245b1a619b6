"""Reading the polynomial that defines an extension field, before that field exists."""

import re

from dcc_core.limits import MAX_FIELD_ORDER
from dcc_core.notation.layout import statement, unwrap
from dcc_core.notation.parser.dialects import strip_residues
from dcc_core.notation.parser.scanner import Scanner, residue
from dcc_core.notation.source import Source

_MAX_DEGREE = MAX_FIELD_ORDER.bit_length() - 1
_INTEGER = re.compile(r"0[xX][0-9a-fA-F]{1,8}|0[bB][01]{1,32}|0[oO][0-7]{1,12}|[1-9][0-9]{0,9}")
_LIST = re.compile(r"[\[(]? *+[0-9]{1,3}+(?:(?: *+,| ) *+[0-9]{1,3}+){2,32} *+[\])]?")


def parse_modulus_numbers(text: str) -> int | list[int] | None:
    """Return a modulus that is typed as one integer, such as 0x11B, or as a list; else None."""
    if _INTEGER.fullmatch(text := text.strip()):
        return int(text, 0)
    return list(map(int, re.findall("[0-9]+", text))) if _LIST.fullmatch(text) else None


def parse_modulus(p: int, text: str) -> list[int]:
    """Return the coefficients, lowest first, of a sum of monomials over GF(p) in a, x or z."""
    source = Source(text)
    strip_residues(source, p)
    span = unwrap(source, statement(source))
    if span.start == span.end:
        raise source.refuse("the modulus is empty", 0)
    tokens = Scanner(source, span)
    coefficients = [0] * (_MAX_DEGREE + 1)
    letters: set[str] = set()
    while True:
        coefficient, exponent = _monomial(tokens, p, letters)
        coefficients[exponent] = (coefficients[exponent] + coefficient) % p
        if tokens.kind == "end":
            break
        if tokens.kind != "sign":
            raise tokens.unexpected("+ or -, as in a^2 + a + 1")
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return coefficients


def _monomial(tokens: Scanner, p: int, letters: set[str]) -> tuple[int, int]:
    """Read one term, and return its coefficient and exponent. Its variable goes into `letters`."""
    coefficient = -1 if tokens.take_signs() else 1
    if tokens.kind == "number":
        coefficient *= residue(tokens.take(), p)
        if tokens.kind == "times":
            tokens.take()
        elif tokens.kind != "variable":
            return coefficient, 0
    start = tokens.start
    if tokens.kind != "variable":
        shown = "nothing" if tokens.kind == "end" else tokens.source.quote(start, tokens.end)
        raise tokens.refuse(f"expected a term such as 2*a^3, not {shown}")
    letters.add(tokens.take().lower())
    if len(letters) > 1:
        raise tokens.source.refuse("the modulus has two variables; write it in a", start)
    exponent = tokens.exponent() if tokens.kind in ("power", "superscript") else 1
    if not 0 <= exponent <= _MAX_DEGREE:
        cause = f"the exponent {exponent} is outside the limits of 0 to {_MAX_DEGREE}"
        raise tokens.source.refuse(cause, start, tokens.previous_end)
    return coefficient, exponent
