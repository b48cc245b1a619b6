"""The checks of arguments that the channels and the experiments share."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice
from numbers import Real
from typing import TypeVar

from dcc_core.codes.code import Code
from dcc_core.errors import InvalidInput, require_choice, require_integer

MAX_VALUES = 10_000

T = TypeVar("T")


def require_code(code: object) -> Code:
    """Return `code` if it is a code of any family."""
    if not isinstance(code, Code):
        raise InvalidInput(
            f"code must be a code, such as DifferentialRSCode(11, 7), not {code!r:.40}",
            parameter="code",
        )
    return code


def require_probability(name: str, value: object) -> float:
    """Return `value` as a float if it is a number from 0 to 1."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InvalidInput(
            f"{name} must be a number from 0 to 1, not {value!r:.40}", parameter=name
        )
    if value < 0 or not value <= 1:  # written so that NaN is refused
        raise InvalidInput(
            f"{name} must be from 0 to 1, as in 0.08 for 8%, not {value!s:.40}", parameter=name
        )
    return abs(float(value))  # -0.0 would print with its sign


def require_seed(seed: object) -> int:
    """Return `seed` if it is a whole number that a channel accepts."""
    return require_integer("seed", seed, 0, 2**256)


def require_choices(name: str, values: Iterable[str], choices: tuple[str, ...]) -> tuple[str, ...]:
    """Return the distinct names in `values`, which may also be one name, if all are `choices`."""

    def checked(value: str) -> str:
        require_choice(name, value, choices)
        return value

    return _distinct(name, [values] if isinstance(values, str) else values, checked)


def require_numbers(name: str, values: Iterable[int], highest: int, rule: str) -> tuple[int, ...]:
    """Return the distinct values, if all are whole and from 0 to `highest`, which `rule` names."""
    return _distinct(name, values, lambda value: require_integer(name, value, 0, highest, rule))


def require_probabilities(name: str, values: Iterable[float]) -> tuple[float, ...]:
    """Return the distinct values as floats, if all are from 0 to 1."""
    return _distinct(name, values, partial(require_probability, name))


def _distinct(name: str, values: Iterable[T], checked: Callable[[T], T]) -> tuple[T, ...]:
    """Return the checked values in their order, without repeats."""
    if not isinstance(values, Iterable):
        raise InvalidInput(f"{name} must be a list, not {values!r:.40}", parameter=name)
    listed = [checked(value) for value in islice(values, MAX_VALUES + 1)]
    if not 0 < len(listed) <= MAX_VALUES:
        raise InvalidInput(f"{name} must have from 1 to {MAX_VALUES:,} values", parameter=name)
    return tuple(dict.fromkeys(listed))
