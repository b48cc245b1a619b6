"""Packed polynomials over GF(p^m) for odd p. A coefficient is stored as its m base-p digits."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, product, repeat
from operator import add, mul

from dcc_core.algebra.packed.kronecker import KroneckerPacking
from dcc_core.algebra.packed.lanes import lane_mask
from dcc_core.algebra.packed.packing import Packing
from dcc_core.algebra.packed.prime_packing import packing_for

_from_bytes = int.from_bytes


class ExtensionPacking(KroneckerPacking):
    """The packing of any GF(p^m) with odd p, given the coefficients of its modulus."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        super().__init__(p, len(modulus) - 1)
        self._modulus, self._high_powers = modulus, _high_powers(p, modulus)

    def pack(self, scalars: Sequence[int]) -> bytes:
        planes = ([c // self.p**k % self.p for c in scalars] for k in range(self.m))
        return self.trim(bytes(chain.from_iterable(zip(*planes, strict=True))))

    def unpack(self, data: bytes) -> Sequence[int]:
        scalars: Iterable[int] = data[self.m - 1 :: self.m]
        for k in reversed(range(self.m - 1)):
            scalars = map(add, map(mul, scalars, repeat(self.p)), data[k :: self.m])
        return list(scalars)

    def leading(self, data: bytes) -> int:
        value = 0
        for digit in data[: -self.size - 1 : -1]:
            value = value * self.p + digit
        return value

    def product(self, left: int, right: int) -> int:
        return _product(self, left, right)

    def inverse(self, scalar: int) -> int:
        return scalar_inverse(self.p, self._modulus, scalar)

    def gather(self, value: int, width: int) -> bytes:
        """Reduce each coefficient by the field's modulus, and then its digits modulo p."""
        bits, period, size_class = 8 * width, width * self._lanes, value.bit_length().bit_length()
        one_lane = lane_mask(bits, period, size_class)
        reduced = value & lane_mask(bits * self.m, period, size_class)
        for k, power in enumerate(self._high_powers, self.m):
            reduced += (value >> k * bits & one_lane) * _spread_digits(power, bits)
        return super().gather(reduced, width)

    def scale(self, data: bytes, scalar: int) -> bytes:
        if scalar < 2:
            return data if scalar else b""
        if scalar < self.p:
            return data.translate(self._times[scalar])
        width = self.width(1)
        factor = self.spread(_pack_scalar(self, scalar), width)
        return self.gather(self.spread(data, width) * factor, width)

    def inner(self, left: bytes, right: bytes) -> int:
        m, p = self.m, self.p
        planes = [(left[k::m], right[k::m]) for k in range(m)]
        sums = [0] * (2 * m - 1)
        for i, j in product(range(m), repeat=2):
            sums[i + j] += sum(map(mul, planes[i][0], planes[j][1]))
        for high, power in zip(sums[m:], self._high_powers, strict=True):
            sums[:m] = [low + high * c for low, c in zip(sums, power, strict=False)]
        return sum(digit % p * p**k for k, digit in enumerate(sums[:m]))

    def combiner(self, vectors: Sequence[bytes]) -> Callable[[bytes], bytes]:
        """Return the map that combines the vectors times 1, a, a^2, ... with digits of GF(p)."""
        powers = [self.p**k for k in range(self.m)]
        images = [self.scale(vector, power) for vector in vectors for power in powers]
        combine = packing_for(self.p).combiner(images)
        return lambda scalars: self.trim(combine(scalars))


class SmallExtensionPacking(ExtensionPacking):
    """The packing for fields in which a digit of left + scalar * right fits a byte unreduced."""

    def scale(self, data: bytes, scalar: int) -> bytes:
        if scalar < self.p:
            return super().scale(data, scalar)
        return self.add_scaled(b"", data, scalar, 0)

    def add_scaled(self, left: bytes, right: bytes, scalar: int, offset: int) -> bytes:
        value, total = _from_bytes(right, "little"), 0
        first_digits = lane_mask(8, self.m, len(right).bit_length() + 3)
        for image in _basis_images(self, scalar):
            total += (value & first_digits) * image
            value >>= 8
        total = _from_bytes(left, "little") + (total << 8 * offset)
        data = total.to_bytes(total.bit_length() + 7 >> 3, "little")
        data = data.translate(self._modulo).rstrip(b"\0")
        return data + bytes(-len(data) % self.m)


def extension_packing(p: int, modulus: tuple[int, ...]) -> ExtensionPacking:
    """Return the quickest packing for GF(p)[a]/(modulus)."""
    small = (len(modulus) - 1) * (p - 1) ** 2 + p <= 256
    return (SmallExtensionPacking if small else ExtensionPacking)(p, modulus)


@lru_cache(maxsize=1 << 16)
def _product(packing: Packing, left: int, right: int) -> int:
    return packing.leading(packing.scale(packing.pack([left]), right)) if left and right else 0


@lru_cache(maxsize=1 << 16)
def scalar_inverse(p: int, modulus: tuple[int, ...], scalar: int) -> int:
    """Return the inverse of a non-zero scalar, by the extended Euclidean algorithm on its digits.

    Throughout, rest = factor * scalar modulo the modulus.
    """
    add_scaled = packing_for(p).add_scaled
    rest, factor = bytes(scalar // p**k % p for k in range(len(modulus))).rstrip(b"\0"), b"\1"
    other, other_factor = bytes(modulus), b""
    while len(rest) > 1:
        while (offset := len(other) - len(rest)) >= 0:
            term = -other[-1] * pow(rest[-1], -1, p) % p
            other = add_scaled(other, rest, term, offset)
            other_factor = add_scaled(other_factor, factor, term, offset)
        rest, factor, other, other_factor = other, other_factor, rest, factor
    return sum(digit * pow(rest[0], -1, p) % p * p**k for k, digit in enumerate(factor))


@lru_cache(maxsize=1 << 16)
def _basis_images(packing: ExtensionPacking, scalar: int) -> list[int]:
    """Return scalar, scalar * a, scalar * a^2, ..., each as an int with a byte for each digit."""
    images = [packing.pack([scalar])]
    while len(images) < packing.m:
        images.append(ExtensionPacking.scale(packing, images[-1], packing.p))
    return [_from_bytes(image, "little") for image in images]


@lru_cache(maxsize=4096)
def _pack_scalar(packing: Packing, scalar: int) -> bytes:
    return packing.pack([scalar])


@lru_cache(maxsize=1024)
def _spread_digits(digits: tuple[int, ...], bits: int) -> int:
    return sum(digit << k * bits for k, digit in enumerate(digits))


def _high_powers(p: int, modulus: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the digits of a^m, ..., a^(2m-2)."""
    first = tuple(-c % p for c in modulus[:-1])
    powers = [first]
    for _ in range(len(first) - 2):
        *rest, top = powers[-1]
        powers.append(tuple((c + top * f) % p for c, f in zip([0, *rest], first, strict=True)))
    return powers
