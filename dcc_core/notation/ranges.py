"""Lists of whole numbers, as typed for positions or for the axes of an experiment."""

import re

from dcc_core.errors import InvalidInput

MAX_NUMBERS = 10_000

_ITEM = re.compile(r"([0-9]{1,9})(?: ?(?:[-–]|\.\.) ?([0-9]{1,9}))?(?![^\s,;)\]])|[^\s,;()\[\]]+")
# A number with a leading zero is refused, since 0,05 is more likely a decimal comma than a list.
_PROBABILITY = re.compile(
    r"(?!0[0-9])([0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE]([-+]?[0-9]{1,3}))?( ?%)?(?![^\s,;)\]])"
    r"|[^\s,;()\[\]]+"
)


def parse_numbers(text: str) -> list[int]:
    """Return the numbers in a list of numbers and inclusive ranges, between commas or spaces.

    >>> parse_numbers("0, 2 4-6, 8 .. 9")
    [0, 2, 4, 5, 6, 8, 9]
    """
    numbers: list[int] = []
    for item in _ITEM.finditer(text):
        run = range(int(item[1]), int(item[2] or item[1]) + 1) if item[1] else range(0)
        if not run:
            cause = f"expected whole numbers such as 0,2,4-6, not {item[0]!r:.30}"
            raise InvalidInput(cause, item.start(), len(item[0]))
        if len(numbers) + len(run) > MAX_NUMBERS:
            cause = f"the list is past the limit of {MAX_NUMBERS:,} numbers"
            raise InvalidInput(cause, item.start(), len(item[0]))
        numbers += run
    return numbers


def parse_probabilities(text: str) -> list[float]:
    """Read probabilities between commas or spaces. Whether they are at most 1 is not checked.

    >>> parse_probabilities("0, 0.02 8%, 1e-3")
    [0.0, 0.02, 0.08, 0.001]
    """
    probabilities = []
    for item in _PROBABILITY.finditer(text):
        if not item[1]:
            cause = f"expected probabilities such as 0.02,0.08 or 2%,8%, not {item[0]!r:.30}"
            raise InvalidInput(cause, item.start(), len(item[0]))
        exponent = int(item[2] or 0) - (2 if item[3] else 0)
        probabilities.append(float(f"{item[1]}e{exponent}"))
    return probabilities
