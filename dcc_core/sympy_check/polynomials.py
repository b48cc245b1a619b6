"""GF(q)[z] on SymPy's `galoistools`, sharing no arithmetic with the rest of the package.

A polynomial is one of SymPy's lists over GF(p), in a variable y with a = y and z = y^spacing. The
spacing leaves room for the product of two scalars, which is then reduced by the modulus.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import count, product

from sympy.polys import galoistools as gf
from sympy.polys.domains import ZZ

from dcc_core.errors import InvalidInput

Poly = list[int]
Fraction = tuple[Poly, Poly]

# In operations on coefficients: about ten seconds on CPython.
MAX_WORK = 150_000_000


class Polynomials:
    """The ring GF(q)[z]. It counts its work, and raises InvalidInput past `MAX_WORK`."""

    def __init__(self, p: int, modulus: Sequence[int] | None) -> None:
        self.p = p
        self.modulus = list(reversed(modulus or (0, 1)))
        self.m = len(self.modulus) - 1
        self.spacing = 2 * self.m - 1
        self._work = 0

    def charge(self, work: int) -> None:
        """Count so many operations on coefficients."""
        self._work += work
        if self._work > MAX_WORK:
            raise InvalidInput(
                "this is past the limit of what SymPy can check in reasonable time; "
                "use a smaller code or shorter symbols"
            )

    def read(self, scalars: Sequence[int]) -> Poly:
        """Return the polynomial with these scalars as coefficients, lowest power first."""
        places = [self.p**k for k in range(self.spacing)]
        self.charge(len(scalars) * len(places))
        return list(gf.gf_strip([c // place % self.p for c in scalars for place in places][::-1]))

    def coefficients(self, f: Poly) -> list[Poly]:
        """Return the coefficients of 1, z, z^2, ..., each as a constant polynomial."""
        ends = range(len(f), 0, -self.spacing)
        return [list(gf.gf_strip(f[max(0, end - self.spacing) : end])) for end in ends]

    @cached_property
    def irreducible(self) -> Poly:
        """A polynomial that is irreducible over GF(p), with some thousands of residues or more."""
        degree = next(k for k in count(2) if self.p ** (self.m * k) > 5000)
        candidates = ([1, *rest] for rest in product(range(self.p), repeat=degree))
        return self.read(next(f for f in candidates if gf.gf_irreducible_p(f, self.p, ZZ))[::-1])

    def modulus_is_irreducible(self) -> bool:
        """Return whether the modulus of GF(q) is irreducible over GF(p)."""
        return bool(gf.gf_irreducible_p(self.modulus, self.p, ZZ))

    def add(self, *terms: Poly) -> Poly:
        """Return the sum of any number of polynomials."""
        self.charge(sum(map(len, terms)))
        return reduce(lambda f, g: gf.gf_add(f, g, self.p, ZZ), terms, [])

    def scale(self, f: Poly, integer: int) -> Poly:
        """Return a polynomial times an integer."""
        self.charge(len(f))
        return list(gf.gf_mul_ground(f, integer % self.p, self.p, ZZ))

    def multiply(self, *factors: Poly) -> Poly:
        """Return the product of one or more polynomials."""
        return reduce(self._product, factors)

    def dot(self, lefts: Iterable[Poly], rights: Iterable[Poly]) -> Poly:
        """Return the sum of the products of corresponding polynomials."""
        return self.add(*(self._product(f, g) for f, g in zip(lefts, rights, strict=True)))

    def sum(self, left: Fraction, right: Fraction) -> Fraction:
        """Return the sum of two fractions, not in lowest terms."""
        (a, b), (c, d) = left, right
        return self.dot([a, c], [d, b]), self.multiply(b, d)

    def derivative(self, f: Poly) -> Poly:
        """Return the derivative with respect to z."""
        self.charge(2 * len(f))
        if self.m == 1:
            return list(gf.gf_diff(f, self.p, ZZ))
        top = len(f) - 1
        scaled = [c * ((top - i) // self.spacing) for i, c in enumerate(f[: -self.spacing])]
        return list(gf.gf_trunc(scaled, self.p))

    def divide(self, f: Poly, divisor: Poly) -> tuple[Poly, Poly]:
        """Return the quotient and the remainder for a monic divisor."""
        if self.m == 1:
            self.charge(2 * max(0, len(f) - len(divisor) + 1) * len(divisor))
            quotient, remainder = gf.gf_div(f, divisor, self.p, ZZ)
            return quotient, remainder
        terms = []
        while len(f) >= len(divisor):
            leading = self._leading(f)
            terms.append(leading + [0] * (len(f) - len(leading) - len(divisor) + 1))
            f = self.add(f, self.scale(self._product(terms[-1], divisor), -1))
        return self.add(*terms), f

    def gcd(self, f: Poly, g: Poly) -> Poly:
        """Return the monic greatest common divisor. `f` must be monic."""
        while g:
            inverse = gf.gf_gcdex(self._leading(g), self.modulus, self.p, ZZ)[0]
            g = self._product(g, inverse)
            f, g = g, self.divide(f, g)[1]
        return f

    def over_common_denominator(self, fractions: Sequence[Fraction]) -> tuple[list[Poly], Poly]:
        """Return the numerators over the least common denominator, and that denominator."""
        common = [1]
        for _, bottom in sorted(fractions, key=lambda fraction: -len(fraction[1])):
            if remainder := self.divide(common, bottom)[1]:
                common = self._product(common, self.divide(bottom, self.gcd(bottom, remainder))[0])
        tops = [self._product(top, self.divide(common, bottom)[0]) for top, bottom in fractions]
        return tops, common

    def matrix_rank(self, rows: Sequence[Sequence[Poly]], modulus: Poly | None = None) -> int:
        """Return the rank over GF(q)(z), or with a modulus a lower bound on it."""
        rank, pending = 0, [list(row) for row in rows]
        while pending := [row for row in pending if any(row)]:
            top, rank = pending.pop(0), rank + 1
            j = next(j for j, f in enumerate(top) if f)
            pivot = top.pop(j)
            for row in pending:
                factors = pivot, self.scale(row.pop(j), -1)
                row[:] = [self.dot(factors, pair) for pair in zip(row, top, strict=True)]
                if modulus:
                    row[:] = [self.divide(f, modulus)[1] for f in row]
        return rank

    def rank(self, polynomials: Iterable[Poly], period: int) -> int:
        """Return the dimension of the polynomials' span over GF(q)(z^period).

        This is Mulders and Storjohann's reduction over GF(p)[z^period], where each polynomial
        counts once for each power of a.
        """
        pivots: dict[int, Poly] = {}
        for row in (self._product(f, [1] + [0] * k) for f in polynomials for k in range(self.m)):
            while row:
                slot = len(row) % (period * self.spacing)
                pivot = pivots.setdefault(slot, row)
                if pivot is row:
                    break
                if len(pivot) > len(row):
                    pivots[slot], row, pivot = row, pivot, row
                factor = -row[0] * int(ZZ.invert(pivot[0], self.p))
                row = self.add(row, self.scale(pivot, factor) + [0] * (len(row) - len(pivot)))
        return len(pivots) // self.m

    def _leading(self, f: Poly) -> Poly:
        return f[: (len(f) - 1) % self.spacing + 1]

    def _product(self, f: Poly, g: Poly) -> Poly:
        if not f or not g:
            return []
        # Powers of z are common, and SymPy would multiply out their zeros.
        short_f, short_g = _without_low_zeros(f), _without_low_zeros(g)
        self.charge((len(short_f) + 8) * (len(short_g) + 8))
        result: Poly = gf.gf_mul(short_f, short_g, self.p, ZZ)
        result += [0] * (len(f) + len(g) - 1 - len(result))
        return result if self.m == 1 else self._reduced(result)

    def _reduced(self, f: Poly) -> Poly:
        self.charge(20 * len(f))
        f = [0] * (-len(f) % self.spacing) + f
        for at in range(0, len(f), self.spacing):
            if any(f[at : at + self.m - 1]):
                scalar = gf.gf_rem(gf.gf_strip(f[at : at + self.spacing]), self.modulus, self.p, ZZ)
                f[at : at + self.spacing] = [0] * (self.spacing - len(scalar)) + scalar
        return list(gf.gf_strip(f))


def _without_low_zeros(f: Poly) -> Poly:
    end = len(f)
    while not f[end - 1]:
        end -= 1
    return f[:end]
