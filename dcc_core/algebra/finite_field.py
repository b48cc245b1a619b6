"""The finite field GF(q), for prime and non-prime q."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from math import isqrt

from dcc_core.algebra.conway import CONWAY
from dcc_core.algebra.packed import euclid
from dcc_core.algebra.packed.binary_packing import BinaryPacking, ByteBinaryPacking
from dcc_core.algebra.packed.extension_packing import extension_packing
from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.packed.prime_packing import packing_for
from dcc_core.errors import DivisionByZero, InvalidInput, blaming, require_integer
from dcc_core.limits import MAX_CHARACTERISTIC, MAX_FIELD_ORDER
from dcc_core.notation.foreign import read_modulus
from dcc_core.notation.style import TEXT

Modulus = str | int | Sequence[int] | None


class FiniteField:
    """The field GF(q) = GF(p)[a]/(modulus), whose elements are called scalars.

    A scalar is an int below q whose base-p digits are its coefficients of 1, a, a^2, ... The
    methods take and return scalars.

    Args:
        q: The number of elements, a power of a prime p.
        modulus: For non-prime q, an irreducible polynomial of degree m over GF(p), as text in `a`
            or as coefficients with the lowest power first. The default is the Conway polynomial.

    Attributes:
        q: The number of elements.
        p: The characteristic.
        m: The degree over GF(p), so that q = p^m.
        modulus: The coefficients of the modulus, with the lowest power first, if q is not prime.
        packing: Internal: how polynomials over this field are stored as bytes.

    >>> gf9 = FiniteField(9)
    >>> gf9.digits(gf9.multiply(3, 3))  # a * a = 1 + a
    (1, 1)
    """

    def __init__(self, q: int, modulus: Modulus = None) -> None:
        self.q = require_integer("q", q, 2, MAX_FIELD_ORDER, "the limit on the field's size")
        self.p, self.m = _prime_power(self.q)
        with blaming("modulus"):
            self.modulus = self._checked_modulus(modulus)
        self.packing = _packing(self.p, self.modulus)

    def _checked_modulus(self, modulus: Modulus) -> tuple[int, ...] | None:
        p, m = self.p, self.m
        if modulus is None:
            return CONWAY.get(self.q)
        if m == 1:
            raise InvalidInput(f"modulus applies to non-prime q only, and q = {p} is prime")
        terms = read_modulus(p, modulus, CONWAY.get(self.q))
        gf_p = FiniteField(p)
        data = gf_p.packing.pack([c % p for c in terms])
        if len(data) != m + 1:
            found = f"degree {len(data) - 1}" if data else "zero"
            raise InvalidInput(f"modulus must have degree {m} for q = {self.q}, not {found}")
        monic = gf_p.packing.scale(data, gf_p.inverse(data[-1]))
        if not _is_irreducible(gf_p, monic):
            raise InvalidInput(
                f"modulus must be irreducible over GF({p}), and {TEXT.in_a(data)} is not"
            )
        return tuple(monic)

    @property
    def has_conway_modulus(self) -> bool:
        """Internal: whether the modulus is the default one. This is true for every prime field."""
        return self.modulus == CONWAY.get(self.q)

    def digits(self, scalar: int) -> tuple[int, ...]:
        """Return the scalar's m coefficients of 1, a, a^2, ..."""
        return tuple(scalar // self.p**k % self.p for k in range(self.m))

    def from_digits(self, digits: Iterable[int]) -> int:
        """Return the scalar with these coefficients of 1, a, a^2, ..."""
        scalar = 0
        for digit in reversed(list(digits)):
            scalar = scalar * self.p + digit % self.p
        return scalar

    def add(self, left: int, right: int) -> int:
        """Return the sum of two scalars."""
        if self.m == 1:
            return (left + right) % self.p
        if self.p == 2:
            return left ^ right
        return self.from_digits(map(int.__add__, self.digits(left), self.digits(right)))

    def negate(self, scalar: int) -> int:
        """Return the additive inverse of a scalar."""
        return -scalar % self.p if self.m == 1 else self.multiply(scalar, self.p - 1)

    def subtract(self, left: int, right: int) -> int:
        """Return the difference of two scalars."""
        return self.add(left, self.negate(right))

    def multiply(self, left: int, right: int) -> int:
        """Return the product of two scalars."""
        return left * right % self.p if self.m == 1 else self.packing.product(left, right)

    def inverse(self, scalar: int) -> int:
        """Return the multiplicative inverse of a scalar, or raise DivisionByZero."""
        if not scalar:
            raise DivisionByZero(f"division by zero in {self}")
        return self.packing.inverse(scalar)

    def power(self, scalar: int, exponent: int) -> int:
        """Return a scalar to an integer power, which may be negative. 0^0 is 1."""
        if exponent < 0:
            scalar, exponent = self.inverse(scalar), -exponent
        if self.m == 1 or not scalar:
            return pow(scalar, exponent, self.p)
        return _power(self.packing, scalar, exponent % (self.q - 1))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FiniteField) and (self.q, self.modulus) == (other.q, other.modulus)

    def __hash__(self) -> int:
        return self.q

    def __reduce__(self) -> tuple[object, ...]:
        return FiniteField, (self.q, self.modulus)

    def __repr__(self) -> str:
        if self.modulus is None or self.has_conway_modulus:
            return f"GF({self.q})"
        return f"GF({self.q}, modulus={TEXT.in_a(self.modulus)})"


@cache
def prime_field(p: int) -> FiniteField:
    """Return GF(p), as one object that all callers share."""
    return FiniteField(p)


def _prime_power(q: int) -> tuple[int, int]:
    """Return p and m with q = p^m, or raise InvalidInput."""
    p = next((f for f in range(2, isqrt(q) + 1) if q % f == 0), q)
    m = next(m for m in range(1, q) if p**m >= q)
    if p**m != q:
        raise InvalidInput(f"q must be a power of a prime, and {q} is not", parameter="q")
    if p > MAX_CHARACTERISTIC:
        raise InvalidInput(
            f"q = {q} has characteristic {p}, past the limit of {MAX_CHARACTERISTIC}", parameter="q"
        )
    return p, m


def _is_irreducible(gf_p: FiniteField, polynomial: bytes) -> bool:
    """Apply Ben-Or's test to a packed polynomial over GF(p).

    It is irreducible if it is coprime to a^(p^i) - a for every i up to half its degree.
    """
    packing, variable = gf_p.packing, b"\0\1"
    power = variable
    for _ in range((len(polynomial) - 1) // 2):
        frobenius = bytearray((len(power) - 1) * gf_p.p + 1)
        frobenius[:: gf_p.p] = power
        power = euclid.divide(packing, bytes(frobenius), polynomial)[1]
        if euclid.gcd(packing, polynomial, packing.subtract(power, variable)) != packing.one:
            return False
    return True


@lru_cache(maxsize=64)
def _packing(p: int, modulus: tuple[int, ...] | None) -> Packing:
    if modulus is None:
        return packing_for(p)
    if p > 2:
        return extension_packing(p, modulus)
    return (ByteBinaryPacking if len(modulus) <= 9 else BinaryPacking)(modulus)


@lru_cache(maxsize=1 << 16)
def _power(packing: Packing, scalar: int, exponent: int) -> int:
    result = 1
    for bit in bin(exponent)[2:]:
        result = packing.product(result, result)
        if bit == "1":
            result = packing.product(result, scalar)
    return result
