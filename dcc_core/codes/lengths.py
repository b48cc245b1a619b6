"""Checking a code's distance and length, with a way out when the field is too small for them."""

from contextlib import suppress
from itertools import count

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.mobius import allowed_orders
from dcc_core.errors import InvalidInput, require_integer
from dcc_core.limits import MAX_LENGTH


def require_length(
    name: str, value: object, lowest: int, highest: int, rule: str, base: FiniteField
) -> int:
    """Return a distance or a length that is within its bounds, as `require_integer` does.

    If it is too large, the refusal says which family or field would allow it.
    """
    try:
        return require_integer(name, value, lowest, highest, rule)
    except InvalidInput as error:
        if isinstance(value, int) and value > highest:
            error.args = (f"{error}. {_way_out(base, value)}",)
        raise


def _way_out(base: FiniteField, length: int) -> str:
    """Return a sentence that says how a code of this length can be had."""
    if length > MAX_LENGTH:
        return f"The limit on length is {MAX_LENGTH}, which the skew family reaches at q = 256"
    if length <= (longest := allowed_orders(base)[-1]):
        return f"The skew family reaches length {longest} over GF({base.q})"
    for q in count(length - 1):
        with suppress(InvalidInput):
            FiniteField(q)
            break
    return f"The skew family reaches length {length} at q = {q}"
