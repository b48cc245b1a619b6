"""Reading a word or a message from whatever a caller holds."""

from dataclasses import replace

from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word, read_symbol
from dcc_core.convolutional.time_sequence import (
    PartlyLostWord,
    TimeSequence,
    from_sequence,
    read_sequence,
)
from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign import is_erased, is_list, read_list
from dcc_core.notation.foreign.elements import is_single_element
from dcc_core.notation.notes import notes_to
from dcc_core.notation.parser.parse import parse_word
from dcc_core.notation.roles import MESSAGE, WORD, Role
from dcc_core.notation.ticks import starts_a_sequence

_LONGEST_SINGLE_ROW = 10_000


def read_word(
    field: RationalFunctionField, value: object, length: int, noun: str, takes_delay: bool = False
) -> Word:
    """Return `length` symbols from text, a list or an array.

    Args:
        field: The field of the symbols.
        value: What the caller gave.
        length: The number of symbols.
        noun: "word" or "message".
        takes_delay: Whether D may stand for z. Beside an Ore ring it could mean the derivation.
    """
    if isinstance(value, Word) and value.field is field and len(value) == length:
        return value
    if isinstance(value, PartlyLostWord):
        return PartlyLostWord(read_word(field, value.arrived, length, noun), value.lost)
    if isinstance(value, (list, tuple)) and [*map(type, value)] == [RationalFunction] * length:
        return Word(field, value)
    role = MESSAGE if noun == "message" else WORD
    if takes_delay:
        role = replace(role, takes_delay=True)
    if isinstance(value, TimeSequence):
        return from_sequence(field, length, value.blocks, value.start)
    if isinstance(value, bytes | bytearray | memoryview) and field.q >= 256:
        if len(data := bytes(value)) != length:
            raise InvalidInput(f"a {noun} of this code has {length} bytes, not {len(data)}")
        return Word(field, [field.polynomial([byte]) for byte in data])
    if isinstance(value, str):
        if starts_a_sequence(value) and not _is_one_word(field, value, length, role):
            return read_sequence(field, length, value)
        value = parse_word(field, value, length, role)
    elif length == 1 and (
        isinstance(value, RationalFunction | Polynomial) or is_single_element(value)
    ):
        value = [value]
    return _read_symbols(field, value, length, role)


def _is_one_word(field: RationalFunctionField, text: str, length: int, role: Role) -> bool:
    """Return whether a text with a header like a sequence's holds just one row or column."""
    if len(text) > _LONGEST_SINGLE_ROW:
        return False
    try:
        with notes_to(lambda note: None):
            parse_word(field, text, length, role)
    except InvalidInput:
        return False
    return True


def _read_symbols(field: RationalFunctionField, value: object, length: int, role: Role) -> Word:
    noun = role.noun
    if isinstance(value, bytes):
        raise InvalidInput(
            f"a {noun} can be bytes only if q is at least 256, and here q = {field.q}; "
            "give text or a list of symbols"
        )
    if not is_list(value):
        raise InvalidInput(f"a {noun} is text or a list of symbols, not {type(value).__name__}")
    symbols = read_list(value, f"a {noun}")
    if symbols and isinstance(symbols[0], list | tuple):
        shape = len(symbols), len(symbols[0])
        advice = "; for blocks in time, use from_sequence" * (noun == "word" and shape[1] == length)
        raise InvalidInput(f"a {noun} is one list of symbols, not a table of shape {shape}{advice}")
    if len(symbols) != length:
        raise InvalidInput(f"a {noun} of this code has {length} symbols, not {len(symbols)}")
    erasures = set(value.erasures if isinstance(value, Word) else ())
    symbol_role = replace(WORD, takes_delay=True) if role.takes_delay else WORD
    with notes_to():
        for j, symbol in enumerate(symbols):
            if type(symbol) is RationalFunction:
                continue
            if is_erased(symbol):
                symbols[j] = field.zero
                erasures.add(j)
                continue
            try:
                symbols[j] = read_symbol(field, symbol, symbol_role)
            except InvalidInput as error:
                error.args = (f"symbol {j} of the {noun}: {error}",)
                raise
    return Word(field, symbols, erasures)
