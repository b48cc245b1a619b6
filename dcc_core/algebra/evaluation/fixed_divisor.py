"""Division of many short polynomials by one monic divisor."""

from collections.abc import Callable
from functools import cached_property

from dcc_core.algebra.packed import euclid
from dcc_core.algebra.polynomial import Polynomial, packed

_MOST_TERMS = 64


class FixedDivisor:
    """A monic divisor, prepared for many divisions.

    Quotient and remainder are linear in the dividend, so one product with a table gives both.
    """

    def __init__(self, divisor: Polynomial) -> None:
        self._divisor, self._packing = divisor.data, divisor.base.packing
        self._cut = divisor.degree * self._packing.size
        self._too_long = _MOST_TERMS * self._packing.size

    @cached_property
    def _table(self) -> Callable[[bytes], bytes]:
        """The map that takes z^i to its remainder, with its quotient in the higher coefficients."""
        packing, rows = self._packing, [self._packing.one]
        negated = packing.scale(packing.trim(self._divisor[: self._cut]), packing.p - 1)
        while len(rows) < _MOST_TERMS:
            raised = bytes(packing.size) + rows[-1]
            term = packing.coefficient(raised, self._cut // packing.size)
            rows.append(packing.add_scaled(raised, negated, term, 0) if term else raised)
        return packing.combiner(rows)

    def divmod(self, dividend: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Return the quotient and the remainder."""
        quotient, remainder = self.divide_packed(dividend.data)
        return packed(dividend.base, quotient), packed(dividend.base, remainder)

    def remainder(self, dividend: Polynomial) -> Polynomial:
        """Return the remainder alone."""
        return packed(dividend.base, self.divide_packed(dividend.data)[1])

    def divide_packed(self, dividend: bytes) -> tuple[bytes, bytes]:
        """Return the quotient and the remainder. This is `divmod` for packed bytes."""
        if not 0 < self._cut < len(dividend) <= self._too_long:
            return euclid.divide(self._packing, dividend, self._divisor)
        both = self._table(dividend)
        return both[self._cut :], self._packing.trim(both[: self._cut])
