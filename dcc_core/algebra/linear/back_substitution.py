"""Solving a triangular system over GF(q)(z) with no gcd, as far as its solution is polynomial.

The encoders read a message from the last k symbols of its codeword in this way.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial

from dcc_core.algebra.evaluation.fixed_divisor import FixedDivisor
from dcc_core.algebra.packed.euclid import divide
from dcc_core.algebra.polynomial import Polynomial, packed
from dcc_core.algebra.rational import RationalFunction

# The entries of a column below its diagonal, as numerators over one denominator. They are given as
# a list, or as the function that multiplies them by the later unknowns and adds the products.
Entries = Sequence[Polynomial] | Callable[[list[Polynomial]], Polynomial]


class BackSubstitution:
    """The system in which symbol i is m_i plus the later m times the entries of column i.

    Each column is given as its `Entries` and their denominator, which is monic.
    """

    def __init__(self, columns: Iterable[tuple[Entries, Polynomial]]) -> None:
        self._steps = [
            (
                lru_cache(16)(partial(divide, denominator.base.packing, denominator.data)),
                _subtraction(entries, denominator),
                FixedDivisor(denominator),
            )
            for entries, denominator in columns
        ][::-1]

    def solve(
        self,
        symbols: Sequence[RationalFunction],
        later_part: Callable[[int, list[RationalFunction]], RationalFunction],
    ) -> list[RationalFunction]:
        """Return all the unknowns, with fractions for those that `tail` leaves.

        `later_part(i, m)` returns what the unknowns after m_i contribute to symbol i.
        """
        field, solved = symbols[0].field, self.tail(symbols)
        start = len(symbols) - len(solved)
        unknowns = [*[field.zero] * start, *map(field, solved)]
        for i in reversed(range(start)):
            unknowns[i] = symbols[i] - later_part(i, unknowns)
        return unknowns

    def tail(self, symbols: Sequence[RationalFunction]) -> list[Polynomial]:
        """Return the last unknowns m_i, as far as they are polynomials. Usually that is all."""
        base, known = symbols[0].field.base, list[bytes]()
        multiply = base.packing.multiply
        for symbol, step in zip(symbols[::-1], self._steps, strict=True):
            cofactor_of, subtract, divisor = step
            cofactor, rest = cofactor_of(symbol.denominator.data)
            if rest:
                break
            total = multiply(symbol.numerator.data, cofactor)
            quotient, rest = divisor.divide_packed(subtract(total, known) if known else total)
            if rest:
                break
            known.insert(0, quotient)
        return [packed(base, data) for data in known]


def _subtraction(
    entries: Entries, denominator: Polynomial
) -> Callable[[bytes, list[bytes]], bytes]:
    """Return the function that takes what the known m contribute away from a numerator."""
    base, packing = denominator.base, denominator.base.packing
    if callable(entries):
        return lambda total, known: packing.subtract(
            total, entries([packed(base, data) for data in known]).data
        )
    count, combine = (
        len(entries),
        packing.linear_map([[packing.one, *((-f).data for f in entries)]]),
    )
    return lambda total, known: combine([total, *known[:count]])[0]
