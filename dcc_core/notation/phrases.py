"""Numbers as they are written in the sentences of messages and reports."""

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 error" or "2 errors"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def listed(numbers: Iterable[int]) -> str:
    """Return the numbers with commas between them, or "none"."""
    return ", ".join(map(str, numbers)) or "none"
