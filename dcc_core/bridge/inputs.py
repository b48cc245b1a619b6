"""Reading the page's fields, which all arrive as text, with "" for a default."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache

from dcc_core import DifferentialRSCode, InvalidInput

Fields = Mapping[str, str]

CODE_KEYS = ("q", "d", "delta", "alpha", "modulus", "n", "r")


@contextmanager
def reading(key: str) -> Iterator[None]:
    """Blame the field `key` for any refusal inside the block, so the page can mark it."""
    try:
        yield
    except InvalidInput as error:
        error.parameter = key
        raise


def read_integer(fields: Fields, key: str, default: int | None = None) -> int:
    """The whole number in a field. Without a default, the field is required."""
    text = str(fields.get(key, "")).strip()
    if not text:
        if default is None:
            raise InvalidInput(f"enter a whole number for {key}", parameter=key)
        return default
    if not re.fullmatch(r"[+-]?\d+", text):
        raise InvalidInput(f"{key} must be a whole number, not {text[:40]!r}", parameter=key)
    if len(text) > 30:
        raise InvalidInput(f"{key} has too many digits", parameter=key)
    return int(text)


def read_code(fields: Fields) -> DifferentialRSCode:
    """The code that the Workbench's fields describe."""
    return _code(*(str(fields.get(key, "")) for key in CODE_KEYS))


@lru_cache(maxsize=4)
def _code(
    q: str, d: str, delta: str, alpha: str, modulus: str, n: str, r: str
) -> DifferentialRSCode:
    numbers = {"q": q, "d": d, "n": n, "r": r}
    return DifferentialRSCode(
        q=read_integer(numbers, "q"),
        d=read_integer(numbers, "d"),
        delta=delta if delta.strip() else "1",
        alpha=alpha if alpha.strip() else None,
        modulus=modulus if modulus.strip() else None,
        n=read_integer(numbers, "n") if n.strip() else None,
        r=read_integer(numbers, "r", 0),
    )
