"""The substitution of a fraction for z in a polynomial, without division."""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import accumulate, repeat

from dcc_core.algebra.polynomial import Polynomial, dot, packed

_TABLE_BELOW = 64


class Substitution:
    """The substitution z ↦ top/bottom, with the denominator cleared.

    Called with a polynomial f and a bound D on its degree, it returns bottom^D * f(top/bottom).
    """

    def __init__(self, top: Polynomial, bottom: Polynomial) -> None:
        self._base, self._top, self._bottom = top.base, top, bottom
        self._is_scaling = top.is_monomial and top.degree == 1 and bottom.coefficients == (1,)
        self._power_of_top = lru_cache(256)(top.__pow__)
        self.power_of_bottom = lru_cache(256)(bottom.__pow__)
        self._table = cache(self._make_table)

    def __call__(self, polynomial: Polynomial, degree: int) -> Polynomial:
        """Return bottom^degree * polynomial(top/bottom)."""
        if degree < _TABLE_BELOW or not self._is_scaling:
            return self._by_halves(polynomial.data, degree)
        packing = self._base.packing
        scales = accumulate(repeat(self._top.leading_coefficient), packing.product, initial=1)
        scaled = map(packing.product, polynomial.coefficients, scales)
        return packed(self._base, packing.pack(list(scaled)))

    def _by_halves(self, data: bytes, degree: int) -> Polynomial:
        """Substitute in the low and the high half of a packed polynomial, and join the results."""
        if degree < _TABLE_BELOW:
            return packed(self._base, self._table(degree)(data))
        cut = 1 << degree.bit_length() - 1
        low = self._by_halves(data[: cut * self._base.packing.size], cut - 1)
        high = self._by_halves(data[cut * self._base.packing.size :], degree - cut)
        return dot((low, high), (self.power_of_bottom(degree - cut + 1), self._power_of_top(cut)))

    def _make_table(self, degree: int) -> Callable[[bytes], bytes]:
        """Return the substitution for one degree bound, as a linear map on packed coefficients."""
        terms = range(degree + 1)
        images = (self._power_of_top(i) * self.power_of_bottom(degree - i) for i in terms)
        return self._base.packing.combiner([f.data for f in images])

    def __reduce__(self) -> tuple[object, ...]:
        return Substitution, (self._top, self._bottom)
