"""The exceptions that the library raises on purpose."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

FailureKind = Literal[
    "dependent-errors",
    "too-many-errors",
    "too-many-erasures",
    "no-correction",
    "ambiguous",
    "search-too-large",
]


class InvalidInput(ValueError):
    """The input breaks a rule, which the message states.

    Attributes:
        position: Where the fault begins in a text, counting characters from 0, or None.
        length: How many characters the fault covers.
        parameter: The name of the argument at fault, or None.
    """

    def __init__(
        self,
        message: str,
        position: int | None = None,
        length: int = 1,
        parameter: str | None = None,
    ) -> None:
        super().__init__(message)
        self.position = position
        self.length = length
        self.parameter = parameter


class DivisionByZero(InvalidInput, ZeroDivisionError):
    """A division by the zero of a field or ring."""


class DecodingFailure(Exception):
    """The decoder found no codeword within its reach.

    Attributes:
        reason: Why, in full sentences.
        kind: Why, as one of "too-many-errors", "too-many-erasures", "dependent-errors",
            "no-correction", "ambiguous" and "search-too-large".
        trace: The decoder's steps, if `decode` was asked for a trace, and otherwise None.
    """

    def __init__(self, reason: str, kind: FailureKind = "too-many-errors") -> None:
        super().__init__(reason)
        self.reason = reason
        self.kind = kind
        self.trace: Any = None  # a Trace, which lives in a later layer


@contextmanager
def blaming(parameter: str) -> Iterator[None]:
    """Attribute to `parameter` any refusal raised inside the block."""
    try:
        yield
    except InvalidInput as error:
        if error.parameter is None:
            error.parameter = parameter
            if not str(error).startswith(parameter):
                error.args = (f"{parameter}: {error}",)
        raise


def require_integer(name: str, value: object, lowest: int, highest: int, rule: str = "") -> int:
    """Return `value` if it is a whole number within the bounds; `rule` explains them."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InvalidInput(f"{name} must be a whole number, not {value!r:.40}", parameter=name)
    number: int = value.__index__()
    if not lowest <= number <= highest:
        shown = number if number.bit_length() < 64 else "a larger number"
        why = f" ({rule})" if rule else ""
        raise InvalidInput(
            f"{name} must be from {lowest} to {highest}{why}, not {shown}", parameter=name
        )
    return number


def require_choice(name: str, value: object, choices: Sequence[str]) -> None:
    """Raise InvalidInput, naming the argument and the choices, unless `value` is one of them."""
    if value not in choices:
        raise InvalidInput(
            f"{name} must be one of {', '.join(choices)}, not {value!r:.40}", parameter=name
        )
