"""Polynomials in z over GF(q)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.packed import euclid
from dcc_core.algebra.typeset import Typeset
from dcc_core.errors import DivisionByZero, InvalidInput
from dcc_core.notation.foreign import read_scalars
from dcc_core.notation.style import Style


class Polynomial(Typeset):
    """An immutable polynomial in z over GF(q), with the operators `+ - * ** // %` and `divmod`.

    Args:
        base: The finite field.
        coefficients: Scalars of that field, with the lowest power first.

    >>> Polynomial(FiniteField(5), [1, 1]) ** 5
    z^5 + 1
    """

    __slots__ = ("_base", "_data")
    _base: FiniteField
    _data: bytes

    def __init__(self, base: FiniteField, coefficients: Iterable[int] = ()) -> None:
        self._base, self._data = base, base.packing.pack(read_scalars(base, coefficients))

    @property
    def base(self) -> FiniteField:
        """The finite field of the coefficients."""
        return self._base

    @property
    def data(self) -> bytes:
        """Internal: the coefficients as packed bytes, for the kernel and its listed users."""
        return self._data

    @property
    def coefficients(self) -> tuple[int, ...]:
        """The coefficients as scalars, with the lowest power first. Zero has none."""
        return tuple(self._base.packing.unpack(self._data))

    @property
    def degree(self) -> int:
        """The exponent of the highest term, or -1 for the zero polynomial."""
        return len(self._data) // self._base.packing.size - 1

    @property
    def valuation(self) -> int:
        """The exponent of the lowest term, or 0 for the zero polynomial."""
        packing = self._base.packing
        return packing.low_zeros(self._data) // packing.size

    @property
    def leading_coefficient(self) -> int:
        """The coefficient of the highest term, or 0 for the zero polynomial."""
        return self._base.packing.leading(self._data) if self._data else 0

    @property
    def is_monomial(self) -> bool:
        """Whether exactly one coefficient is not zero."""
        return 0 < len(self._data.lstrip(b"\0")) <= self._base.packing.size

    def _operand(self, other: Polynomial) -> bytes:
        if not isinstance(other, Polynomial):
            raise TypeError(f"expected a Polynomial, not {type(other).__name__}")
        if other._base is not self._base and other._base != self._base:
            raise InvalidInput(f"cannot mix polynomials over {self._base} and {other._base}")
        return other._data

    def __add__(self, other: Polynomial) -> Polynomial:
        return packed(self._base, self._base.packing.add(self._data, self._operand(other)))

    def __sub__(self, other: Polynomial) -> Polynomial:
        return packed(self._base, self._base.packing.subtract(self._data, self._operand(other)))

    def __neg__(self) -> Polynomial:
        return self.scale(self._base.p - 1)

    def __mul__(self, other: Polynomial) -> Polynomial:
        return packed(self._base, self._base.packing.multiply(self._data, self._operand(other)))

    def __pow__(self, exponent: int) -> Polynomial:
        if exponent < 0:
            raise InvalidInput(f"a polynomial has no negative power, such as {exponent}")
        base = self._base
        if self.degree < 1:
            return Polynomial(base, [base.power(self.leading_coefficient, exponent)])
        high, low = divmod(exponent, base.p)
        result = packed(base, base.packing.one)
        for bit in bin(low)[2:]:
            result = result * result * self if bit == "1" else result * result
        if not high:
            return result
        # In characteristic p a p-th power needs no multiplication.
        root = self**high
        if base.m > 1:
            root = Polynomial(base, [base.power(c, base.p) for c in root.coefficients])
        return result * root.inflate(base.p)

    def __divmod__(self, other: Polynomial) -> tuple[Polynomial, Polynomial]:
        if not (divisor := self._operand(other)):
            raise DivisionByZero("division by the zero polynomial")
        quotient, remainder = euclid.divide(self._base.packing, self._data, divisor)
        return packed(self._base, quotient), packed(self._base, remainder)

    def __floordiv__(self, other: Polynomial) -> Polynomial:
        if not (divisor := self._operand(other)):
            raise DivisionByZero("division by the zero polynomial")
        return packed(self._base, euclid.quotient_only(self._base.packing, self._data, divisor))

    def __mod__(self, other: Polynomial) -> Polynomial:
        return divmod(self, other)[1]

    def gcd(self, other: Polynomial) -> Polynomial:
        """Return the monic greatest common divisor, or zero if both polynomials are zero."""
        return packed(self._base, euclid.gcd(self._base.packing, self._data, self._operand(other)))

    def scale(self, scalar: int) -> Polynomial:
        """Return the polynomial times a scalar."""
        return packed(self._base, self._base.packing.scale(self._data, scalar % self._base.q))

    def shift(self, places: int) -> Polynomial:
        """Return the polynomial times z^places, dropping any terms that would fall below z^0."""
        offset = places * self._base.packing.size
        if places < 0 or not self._data:
            return packed(self._base, self._data[-offset:])
        return packed(self._base, bytes(offset) + self._data)

    def derivative(self) -> Polynomial:
        """Return the derivative with respect to z."""
        return packed(self._base, self._base.packing.derivative(self._data))

    def inflate(self, factor: int) -> Polynomial:
        """Return the polynomial with z^factor in place of z."""
        if self.degree < 1:
            return self
        return interleave([self, *[packed(self._base, b"")] * (factor - 1)])

    def __bool__(self) -> bool:
        return bool(self._data)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self._data == other._data and self._base == other._base

    def __hash__(self) -> int:
        return hash(self._data)

    def __reduce__(self) -> tuple[object, ...]:
        return Polynomial, (self._base, self.coefficients)

    def written(self, style: Style) -> str:
        """Internal: return the polynomial as text or LaTeX, according to the style."""
        return " + ".join(style.polynomial_terms(self._base, self.coefficients))


def packed(base: FiniteField, data: bytes) -> Polynomial:
    """Return the polynomial with these packed bytes, which must not end in a zero coefficient."""
    polynomial = object.__new__(Polynomial)
    polynomial._base, polynomial._data = base, data
    return polynomial


def dot(lefts: Sequence[Polynomial], rights: Sequence[Polynomial]) -> Polynomial:
    """Return the sum of the products of two non-empty sequences of polynomials."""
    base = lefts[0]._base
    return packed(base, base.packing.dot([f._data for f in lefts], [f._data for f in rights]))


def without_content(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """Return the polynomials, not all zero, divided by their greatest common divisor."""
    content = reduce(Polynomial.gcd, polynomials)
    return [f // content for f in polynomials]


def coprime_part(polynomial: Polynomial, other: Polynomial) -> Polynomial:
    """Return a non-zero polynomial divided by every power of every prime factor of `other`."""
    while (shared := polynomial.gcd(other)).degree:
        polynomial //= shared
        other = shared * shared if 2 * shared.degree <= polynomial.degree else shared
    return polynomial


def inverse_modulo(polynomial: Polynomial, modulus: Polynomial) -> Polynomial:
    """Return the inverse of a polynomial modulo a coprime one, by Euclid's algorithm."""
    upper, lower = (modulus, modulus.scale(0)), (polynomial % modulus, modulus**0)
    while lower[0].degree > 0:
        quotient, rest = divmod(upper[0], lower[0])
        upper, lower = lower, (rest, upper[1] - quotient * lower[1])
    return lower[1].scale(modulus.base.inverse(lower[0].leading_coefficient))


def folded(polynomial: Polynomial, degree: int, scalar: int) -> Polynomial:
    """Return the remainder modulo z^degree - scalar, which needs sums only."""
    base = polynomial._base
    return packed(base, euclid.fold(base.packing, polynomial._data, degree, scalar))


def interleave(parts: Sequence[Polynomial]) -> Polynomial:
    """Return a vector of n polynomials as one polynomial, the sum of z^j * parts[j](z^n)."""
    base, count = parts[0]._base, len(parts)
    size, length = base.packing.size, max(len(part._data) for part in parts)
    data = bytearray(length * count)
    for j, part in enumerate(parts):
        padded = part._data.ljust(length, b"\0")
        for k in range(size if part else 0):
            data[j * size + k :: count * size] = padded[k::size]
    return packed(base, base.packing.trim(bytes(data)))


def deinterleave(whole: Polynomial, count: int) -> list[Polynomial]:
    """Return the `count` polynomials that `interleave` would combine into this one."""
    base, size = whole._base, whole._base.packing.size
    padded = whole._data + bytes(-len(whole._data) % (count * size))
    parts, data = [], bytearray(len(padded) // count)
    for j in range(count):
        for k in range(size):
            data[k::size] = padded[j * size + k :: count * size]
        parts.append(packed(base, base.packing.trim(bytes(data))))
    return parts
