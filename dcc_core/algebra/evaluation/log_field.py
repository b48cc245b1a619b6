"""An extension field of GF(q) with arithmetic by logarithms, for the search of `nearest`.

The search eliminates in very many tiny matrices over this field. Lists of logarithms do that more
quickly than packed rows, as `benchmarks/elimination.py` shows.
"""

from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from dcc_core.algebra.conway import CONWAY
from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.polynomial import Polynomial

_LEAST_ORDER = 300
# Conway polynomials are primitive. These two orders are past the limit on q.
_PRIMITIVE = CONWAY | {257**2: (3, 251, 1), 17**4: (3, 10, 7, 0, 1)}


class LogField:
    """The smallest extension of GF(q) with at least 300 elements, using Zech's logarithms.

    The int 0 stands for zero, and any k > 0 for the k-th power of a generator, so a product is a
    sum. Non-zero elements are equal when they agree modulo `period`. `scalars[c]` is the element
    that equals the scalar c of GF(q).
    """

    def __init__(self, base: FiniteField) -> None:
        p, order = base.p, base.q
        while order < _LEAST_ORDER:
            order *= base.q
        self.period = order - 1
        codes = _power_codes(p, _PRIMITIVE[order], self.period)
        logs = [0] * order
        for k, code in enumerate(codes):
            logs[code] = k or self.period
        self._plus_one = [logs[code - code % p + (code + 1) % p] for code in codes]
        self._minus_one = logs[p - 1]
        # GF(q) is embedded by sending its generator a to a root of its modulus.
        self.scalars = logs[:p]
        if base.modulus:
            modulus = [logs[c] for c in base.modulus]
            subfield = range(step := self.period // (base.q - 1), order, step)
            a = next(x for x in subfield if not self._horner(modulus, x))
            while len(self.scalars) < base.q:
                shifted = [x and x + a for x in self.scalars for _ in range(p)]
                self.scalars = self.add_scaled(logs[:p] * len(self.scalars), shifted, 0)

    def add_scaled(self, left: Sequence[int], right: Sequence[int], power: int) -> list[int]:
        """Return left + right * generator^power, entry by entry."""
        plus_one, period = self._plus_one, self.period
        return [
            ((k := plus_one[(y + power - x) % period]) and x + k)
            if x and y
            else x or (y and y + power)
            for x, y in zip(left, right, strict=True)
        ]

    def value(self, polynomial: Polynomial, point: int) -> int:
        """Return the value of a polynomial over GF(q) at a non-zero element of this field."""
        return self._horner([self.scalars[c] for c in polynomial.coefficients], point)

    def _horner(self, coefficients: Sequence[int], point: int) -> int:
        plus_one, period, total = self._plus_one, self.period, 0
        for c in reversed(coefficients):
            total = total and total + point
            total = (k := plus_one[(total - c) % period]) and c + k if total and c else total or c
        return total

    def eliminate_column(
        self, rows: Sequence[list[int]], column: int, start: int = 0
    ) -> list[list[int]]:
        """Return rows that span the combinations of `rows` that are zero in one column.

        The columns before `start` are dropped. There is one row fewer, unless the column was zero
        already.
        """
        kept, pivot, scale = [], None, 0
        for row in rows:
            if not (entry := row[column]):
                kept.append(row[start:])
            elif pivot is None:
                pivot, scale = row[start:], self._minus_one - entry
            else:
                kept.append(self.add_scaled(row[start:], pivot, (entry + scale) % self.period))
        return kept


log_field_over = lru_cache(maxsize=4)(LogField)


def _power_codes(p: int, primitive: Sequence[int], count: int) -> list[int]:
    """Return the generator's first powers, each as a number whose base-p digits are coordinates.

    The basis starts with 1. The coordinates are the states of the primitive polynomial's shift
    register, which depend linearly on the powers.
    """
    taps = [-c for c in primitive[:-1]]
    digits, top, codes = [1] + [0] * (len(taps) - 1), p ** (len(taps) - 1), [1]
    for k in range(count - 1):
        digits.append(digit := sum(map(mul, taps, digits[k:])) % p)
        codes.append(codes[-1] // p + digit * top)
    return codes
