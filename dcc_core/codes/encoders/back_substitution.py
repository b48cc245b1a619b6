"""Reading a message of polynomials from the end of its codeword, with no gcd."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial

from dcc_core.algebra.fixed_divisor import FixedDivisor
from dcc_core.algebra.packed.euclid import divide
from dcc_core.algebra.polynomial import Polynomial, packed
from dcc_core.algebra.rational import RationalFunction


class BackSubstitution:
    """Symbol i is m_i plus the later m times the entries of column i.

    A column is given as the numerators of those entries, and their denominator.
    """

    def __init__(self, columns: Iterable[tuple[Sequence[Polynomial], Polynomial]]) -> None:
        self._steps = []
        for later, denominator in columns:
            packing = denominator.base.packing
            row = [packing.one, *(packing.scale(f.data, packing.p - 1) for f in later)]
            cofactor_of = lru_cache(16)(partial(divide, packing, denominator.data))
            step = cofactor_of, len(row), packing.linear_map([row]), FixedDivisor(denominator)
            self._steps.append(step)

    def tail(self, symbols: Sequence[RationalFunction]) -> list[Polynomial]:
        """The last symbols of the message, as far as they are polynomials. Usually that is all."""
        base, known = symbols[0].field.base, list[bytes]()
        multiply = base.packing.multiply
        for symbol, step in zip(symbols[::-1], self._steps[::-1], strict=True):
            cofactor_of, length, combine, divisor = step
            cofactor, rest = cofactor_of(symbol.denominator.data)
            if rest:
                break
            total = multiply(symbol.numerator.data, cofactor)
            if known:
                (total,) = combine([total, *known[: length - 1]])
            quotient, rest = divisor.divide(total)
            if rest:
                break
            known.insert(0, quotient)
        return [packed(base, data) for data in known]
