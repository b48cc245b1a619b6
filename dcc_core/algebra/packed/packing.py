"""Polynomials over GF(p^m) as `bytes`, so that every inner loop runs inside `int` or `bytes`.

A coefficient takes `size` bytes. The lowest power comes first, and the last coefficient is not
zero. Each kind of field has a packing of its own: prime, binary, or another extension.
"""

import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

PackedMap = Callable[[Sequence[bytes]], list[bytes]]


class Packing(ABC):
    """The arithmetic of packed polynomials over one finite field.

    A scalar is an int whose base-p digits are its coefficients of 1, a, a^2, ... Polynomials are
    passed and returned as packed bytes. `one` is the polynomial 1.
    """

    def __init__(self, p: int, m: int, size: int) -> None:
        self.p, self.m, self.size = p, m, size
        self._wide = size == 2 and m != 2
        self.one = self.pack([1])

    def digits(self, data: bytes) -> Sequence[int]:
        """Return the stored numbers: base-p digits, or whole scalars in characteristic 2."""
        return struct.unpack(f"<{len(data) // 2}H", data) if self._wide else data

    def _from_digits(self, digits: Sequence[int]) -> bytes:
        return struct.pack(f"<{len(digits)}H", *digits) if self._wide else bytes(digits)

    def pack(self, scalars: Sequence[int]) -> bytes:
        """Return the polynomial with these coefficients, lowest power first."""
        return self.trim(self._from_digits(scalars))

    def pack_scalar(self, scalar: int) -> bytes:
        """Return one scalar in exactly `size` bytes, even if it is zero."""
        return self.pack([scalar]) or bytes(self.size)

    def unpack(self, data: bytes) -> Sequence[int]:
        """Return the coefficients as scalars, lowest power first."""
        return self.digits(data)

    def leading(self, data: bytes) -> int:
        """Return the last coefficient of a non-empty string."""
        return int.from_bytes(data[-self.size :], "little")

    def coefficient(self, data: bytes, power: int) -> int:
        """Return the coefficient of z^power."""
        data = data[power * self.size : (power + 1) * self.size]
        return self.leading(data) if data else 0

    def trim(self, data: bytes) -> bytes:
        """Drop the zero coefficients at the end."""
        data = data.rstrip(b"\0")
        return data if self.size == 1 else data + bytes(-len(data) % self.size)

    def low_zeros(self, data: bytes) -> int:
        """Return the number of bytes in the zero coefficients below the lowest term."""
        count = len(data) - len(data.lstrip(b"\0"))
        return count - count % self.size

    @abstractmethod
    def product(self, left: int, right: int) -> int:
        """Return the product of two scalars."""

    @abstractmethod
    def inverse(self, scalar: int) -> int:
        """Return the inverse of a non-zero scalar."""

    @abstractmethod
    def add(self, left: bytes, right: bytes) -> bytes:
        """Return the sum of two polynomials."""

    @abstractmethod
    def scale(self, data: bytes, scalar: int) -> bytes:
        """Return a polynomial times a scalar."""

    @abstractmethod
    def multiply(self, left: bytes, right: bytes) -> bytes:
        """Return the product of two polynomials."""

    @abstractmethod
    def derivative(self, data: bytes) -> bytes:
        """Return the derivative with respect to z."""

    @abstractmethod
    def dot(self, lefts: Sequence[bytes], rights: Sequence[bytes]) -> bytes:
        """Return the sum of the products of corresponding polynomials."""

    @abstractmethod
    def inner(self, left: bytes, right: bytes) -> int:
        """Return the sum of the products of the coefficients at equal powers."""

    @abstractmethod
    def linear_map(self, rows: Sequence[Sequence[bytes]]) -> PackedMap:
        """Return the map that multiplies a column by this matrix. Short columns get zeros."""

    @abstractmethod
    def combiner(self, vectors: Sequence[bytes]) -> Callable[[bytes], bytes]:
        """Return the map from packed scalars c_i to the sum of c_i * vectors[i]."""

    def subtract(self, left: bytes, right: bytes) -> bytes:
        """Return the difference of two polynomials."""
        return self.add(left, self.scale(right, self.p - 1))

    def add_scaled(self, left: bytes, right: bytes, scalar: int, offset: int) -> bytes:
        """Return left + scalar * right, with `right` moved up by `offset` bytes."""
        return self.add(left, bytes(offset) + self.scale(right, scalar))

    def divides_by_terms(self, terms: int, length: int) -> bool:
        """Return whether long division suits a quotient of `terms` and a divisor of `length`."""
        return terms <= 6

    def long_division(self, dividend: bytes, divisor: bytes) -> tuple[bytes, bytes]:
        """Return the quotient and the remainder, found one term at a time."""
        size, product, leading = self.size, self.product, self.leading
        factor = product(self.inverse(leading(divisor)), self.p - 1)
        negated = [0] * ((len(dividend) - len(divisor)) // size + 1)
        while (offset := len(dividend) - len(divisor)) >= 0:
            negated[offset // size] = term = product(leading(dividend), factor)
            dividend = self.add_scaled(dividend, divisor, term, offset)
        return self.scale(self.pack(negated), self.p - 1), dividend

    def remainder(self, dividend: bytes, divisor: bytes) -> bytes:
        """Return the remainder when the quotient is short, as it is in Euclid's algorithm."""
        product, leading = self.product, self.leading
        factor = product(self.inverse(leading(divisor)), self.p - 1)
        while (offset := len(dividend) - len(divisor)) >= 0:
            term = product(leading(dividend), factor)
            dividend = self.add_scaled(dividend, divisor, term, offset)
        return dividend
