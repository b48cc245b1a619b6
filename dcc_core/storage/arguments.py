"""Checks on the types of the arguments that the storage functions are given."""

import io
import os
from collections.abc import Iterable
from typing import Any

from dcc_core.errors import InvalidInput
from dcc_core.storage.places.location import Location
from dcc_core.storage.places.session import Session


def as_bytes(value: Any, parameter: str) -> bytes:
    """Return the bytes in `value`, which may also be a bytearray, a memoryview or an array."""
    if isinstance(value, bytes):
        return value
    try:
        return memoryview(value).tobytes()
    except (TypeError, ValueError):
        advice = "; encode text first, as in text.encode()" if isinstance(value, str) else ""
        raise _refusal(parameter, "bytes", value, advice) from None


def as_shards(values: Any) -> list[bytes | None]:
    """Return a list of shards in which None stands for a lost one."""
    if isinstance(values, str | bytes | bytearray) or not isinstance(values, Iterable):
        raise _refusal("shards", "a list of shards", values)
    try:
        return [None if each is None else as_bytes(each, "shards") for each in values]
    except InvalidInput:
        why = "each of the shards must be bytes, or None for a lost one; use join for files"
        raise InvalidInput(why, parameter="shards") from None


def require_text(value: object, parameter: str) -> str:
    """Return `value` if it is a string."""
    if not isinstance(value, str):
        raise _refusal(parameter, "text", value)
    return value


def require_stream(value: object, method: str, parameter: str) -> None:
    """Refuse `value` unless it is a binary stream with this method, "read" or "write"."""
    if isinstance(value, io.TextIOBase) or not hasattr(value, method):
        advice = "; use split_bytes for bytes" if isinstance(value, bytes) else ""
        raise _refusal(parameter, "a path or a stream opened in binary mode", value, advice)


def locate_places(session: Session, places: Any, parameter: str) -> list[Location]:
    """Return the location of a path or URL, or of each in a list of them."""
    single = isinstance(places, str | bytes | os.PathLike) or not isinstance(places, Iterable)
    given: list[Any] = [places] if single else list(places)
    for each in given:
        if not isinstance(each, str | os.PathLike):
            advice = "; use join_bytes for shards in memory" if isinstance(each, bytes) else ""
            raise _refusal(parameter, "a path or a URL, or a list of them", each, advice)
    return session.locate_all(given)


def _refusal(parameter: str, expected: str, value: object, advice: str = "") -> InvalidInput:
    # The value itself is not shown, since it may be a URL with a password.
    message = f"{parameter} must be {expected}, not {type(value).__name__}{advice}"
    return InvalidInput(message, parameter=parameter)
