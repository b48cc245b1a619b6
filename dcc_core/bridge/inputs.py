"""Reading the page's fields, which all arrive as text, with "" for a default."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache

from dcc_core import InvalidInput
from dcc_core.codes.code import Code
from dcc_core.codes.families import ALL_PARAMETERS, build_any_code, family_of
from dcc_core.notation.notes import notes_to

Fields = Mapping[str, str]


@contextmanager
def reading(key: str) -> Iterator[None]:
    """Blame the field `key` for any refusal inside the block, so the page can mark it."""
    try:
        yield
    except InvalidInput as error:
        error.parameter = key
        raise


def read_integer(fields: Fields, key: str, default: int | None = None) -> int:
    """Return the whole number in a field. Without a default, the field is required."""
    text = str(fields.get(key, "")).strip()
    if not text:
        if default is None:
            raise InvalidInput(f"enter a whole number for {key}", parameter=key)
        return default
    if not re.fullmatch(r"[+-]?\d+(\.0+)?", text):
        raise InvalidInput(f"{key} must be a whole number, not {text[:40]!r}", parameter=key)
    if len(text) > 30:
        raise InvalidInput(f"{key} has too many digits", parameter=key)
    return int(text.partition(".")[0])


def read_any_code(fields: Fields) -> Code:
    """Return the code that the Workbench's fields describe."""
    return read_code_with_notes(fields)[0]


def read_code_with_notes(fields: Fields) -> tuple[Code, list[str]]:
    """Return that code and the notes on its parameters, such as that a matrix is catastrophic."""
    texts = ((name, str(fields.get(name, ""))) for name in ALL_PARAMETERS)
    return _code(tuple((name, text) for name, text in texts if text.strip()))


@lru_cache(maxsize=4)
def _code(typed: tuple[tuple[str, str], ...]) -> tuple[Code, list[str]]:
    texts = dict(typed)
    values: dict[str, int | str] = dict(typed)
    for each in family_of(texts).parameters:
        if each.kind is int and (each.name in texts or each.default is None):
            values[each.name] = read_integer(texts, each.name)
    notes: list[str] = []
    with notes_to(notes.append):
        return build_any_code(values), notes
