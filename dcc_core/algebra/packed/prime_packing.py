"""Packed polynomials over a prime field GF(p)."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from operator import mul

from dcc_core.algebra.packed.kronecker import KroneckerPacking
from dcc_core.algebra.packed.lanes import lanes_modulo

_from_bytes = int.from_bytes


class PrimePacking(KroneckerPacking):
    """The packing of any prime field. Two subclasses are quicker for p < 128 and for p = 257."""

    def __init__(self, p: int) -> None:
        super().__init__(p, 1)
        self._inverses = [0, *(pow(c, -1, p) for c in range(1, p))]

    def product(self, left: int, right: int) -> int:
        return left * right % self.p

    def inverse(self, scalar: int) -> int:
        return self._inverses[scalar]

    def scale(self, data: bytes, scalar: int) -> bytes:
        return data.translate(self._times[scalar]) if scalar else b""

    def inner(self, left: bytes, right: bytes) -> int:
        total: int = sum(map(mul, self.digits(left), self.digits(right[: len(left)])))
        return total % self.p

    def combiner(self, vectors: Sequence[bytes]) -> Callable[[bytes], bytes]:
        width, gather, digits = self.width(len(vectors) or 1), self.gather, self.digits
        values = [self.spread(vector, width) for vector in vectors]
        return lambda scalars: gather(sum(map(mul, digits(scalars), values)), width)

    def divides_by_terms(self, terms: int, length: int) -> bool:
        return terms <= (160 if length == 2 * self.size else 24 if length <= 200 else 4)

    def long_division(self, dividend: bytes, divisor: bytes) -> tuple[bytes, bytes]:
        """Divide in wide lanes, with the top term lowest, reducing each lane when it is read."""
        p, terms = self.p, (len(dividend) - len(divisor)) // self.size + 1
        if len(divisor) == 2 * self.size:
            return self._by_linear(dividend, *self.digits(divisor))
        if terms * self.size <= 6:
            return super().long_division(dividend, divisor)
        width, mirrored = self.width(terms + 1), self._mirrored
        bits, factor, negated = 8 * width, -self.inverse(self.leading(divisor)), []
        rest, row = self.spread(mirrored(dividend), width), self.spread(mirrored(divisor), width)
        lane = (1 << bits) - 1
        for _ in range(terms):
            negated.append(term := (rest & lane) * factor % p)
            rest = rest + term * row >> bits
        remainder = mirrored(self.gather(rest, width).ljust(len(divisor) - self.size, b"\0"))
        return self.scale(self._from_digits(negated[::-1]), p - 1), self.trim(remainder)

    def _by_linear(self, dividend: bytes, constant: int, leading: int) -> tuple[bytes, bytes]:
        """Divide by a polynomial of degree 1, using Horner's rule at its root."""
        p, inverse, value = self.p, self.inverse(leading), 0
        root = -constant * inverse
        values = [value := (value * root + digit) % p for digit in self.digits(dividend)[::-1]]
        return self.scale(self._from_digits(values[-2::-1]), inverse), self.pack([value])

    def _mirrored(self, data: bytes) -> bytes:
        """Return the coefficients in reverse order."""
        return data[::-1] if self.size == 1 else bytes(memoryview(data).cast("H")[::-1])


class SmallPrimePacking(PrimePacking):
    """The packing for p < 128. A sum of two digits fits a byte, so sums need no wide lanes."""

    def __init__(self, p: int) -> None:
        super().__init__(p)
        self._minus_over = [b"", *(self._times[-c] for c in self._inverses[1:])]

    def leading(self, data: bytes) -> int:
        return data[-1]

    def trim(self, data: bytes) -> bytes:
        return data.rstrip(b"\0")

    def low_zeros(self, data: bytes) -> int:
        return len(data) - len(data.lstrip(b"\0"))

    def subtract(self, left: bytes, right: bytes) -> bytes:
        return self.add(left, right.translate(self._times[-1]))

    def remainder(self, dividend: bytes, divisor: bytes) -> bytes:
        times, terms, modulo = self._times, self._minus_over[divisor[-1]], self._modulo
        while (offset := len(dividend) - len(divisor)) >= 0:
            scaled = _from_bytes(divisor.translate(times[terms[dividend[-1]]]), "little")
            total = _from_bytes(dividend, "little") + (scaled << 8 * offset)
            dividend = total.to_bytes(len(dividend), "little").translate(modulo).rstrip(b"\0")
        return dividend

    def add(self, left: bytes, right: bytes) -> bytes:
        total = _from_bytes(left, "little") + _from_bytes(right, "little")
        data = total.to_bytes(total.bit_length() + 7 >> 3, "little")
        return data.translate(self._modulo).rstrip(b"\0")

    def add_scaled(self, left: bytes, right: bytes, scalar: int, offset: int) -> bytes:
        scaled = _from_bytes(right.translate(self._times[scalar]), "little")
        total = _from_bytes(left, "little") + (scaled << 8 * offset)
        data = total.to_bytes(total.bit_length() + 7 >> 3, "little")
        return data.translate(self._modulo).rstrip(b"\0")

    def spread(self, data: bytes, width: int) -> int:
        wide = bytearray(len(data) * width)
        wide[::width] = data
        return _from_bytes(wide, "little")

    def gather(self, value: int, width: int) -> bytes:
        value = lanes_modulo(value, self.p, width)
        return value.to_bytes(value.bit_length() + 7 >> 3, "little")[::width]


class FermatPacking(PrimePacking):
    """The packing of GF(257). A digit takes two bytes, and 256 = -1 reduces it with no division."""

    def __init__(self) -> None:
        super().__init__(257)

    def leading(self, data: bytes) -> int:
        return data[-1] << 8 | data[-2]

    def add(self, left: bytes, right: bytes) -> bytes:
        return self.add_scaled(left, right, 1, 0)

    def subtract(self, left: bytes, right: bytes) -> bytes:
        return self.add_scaled(left, right, 256, 0)

    def scale(self, data: bytes, scalar: int) -> bytes:
        return data if scalar == 1 else self.add_scaled(b"", data, scalar, 0)

    def add_scaled(self, left: bytes, right: bytes, scalar: int, offset: int) -> bytes:
        masks = _fermat_masks(_rounded_up(max(len(left), len(right) + offset)))
        value = _from_bytes(right, "little") << 8 * offset
        if scalar > 128:  # or the product could overflow its lane
            value, scalar = masks[2] - value, 257 - scalar
        return self._reduced(_from_bytes(left, "little") + value * scalar, *masks)

    def derivative(self, data: bytes) -> bytes:
        length, value = _rounded_up(len(data)), _from_bytes(data, "little")
        masks, (last, *bits) = _fermat_masks(length), _exponent_masks(length)
        total = sum([(value & mask) << k for k, mask in enumerate(bits)])
        return self._reduced(total + (masks[2] - value & last) >> 16, *masks)

    @staticmethod
    def _reduced(value: int, ones: int, lows: int, moduli: int) -> bytes:
        value = (value & lows) + moduli - (value >> 8 & lows)
        value -= (value + lows >> 9 & ones) * 257
        return value.to_bytes(value.bit_length() + 15 >> 4 << 1, "little")


@cache
def packing_for(p: int) -> PrimePacking:
    """Return the one packing of GF(p)."""
    return SmallPrimePacking(p) if p < 128 else PrimePacking(p) if p < 256 else FermatPacking()


def _rounded_up(length: int) -> int:
    """Round a length up to one of a few sizes, so that the masks for it can be cached."""
    return length + -length % (2 << max(length.bit_length() - 4, 3))


@lru_cache(maxsize=64)
def _fermat_masks(length: int) -> tuple[int, int, int]:
    """Return the integers that have 1, 255 and 257 in each two-byte lane."""
    ones = _from_bytes(b"\1\0" * (length // 2), "little")
    return ones, 255 * ones, 257 * ones


@lru_cache(maxsize=32)
def _exponent_masks(length: int) -> list[int]:
    """Return masks of the lanes whose exponent modulo 257 has bit 8 set, then bit 0, 1, ..., 7."""
    periods = (
        b"".join([b"\xff\xff" if power >> bit & 1 else b"\0\0" for power in range(257)])
        for bit in (8, *range(8))
    )
    return [_from_bytes((each * (length // 514 + 1))[:length], "little") for each in periods]
