"""The checks of arguments that the channels and the experiments share."""

from numbers import Real

from dcc_core.codes.code import Code
from dcc_core.errors import InvalidInput, require_integer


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
