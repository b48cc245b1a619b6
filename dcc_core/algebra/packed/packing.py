"""Polynomials over GF(p^m) as `bytes`, so that every inner loop runs inside `int` or `bytes`.

A coefficient takes `size` bytes. The lowest power comes first, and the last coefficient is not
zero. Each kind of field has a packing of its own: prime, binary, or another extension.
"""

import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

PackedMap = Callable[[Sequence[bytes]], list[bytes]]


class Packing(ABC):
    """The packed arithmetic of one finite field. Scalars are ints whose base-p digits are used."""

    def __init__(self, p: int, m: int, size: int) -> None:
        self.p, self.m, self.size = p, m, size
        self._wide = size == 2 and m != 2
        self.one = self.pack([1])

    def digits(self, data: bytes) -> Sequence[int]:
        return struct.unpack(f"<{len(data) // 2}H", data) if self._wide else data

    def _from_digits(self, digits: Sequence[int]) -> bytes:
        return struct.pack(f"<{len(digits)}H", *digits) if self._wide else bytes(digits)

    def pack(self, scalars: Sequence[int]) -> bytes:
        return self.trim(self._from_digits(scalars))

    def pack_scalar(self, scalar: int) -> bytes:
        """Return one scalar in exactly `size` bytes, even if it is zero."""
        return self.pack([scalar]) or bytes(self.size)

    def unpack(self, data: bytes) -> Sequence[int]:
        return self.digits(data)

    def leading(self, data: bytes) -> int:
        return int.from_bytes(data[-self.size :], "little")

    def coefficient(self, data: bytes, power: int) -> int:
        data = data[power * self.size : (power + 1) * self.size]
        return self.leading(data) if data else 0

    def trim(self, data: bytes) -> bytes:
        data = data.rstrip(b"\0")
        return data if self.size == 1 else data + bytes(-len(data) % self.size)

    def low_zeros(self, data: bytes) -> int:
        """The number of bytes that the zero coefficients below the lowest term take."""
        count = len(data) - len(data.lstrip(b"\0"))
        return count - count % self.size

    @abstractmethod
    def product(self, left: int, right: int) -> int:
        """Of two scalars."""

    @abstractmethod
    def inverse(self, scalar: int) -> int: ...

    @abstractmethod
    def add(self, left: bytes, right: bytes) -> bytes: ...

    @abstractmethod
    def scale(self, data: bytes, scalar: int) -> bytes: ...

    @abstractmethod
    def multiply(self, left: bytes, right: bytes) -> bytes: ...

    @abstractmethod
    def derivative(self, data: bytes) -> bytes: ...

    @abstractmethod
    def dot(self, lefts: Sequence[bytes], rights: Sequence[bytes]) -> bytes:
        """The sum of the products."""

    @abstractmethod
    def inner(self, left: bytes, right: bytes) -> int:
        """The sum of the products of the coefficients at equal powers."""

    @abstractmethod
    def linear_map(self, rows: Sequence[Sequence[bytes]]) -> PackedMap:
        """The product of this matrix by a column. A short column counts as padded with zeros."""

    @abstractmethod
    def combiner(self, vectors: Sequence[bytes]) -> Callable[[bytes], bytes]:
        """Takes scalars, packed, to the sum of these vectors times those scalars."""

    def subtract(self, left: bytes, right: bytes) -> bytes:
        return self.add(left, self.scale(right, self.p - 1))

    def add_scaled(self, left: bytes, right: bytes, scalar: int, offset: int) -> bytes:
        """left + scalar * right, with `right` moved up by `offset` bytes."""
        return self.add(left, bytes(offset) + self.scale(right, scalar))

    def divides_by_terms(self, terms: int, length: int) -> bool:
        """Whether long division is the quickest for so many terms and bytes of the divisor."""
        return terms <= 6

    def long_division(self, dividend: bytes, divisor: bytes) -> tuple[bytes, bytes]:
        """Quotient and remainder, one term at a time."""
        size, product, leading = self.size, self.product, self.leading
        factor = product(self.inverse(leading(divisor)), self.p - 1)
        negated = [0] * ((len(dividend) - len(divisor)) // size + 1)
        while (offset := len(dividend) - len(divisor)) >= 0:
            negated[offset // size] = term = product(leading(dividend), factor)
            dividend = self.add_scaled(dividend, divisor, term, offset)
        return self.scale(self.pack(negated), self.p - 1), dividend

    def remainder(self, dividend: bytes, divisor: bytes) -> bytes:
        """A step of Euclid's algorithm, whose quotient is short and not wanted."""
        product, leading = self.product, self.leading
        factor = product(self.inverse(leading(divisor)), self.p - 1)
        while (offset := len(dividend) - len(divisor)) >= 0:
            term = product(leading(dividend), factor)
            dividend = self.add_scaled(dividend, divisor, term, offset)
        return dividend
