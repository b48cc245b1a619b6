"""A word or a message, from whatever a caller holds."""

from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word, read_symbol
from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign import is_erased, is_list, read_list
from dcc_core.notation.notes import notes_to
from dcc_core.notation.parser.parse import parse_word


def read_word(field: RationalFunctionField, value: object, length: int, noun: str) -> Word:
    if isinstance(value, Word) and value.field is field and len(value) == length:
        return value
    if isinstance(value, (list, tuple)) and [*map(type, value)] == [RationalFunction] * length:
        return Word(field, value)
    if isinstance(value, str):
        value = parse_word(field, value, length, noun)
    if isinstance(value, bytes) or not is_list(value):
        raise InvalidInput(f"a {noun} is text or a list of symbols, not {type(value).__name__}")
    symbols = read_list(value, f"a {noun}")
    if symbols and isinstance(symbols[0], list | tuple):
        shape = len(symbols), len(symbols[0])
        raise InvalidInput(f"a {noun} is one list of symbols, not a table of shape {shape}")
    if len(symbols) != length:
        raise InvalidInput(f"a {noun} of this code has {length} symbols, not {len(symbols)}")
    erasures = set(value.erasures if isinstance(value, Word) else ())
    with notes_to():
        for j, symbol in enumerate(symbols):
            if type(symbol) is RationalFunction:
                continue
            if is_erased(symbol):
                symbols[j] = field.zero
                erasures.add(j)
                continue
            try:
                symbols[j] = read_symbol(field, symbol)
            except InvalidInput as error:
                error.args = (f"symbol {j} of the {noun}: {error}",)
                raise
    return Word(field, symbols, erasures)
