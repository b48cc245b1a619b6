"""Denominators as exponents of fixed factors, so that sums and derivatives need no gcd."""

from collections.abc import Iterable

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.polynomial import Polynomial, deinterleave

Orders = tuple[int, ...]


class Poles:
    """A coprime base for some polynomials.

    Its `factors` are monic, squarefree and pairwise coprime. Each of the given polynomials is a
    scalar times a product of their powers.
    """

    def __init__(self, base: FiniteField, polynomials: Iterable[Polynomial]) -> None:
        self._one, self._products = Polynomial(base, [1]), dict[Orders, Polynomial]()
        self.factors: list[Polynomial] = []
        pending = sorted(dict.fromkeys(polynomials), key=lambda f: -f.degree)
        while pending:
            if (f := pending.pop()).degree > 0:
                pending += self._admit(f.scale(base.inverse(f.leading_coefficient)))

    def _admit(self, f: Polynomial) -> list[Polynomial]:
        """Add `f` to the factors, or return smaller polynomials to add in its place."""
        for factor in self.factors:
            f = _divided_out(f, factor)[0]
            if f.degree == 0:
                return []
            if (shared := f.gcd(factor)).degree:
                self.factors.remove(factor)
                return [f // shared, factor // shared, shared]
        if not (slope := f.derivative()):
            base = f.base
            powers = deinterleave(f, base.p)[0].coefficients
            return [Polynomial(base, [base.power(c, base.q // base.p) for c in powers])]
        if (repeated := f.gcd(slope)).degree:
            return [repeated, f // repeated]
        self.factors.append(f)
        return []

    def orders(self, polynomial: Polynomial) -> Orders:
        """Return the exponent of each factor in a polynomial."""
        orders = []
        for factor in self.factors:
            polynomial, order = _divided_out(polynomial, factor)
            orders.append(order)
        return tuple(orders)

    def product(self, orders: Iterable[int]) -> Polynomial:
        """Return the product of the factors to these exponents. Results are cached."""
        if (key := tuple(orders)) not in self._products:
            used = [i for i, order in enumerate(key) if order]
            if not used:
                return self._one
            last = used[-1]
            if len(used) == 1:
                self._products[key] = self.factors[last] ** key[last]
            else:
                head, zeros = key[:last], (0,) * len(key)
                power = self.product(zeros[:last] + key[last:])
                self._products[key] = self.product(head + zeros[last:]) * power
        return self._products[key]


def _divided_out(f: Polynomial, factor: Polynomial) -> tuple[Polynomial, int]:
    """Return `f` divided by the highest power of the factor that divides it, and that exponent."""
    quotient, rest = divmod(f, factor)
    if rest:
        return f, 0
    if quotient.degree < factor.degree:
        return quotient, 1
    f, pairs = _divided_out(quotient, factor * factor)
    quotient, rest = divmod(f, factor)
    return (f, 2 * pairs + 1) if rest else (quotient, 2 * pairs + 2)


def without_common_factors(
    top: Polynomial, bottom: Polynomial, suspects: Polynomial
) -> tuple[Polynomial, Polynomial]:
    """Return top and bottom in lowest terms, given that any prime they share divides `suspects`."""
    while suspects.degree > 0 and (shared := top.gcd(suspects)).degree:
        if not (shared := bottom.gcd(shared)).degree:
            break
        top, bottom, suspects = top // shared, bottom // shared, shared * shared
    return top, bottom
