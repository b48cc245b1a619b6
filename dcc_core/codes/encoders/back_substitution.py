"""Reading a message of polynomials from the last k symbols of its codeword, with no gcd."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial

from dcc_core.algebra.fixed_divisor import FixedDivisor
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction

# Takes a numerator and the later symbols of the message, and subtracts what those contribute.
Subtraction = Callable[[Polynomial, list[Polynomial]], Polynomial]


class BackSubstitution:
    """Solves a triangular system: symbol i is m_i plus the later m times the entries of column i.

    Each column is given as its `Subtraction` and the common denominator of its entries.
    """

    def __init__(self, columns: Iterable[tuple[Subtraction, Polynomial]]) -> None:
        self._steps = [
            (lru_cache(16)(partial(divmod, denominator)), subtract, FixedDivisor(denominator))
            for subtract, denominator in columns
        ][::-1]

    def tail(self, symbols: Sequence[RationalFunction]) -> list[Polynomial]:
        """Return the last symbols of the message, as far as they are polynomials."""
        known: list[Polynomial] = []
        for symbol, (cofactor_of, subtract, divisor) in zip(
            symbols[::-1], self._steps, strict=True
        ):
            cofactor, rest = cofactor_of(symbol.denominator)
            if rest:
                break
            total = symbol.numerator * cofactor
            quotient, rest = divisor.divmod(subtract(total, known) if known else total)
            if rest:
                break
            known.insert(0, quotient)
        return known


def tabulated(numerators: Sequence[Polynomial], one: Polynomial) -> Subtraction:
    """Return the `Subtraction` of a column whose later entries have these numerators."""
    count, combine = len(numerators), LinearMap(one.base, [[one, *(-f for f in numerators)]])
    return lambda total, known: combine([total, *known[:count]])[0]
