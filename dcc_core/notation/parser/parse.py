"""Reading elements, operators and words as people type or paste them."""

import re
from typing import TypeVar, cast

from dcc_core.limits import MAX_DEGREE
from dcc_core.notation import layout
from dcc_core.notation.loose_json import WHOLE_NUMBER
from dcc_core.notation.notes import notes_to
from dcc_core.notation.parser.arithmetic import Deferred
from dcc_core.notation.parser.dialects import join_gap_lines, strip_residues
from dcc_core.notation.parser.expression import ExpressionReader, RoleOfX
from dcc_core.notation.parser.operators import OperatorArithmetic
from dcc_core.notation.protocols import Field, Ring
from dcc_core.notation.source import Source, Span
from dcc_core.notation.tables.table import Table, find_table

T = TypeVar("T")

# Encoding raises the degree, and the codeword of the longest message must still read back.
MAX_SYMBOL_DEGREE = 2 * MAX_DEGREE

# The brackets of Matrix([[...]]) do not count as nesting.
_LIST_BRACKETS = 3
_X = re.compile(r"(?<![b-wyB-WY])[xX](?![b-wyB-WY])")
_LONG_TEXT = 50_000
_HIGH_POWER = re.compile(r"z(?:\^|\*\*)(?:[({](?=-?[0-9]++[)}]))?-?([1-9][0-9]{5,17})(?![0-9])")
_SYMPY_POLY = re.compile(r"Poly\(")
_SYMPY_POLY_END = re.compile(
    r",\s*z,\s*(?:modulus=([0-9]{1,9})|domain='(?:ZZ|GF\((\d{1,9})\))')\)\Z"
)


def parse_element(
    field: Field[T], text: str, max_degree: int = MAX_SYMBOL_DEGREE, as_symbol: bool = False
) -> T:
    arithmetic = _arithmetic(field, Source(text), max_degree, as_symbol)
    (element,) = _read(arithmetic, _statement(arithmetic), "absent")
    arithmetic.settle()
    return cast(T, element.value)


def parse_operator(ring: Ring[T], text: str) -> T:
    """A polynomial in x, multiplied out by the ring's rule for x*z."""
    arithmetic = _arithmetic(ring.field, Source(text), MAX_SYMBOL_DEGREE, as_symbol=False)
    arithmetic.ring = ring
    arithmetic.written_fractions = ring.twist.order + 1
    coefficients = _read(arithmetic, _statement(arithmetic), "operator")
    arithmetic.settle()
    return ring([coefficient.value for coefficient in coefficients])


def parse_word(field: Field[T], text: str, length: int, noun: str = "word") -> list[T | None]:
    """`length` symbols, from a list or a polynomial in x. An erased symbol is None."""
    source = Source(text, _LIST_BRACKETS)
    max_degree = MAX_DEGREE if noun == "message" else MAX_SYMBOL_DEGREE
    arithmetic = _arithmetic(field, source, max_degree, as_symbol=True)
    arithmetic.max_order = length - 1
    arithmetic.written_fractions = length
    # A block is a line of a table that has been taken apart already.
    table = Table(Span(0, len(text))) if noun == "block" else find_table(source, length)
    start, end = _statement(arithmetic, table.body)
    # A paper may give both forms, as in "(1, z) ≡ 1 + z x".
    sign = source.text.find("≡", start, end)
    spans = [Span(start, end)] if sign < 0 else [Span(start, sign), Span(sign + 1, end)]
    with notes_to():
        readings = [
            _read_word(arithmetic, table, source.trim(*span), length, noun) for span in spans
        ]
    arithmetic.settle()
    words = [[symbol.value if symbol else None for symbol in reading] for reading in readings]
    if words[0] != words[-1]:
        raise source.refuse(f"the two forms of the {noun} differ", sign)
    return words[0]


def parse_list(field: Field[T], text: str) -> list[T]:
    """Any number of elements, between commas, semicolons, tabs or line ends."""
    source = Source(text, _LIST_BRACKETS)
    arithmetic = _arithmetic(field, source, MAX_SYMBOL_DEGREE, as_symbol=False)
    span = layout.unwrap(source, _statement(arithmetic))
    if span.start == span.end:
        return []
    source.symbols = layout.split_at_commas(source, span) or layout.split_at_breaks(source, span)
    arithmetic.written_fractions = min(len(source.symbols), field.base.p)
    elements = [_read(arithmetic, layout.unwrap(source, s), "absent")[0] for s in source.symbols]
    arithmetic.settle()
    return [element.value for element in elements]


def _arithmetic(
    field: Field[T], source: Source, max_degree: int, as_symbol: bool
) -> OperatorArithmetic:
    join_gap_lines(source)
    strip_residues(source, field.base.p)
    arithmetic = OperatorArithmetic(field, source, max_degree)
    arithmetic.notes_integers = as_symbol and field.base.m > 1
    return arithmetic


def _statement(arithmetic: OperatorArithmetic, within: Span | None = None) -> Span:
    """The span to read. A long one is first searched for powers of z past the limit, since
    reading up to them can take seconds.
    """
    span = layout.statement(arithmetic.source, within)
    if span.end - span.start >= _LONG_TEXT:
        for power in _HIGH_POWER.finditer(arithmetic.source.text, *span):
            arithmetic.place = power.span(1)
            arithmetic.require_degree(int(power[1]))
    return span


def _read_word(
    arithmetic: OperatorArithmetic, table: Table, whole: Span, length: int, noun: str
) -> list[Deferred | None]:
    source = arithmetic.source
    source.symbols = []
    span = layout.unwrap(source, whole)
    if span.start == span.end:
        raise source.refuse(f"the {noun} is empty; it needs {_symbols(length)}", whole.start)
    entries = table.symbols or layout.split_at_commas(source, span)
    if entries is None:
        if _X.search(source.text, *span):
            return [*_read(arithmetic, span, "position", length)]
        entries = [span] if length == 1 else layout.split_at_blanks(source, span, length)
        # A bare constant term: the message 1, or the word 0. Any other lone symbol is more
        # likely a word cut short.
        is_constant = noun == "message" or source.text[span.start : span.end] == "0"
        is_bare = entries == [whole] and not table.has_title
        if is_bare and is_constant and not layout.is_erasure(source, whole):
            return [*_read(arithmetic, span, "position", length)]
    source.symbols = entries
    if len(entries) != length:
        _refuse_length(arithmetic, entries, length, noun)
    return [_read_symbol(arithmetic, entry, noun) for entry in entries]


def _refuse_length(
    arithmetic: OperatorArithmetic, entries: list[Span], length: int, noun: str
) -> None:
    source = arithmetic.source
    # A heading or a stray separator explains a wrong count better than the count does.
    for entry in entries[: length + 1]:
        if source.text[entry.start : entry.end].strip() == "":
            _read_symbol(arithmetic, entry, noun)
    if entries[0].end - entries[0].start < 200 and source.text[entries[0].start].isalpha():
        _read_symbol(arithmetic, entries[0], noun)
    source.symbols = []
    marked = source.trim(entries[min(length, len(entries) - 1)].start, entries[-1].end)
    cause = f"the {noun} has {_symbols(len(entries))}, but this code needs {length}"
    raise source.refuse(cause, *marked)


def _read_symbol(arithmetic: OperatorArithmetic, entry: Span, noun: str) -> Deferred | None:
    source = arithmetic.source
    span = layout.unwrap(source, entry)
    if span.start == span.end:
        advice = "write 0, or ? for an erasure" if noun != "message" else "write 0"
        raise source.refuse(f"a symbol is empty; {advice}", *entry)
    if whole := WHOLE_NUMBER.fullmatch(source.text, *span):
        span = Span(*whole.span(1))  # a column of floats is saved as 3.0
    if not layout.is_erasure(source, span):
        return _read(arithmetic, span, "absent")[0]
    if noun == "message":
        raise source.refuse("a message cannot have an erased symbol", *span)
    return None


def _read(
    arithmetic: OperatorArithmetic, span: Span, role_of_x: RoleOfX, count: int | None = None
) -> list[Deferred]:
    if span.start == span.end:
        raise arithmetic.source.refuse(
            "the expression is empty", span.start if arithmetic.source.symbols else 0
        )
    value = ExpressionReader(arithmetic, _inside_poly(arithmetic, span), role_of_x).read()
    arithmetic.place = span
    return arithmetic.coefficients_of(value, count)


def _inside_poly(arithmetic: OperatorArithmetic, span: Span) -> Span:
    """The expression in SymPy's `Poly(z + 1, z, modulus=11)`; any other span as it is."""
    source = arithmetic.source
    opening = _SYMPY_POLY.match(source.text, *span)
    closing = opening and _SYMPY_POLY_END.search(source.text, *span)
    if not opening or not closing:
        return span
    p = arithmetic.base.p
    if int(closing[1] or closing[2] or p) != p:
        raise source.refuse(f"this polynomial is not over GF({p})", *closing.span())
    return Span(opening.end(), closing.start())


def _symbols(count: int) -> str:
    return "1 symbol" if count == 1 else f"{count} symbols"
