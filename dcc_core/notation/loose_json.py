"""JSON as people edit it and other programs write it: "11" or 11.0 for 11, and stray blanks."""

import json
import re
from typing import Any

from dcc_core.errors import InvalidInput

_OBJECT = re.compile(r'\s*+\{\s*+"[^"\n]*+"\s*+:')
# At most 15 digits, since a float with more may have been rounded.
WHOLE_NUMBER = re.compile(r"\s*+([+-]?[0-9]{1,15})(?:\.0{0,2})?\s*+")


def load_object(text: str) -> dict[str, Any]:
    """Return the text's JSON object, with its keys in lower case and without its empty values.

    The result is empty if the text is anything but a JSON object.
    """
    if not _OBJECT.match(text):
        return {}
    try:
        entries: dict[str, Any] = json.loads(text, parse_float=_float, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place = f" (at line {error.lineno})" if "\n" in text else ""
        cause = f"the input is not valid JSON: {error.msg}{place}"
        if error.msg == "Extra data" and _OBJECT.match(text, error.pos):
            cause = f"the input has a second JSON object{place}; a stream of them needs --stream"
        raise InvalidInput(cause, error.pos) from None
    except InvalidInput:
        raise
    except (RecursionError, ValueError):
        raise InvalidInput("the JSON is past the limit on nesting or on digits") from None
    if not entries:
        raise InvalidInput("every value in the JSON is empty")
    return entries


def as_integer(value: Any) -> Any:
    """Return text such as "11" or "11.0" as an int, and any other value as it is."""
    whole = isinstance(value, str) and WHOLE_NUMBER.fullmatch(value)
    return int(whole[1]) if whole else value


def as_choice(value: Any) -> Any:
    """Return text in lower case and without outer blanks, and any other value as it is."""
    return value.strip().lower() if isinstance(value, str) else value


def _float(written: str) -> int | float:
    return int(whole[1]) if (whole := WHOLE_NUMBER.fullmatch(written)) else float(written)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    written = {key for key, _ in pairs}
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if value is None or (isinstance(value, str) and not value.strip()):
            continue
        # A matrix N may stand beside the length n.
        name = key if key == "N" and "n" in written else as_choice(key)
        if name in entries and entries[name] != value:
            raise InvalidInput(f"the JSON has two values for {json.dumps(name):.40}")
        entries[name] = value
    return entries
