"""Reading elements, operators and words as people type or paste them."""

import re
from typing import TypeVar, cast

from dcc_core.errors import InvalidInput
from dcc_core.notation import layout
from dcc_core.notation.notes import add_note, notes_to
from dcc_core.notation.parser.arithmetic import Deferred
from dcc_core.notation.parser.text_reader import LIST_BRACKETS, TextReader
from dcc_core.notation.phrases import counted
from dcc_core.notation.protocols import Element, Field, Ring
from dcc_core.notation.roles import ELEMENT, WORD, Role
from dcc_core.notation.source import Span
from dcc_core.notation.tables import faults
from dcc_core.notation.tables.table import Table, find_table

T = TypeVar("T")

_X = re.compile(r"(?<![b-wyB-WY])[xX](?![b-wyB-WY])")


def parse_element(field: Field[T], text: str, role: Role = ELEMENT) -> T:
    """Return the element that one expression in z denotes."""
    reader = TextReader(field, text, role)
    element = reader.element(reader.statement())
    reader.arithmetic.settle()
    return cast(T, element.value)


def parse_operator(ring: Ring[T], text: str) -> T:
    """Return a polynomial in x, multiplied out by the ring's rule for x*z."""
    reader = TextReader(ring.field, text, ELEMENT)
    reader.arithmetic.ring = ring
    reader.arithmetic.written_fractions = ring.twist.order + 1
    coefficients = reader.coefficients(reader.statement(), "operator")
    reader.arithmetic.settle()
    return ring([coefficient.value for coefficient in coefficients])


def parse_word(field: Field[T], text: str, length: int, role: Role = WORD) -> list[T | None]:
    """Return the `length` symbols of a list, a table or a polynomial in x. None is an erasure."""
    reader = TextReader(field, text, role, LIST_BRACKETS)
    reader.arithmetic.max_order = length - 1
    reader.arithmetic.written_fractions = length
    try:
        return _read_forms(reader, length)
    except InvalidInput as error:
        refusal = error
    if "≡" not in reader.source.text:
        _refuse_true_fault(reader, length)
    raise refusal


def parse_list(field: Field[T], text: str) -> list[T]:
    """Return any number of elements, written between commas, semicolons, tabs or line ends."""
    reader = TextReader(field, text, ELEMENT, LIST_BRACKETS)
    source = reader.source
    span = layout.unwrap(source, reader.statement())
    if span.start == span.end:
        return []
    source.symbols = layout.split_at_commas(source, span) or layout.split_at_breaks(source, span)
    reader.arithmetic.written_fractions = min(len(source.symbols), field.base.p)
    elements = [reader.element(layout.unwrap(source, entry)) for entry in source.symbols]
    reader.arithmetic.settle()
    return [element.value for element in elements]


def _read_forms(reader: TextReader, length: int) -> list[Element | None]:
    source, role = reader.source, reader.role
    # A block is a line of a table that has been taken apart already.
    table = Table(Span(0, len(source.text))) if role.noun == "block" else find_table(source, length)
    start, end = reader.statement(table.body)
    # A paper may give both forms, as in "(1, z) ≡ 1 + z x".
    sign = source.text.find("≡", start, end)
    spans = [Span(start, end)] if sign < 0 else [Span(start, sign), Span(sign + 1, end)]
    with notes_to():
        readings = [_read_word(reader, table, source.trim(*span), length) for span in spans]
    reader.arithmetic.settle()
    words = [[symbol.value if symbol else None for symbol in reading] for reading in readings]
    if words[0] != words[-1]:
        raise source.refuse(f"the two forms of the {role.noun} differ", sign)
    return words[0]


def _read_word(reader: TextReader, table: Table, whole: Span, length: int) -> list[Deferred | None]:
    source, noun = reader.source, reader.role.noun
    source.symbols = []
    span = layout.unwrap(source, whole)
    if span.start == span.end:
        cause = f"the {noun} is empty; it needs {counted(length, 'symbol')}"
        raise source.refuse(cause, whole.start)
    entries = table.symbols or layout.split_at_commas(source, span)
    if entries is None:
        if _X.search(source.text, *span):
            coefficients = reader.coefficients(span, "position", length)
            _note_column_in_x(reader, span, length)
            return [*coefficients]
        entries = [span] if length == 1 else layout.split_at_blanks(source, span, length)
        # A bare constant term: the message 1, or the word 0. Any other lone symbol is more
        # likely a word cut short.
        is_constant = noun == "message" or source.text[span.start : span.end] == "0"
        is_bare = entries == [whole] and not table.has_title
        if is_bare and is_constant and not layout.is_erasure(source, whole):
            return [*reader.coefficients(span, "position", length)]
    source.symbols = entries
    if len(entries) != length:
        _refuse_length(reader, entries, length)
    return [reader.symbol(entry) for entry in entries]


def _note_column_in_x(reader: TextReader, span: Span, length: int) -> None:
    """Add a note if a polynomial in x could also be a row or column with an x typed for z."""
    source = reader.source
    piece = source.text[span.start : span.end]
    has_cells = ("\n" in piece or "\t" in piece) and "\\" not in source.original
    if has_cells and len(faults.cells_with_blanks(source, length)) > 1:
        add_note("the cells are read as one polynomial in x; if each is a symbol, write z for x")


def _refuse_true_fault(reader: TextReader, length: int) -> None:
    """Raise a better refusal, if a blank cell, an x typed for z or a header explains the first."""
    source = reader.source
    source.symbols = faults.cells_with_blanks(source, length)
    for cell in source.symbols:
        if not source.text[cell.start : cell.end].strip() or _X.search(source.text, *cell):
            reader.symbol(cell)
    source.symbols = []
    if header := faults.numbered_header(source, length):
        symbols = counted(length, "symbol")
        cause = f"the {reader.role.noun} has more than {symbols}; if its first line is "
        raise source.refuse(f"{cause}a header that numbers the columns, remove it", *header)


def _refuse_length(reader: TextReader, entries: list[Span], length: int) -> None:
    source = reader.source
    # A heading or a stray separator explains a wrong count better than the count does.
    for entry in entries[: length + 1]:
        if source.text[entry.start : entry.end].strip() == "":
            reader.symbol(entry)
    if entries[0].end - entries[0].start < 200 and source.text[entries[0].start].isalpha():
        reader.symbol(entries[0])
    source.symbols = []
    if faults.has_full_rows(source, length):
        cause = f"the {reader.role.noun} has several rows; if they are a sequence in time, start "
        raise source.refuse(f"{cause}each with its time, as in t = 0:", entries[-1].start)
    marked = source.trim(entries[min(length, len(entries) - 1)].start, entries[-1].end)
    symbols = counted(len(entries), "symbol")
    cause = f"the {reader.role.noun} has {symbols}, but this code needs {length}"
    raise source.refuse(cause, *marked)
