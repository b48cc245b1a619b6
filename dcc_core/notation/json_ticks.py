"""A stream as JSON Lines, in which a tick is an object such as {"time": 3, "block": [1, null]}."""

import json
import re
from typing import Any

from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign import read_scalars
from dcc_core.notation.loose_json import as_integer, load_object
from dcc_core.notation.protocols import Scalars
from dcc_core.notation.style import TEXT

_OBJECT = re.compile(r'\s*+\{\s*+"[^"]*+"\s*+:')
_TICK_KEY = re.compile(r'"(?:time|block|message)"\s*+:\s*+[^\s"]', re.IGNORECASE)


def is_json_line(line: str) -> bool:
    """Return whether the line starts a JSON object."""
    return bool(_OBJECT.match(line))


def is_tick(line: str) -> bool:
    """Return whether a JSON line is a tick, and not the description of a code or of an error."""
    return bool(_TICK_KEY.search(line))


def tick_as_text(base: Scalars, line: str, key: str, width: int) -> str:
    """Return a JSON tick as the line of text that says the same, such as "t = 3: 1, ?".

    The scalars under `key` are numbered from 0 to q - 1. A null is one lost scalar or, in place of
    the list, `width` of them.
    """
    entries = load_object(line)
    if isinstance(error := entries.get("error"), dict):
        raise InvalidInput(f"the command before this one failed: {error.get('message')!s:.300}")
    # Loading has dropped the keys whose value is null.
    scalars = entries.get(key, [None] * width if f'"{key}"' in line.lower() else None)
    if not isinstance(scalars, list) or len(scalars) != width:
        raise InvalidInput(f'a tick in JSON needs a list of {width} scalars under "{key}"')
    numbers = [as_integer(c) for c in scalars]
    # Over a prime field the text reader reduces an integer, and adds its note.
    names = (
        "?" if c is None else str(c) if type(c) is int and base.m == 1 else _name(base, c)
        for c in numbers
    )
    time = as_integer(entries.get("time"))
    if time is not None and type(time) is not int:
        raise InvalidInput(f'"time" must be a whole number, not {json.dumps(time):.40}')
    return ("" if time is None else f"t = {time}: ") + ", ".join(names)


def _name(base: Scalars, value: Any) -> str:
    return TEXT.scalar(base, read_scalars(base, [value])[0])
