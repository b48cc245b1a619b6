"""What reading an element, a word and a matrix have in common: one text, and its expressions."""

import re

from dcc_core.notation import layout
from dcc_core.notation.loose_json import WHOLE_NUMBER
from dcc_core.notation.notes import add_note
from dcc_core.notation.parser import dialects
from dcc_core.notation.parser.arithmetic import Deferred
from dcc_core.notation.parser.expression import ExpressionReader, RoleOfX
from dcc_core.notation.parser.operators import OperatorArithmetic
from dcc_core.notation.printouts import DRAWN, find_drawing
from dcc_core.notation.protocols import Element, Field
from dcc_core.notation.roles import Role, note_lone_integer
from dcc_core.notation.source import Source, Span

# The brackets of Matrix([[...]]) do not count as nesting.
LIST_BRACKETS = 3

_LONG_TEXT = 50_000
_HIGH_POWER = re.compile(r"z(?:\^|\*\*)(?:[({](?=-?[0-9]++[)}]))?-?([1-9][0-9]{5,17})(?![0-9])")
_INTEGER = re.compile(r"-?[0-9]{1,4000}")
_SYMPY_POLY = re.compile(r"Poly\(")
_SYMPY_POLY_END = re.compile(
    r",\s*z,\s*(?:modulus=([0-9]{1,9})|domain='(?:ZZ|GF\((\d{1,9})\))')\)\Z"
)


class TextReader:
    """Reads the expressions at given places of one text, within one budget for arithmetic.

    The results are `Deferred`: they have their values once `arithmetic.settle()` has run.
    """

    def __init__(
        self, field: Field[Element], text: str, role: Role, outer_brackets: int = 0
    ) -> None:
        self.role = role
        self.source = source = Source(text, outer_brackets)
        if drawing := find_drawing(text):
            offset, is_certain = drawing
            if is_certain:
                raise source.refuse(f"this is {DRAWN}", offset)
            add_note(f"an indented number is read as a symbol, but may be an exponent {DRAWN}")
        dialects.read_alpha_as_a(source, field.base)
        dialects.join_gap_lines(source)
        dialects.strip_residues(source, field.base.p)
        if role.takes_delay:
            dialects.read_delay_as_z(source)
        self.arithmetic = OperatorArithmetic(field, source, role.max_degree)
        self.arithmetic.notes_integers = bool(role.advice) and field.base.m > 1

    def statement(self, within: Span | None = None) -> Span:
        """Return the span to read, without a label before it or punctuation after it."""
        span = layout.statement(self.source, within)
        # Reading up to a power that is past the limit can take seconds, so look for one first.
        if span.end - span.start >= _LONG_TEXT:
            for power in _HIGH_POWER.finditer(self.source.text, *span):
                self.arithmetic.place = power.span(1)
                self.arithmetic.require_degree(int(power[1]))
        return span

    def symbol(self, entry: Span) -> Deferred | None:
        """Read one entry of a list or cell of a table. An erased one is None."""
        source, role = self.source, self.role
        span = layout.unwrap(source, entry)
        if span.start == span.end:
            advice = "write 0, or ? for an erasure" if role.may_be_erased else "write 0"
            raise source.refuse(f"a symbol is empty; {advice}", *entry)
        if whole := WHOLE_NUMBER.fullmatch(source.text, *span):
            span = Span(*whole.span(1))  # a column of floats is saved as 3.0
        if not layout.is_erasure(source, span):
            return self.element(span)
        if not role.may_be_erased:
            raise source.refuse(f"a {role.noun} cannot have an erased symbol", *span)
        return None

    def element(self, span: Span) -> Deferred:
        """Read an expression without x."""
        return self.coefficients(span, "absent")[0]

    def coefficients(
        self, span: Span, role_of_x: RoleOfX, count: int | None = None
    ) -> list[Deferred]:
        """Read a polynomial in x, and return its coefficients from x^0 up: `count`, if given."""
        source, arithmetic = self.source, self.arithmetic
        if span.start == span.end:
            raise source.refuse("the expression is empty", span.start if source.symbols else 0)
        if integer := _INTEGER.fullmatch(source.text, *span):
            note_lone_integer(arithmetic.base, int(integer[0]), self.role, integer[0])
        value = ExpressionReader(arithmetic, self._inside_poly(span), role_of_x).read()
        arithmetic.place = span
        return arithmetic.coefficients_of(value, count)

    def _inside_poly(self, span: Span) -> Span:
        """Return the expression in SymPy's `Poly(z + 1, z, modulus=11)`, or else the span."""
        source, p = self.source, self.arithmetic.base.p
        opening = _SYMPY_POLY.match(source.text, *span)
        closing = opening and _SYMPY_POLY_END.search(source.text, *span)
        if not opening or not closing:
            return span
        if int(closing[1] or closing[2] or p) != p:
            raise source.refuse(f"this polynomial is not over GF({p})", *closing.span())
        return Span(opening.end(), closing.start())
