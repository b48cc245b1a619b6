"""A text as a stream of messages, and back. Links pin this, since they repeat a run.

Each byte of the text's UTF-8 is written in base q, lowest digit first, with as many digits as 255
needs. The digits fill the messages in order, and zeros fill the last one.
"""

from collections import deque
from collections.abc import Sequence
from typing import Literal

Outcome = Literal["right", "wrong", "lost"]
Piece = tuple[str, Outcome]

_UNREADABLE = "\N{REPLACEMENT CHARACTER}"


def digits_per_byte(q: int) -> int:
    """Return the number of scalars that hold one byte."""
    return next(count for count in range(1, 9) if pow(q, count) >= 256)


def messages_of(text: str, q: int, k: int) -> list[tuple[int, ...]]:
    """Return the text as messages of k scalars."""
    places = [q**i for i in range(digits_per_byte(q))]
    digits = [byte // place % q for byte in _encoded(text) for place in places]
    digits += [0] * (-len(digits) % k)
    return [tuple(digits[i : i + k]) for i in range(0, len(digits), k)]


class TextReader:
    """Reads characters out of the scalars that come out, and compares them with those sent.

    It knows where each character of the sent text ends, so that one damaged byte spoils only its
    own character. That keeps the three texts on the page in step with each other.
    """

    def __init__(self, text: str, q: int) -> None:
        self._characters, self._q, self._digits = deque(text), q, digits_per_byte(q)
        self._scalars: list[int | None] = []

    def read(self, scalars: Sequence[int | None]) -> list[Piece]:
        """Take one tick's scalars, with None for a lost one, and return the finished characters."""
        self._scalars += scalars
        pieces = []
        while self._characters:
            count = len(_encoded(self._characters[0])) * self._digits
            if len(self._scalars) < count:
                break
            pieces.append(self._piece(self._characters.popleft(), self._scalars[:count]))
            del self._scalars[:count]
        return pieces

    def _piece(self, sent: str, scalars: list[int | None]) -> Piece:
        digits = [c for c in scalars if c is not None]
        if len(digits) < len(scalars):
            return "_", "lost"
        groups = (digits[i : i + self._digits] for i in range(0, len(digits), self._digits))
        values = [sum(c * self._q**i for i, c in enumerate(group)) for group in groups]
        if values == list(_encoded(sent)):
            return sent, "right"
        shown = bytes(values).decode("utf-8", "replace") if max(values) < 256 else _UNREADABLE
        return shown if len(shown) == 1 and shown.isprintable() else _UNREADABLE, "wrong"


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")  # a link can hold half of a surrogate pair
