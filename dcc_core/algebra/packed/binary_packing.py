"""Packed polynomials over GF(2^m), where a sum is one XOR.

A coefficient is stored as its scalar, in one byte or two. A product is Horner's rule over a table
of the longer factor's multiples, with Karatsuba's method for long factors.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import getitem, xor

from dcc_core.algebra.packed.extension_packing import scalar_inverse
from dcc_core.algebra.packed.lanes import lane_mask
from dcc_core.algebra.packed.packing import PackedMap, Packing

_Table = dict[int, int] | list[int]
_from_bytes = int.from_bytes
_KARATSUBA_FROM = 1024  # bytes
_MOST_TABLE_BYTES = 1 << 24


class BinaryPacking(Packing):
    """The packing of any GF(2^m), given its modulus with the lowest coefficient first."""

    def __init__(self, modulus: tuple[int, ...]) -> None:
        super().__init__(2, len(modulus) - 1, 1 if len(modulus) <= 9 else 2)
        self._modulus = modulus
        self._a_to_the_m = sum(bit << k for k, bit in enumerate(modulus[:-1]))

    def product(self, left: int, right: int) -> int:
        total = 0
        for bit in bin(right)[2:]:
            total = total << 1 ^ left * (bit == "1")
            if total >> self.m:
                total ^= 1 << self.m | self._a_to_the_m
        return total

    def inverse(self, scalar: int) -> int:
        return scalar_inverse(2, self._modulus, scalar)

    def _bytes(self, value: int) -> bytes:
        return value.to_bytes(-(-value.bit_length() // (8 * self.size)) * self.size, "little")

    def _times_a(self, value: int) -> int:
        """Multiply every coefficient of a polynomial, held as an int, by the generator a."""
        ones = lane_mask(1, self.size, value.bit_length().bit_length())
        carries = value >> self.m - 1 & ones
        return value << 1 ^ carries << self.m ^ carries * self._a_to_the_m

    def _multiples(self, data: bytes, uses: int = 1) -> _Table:
        """Return a table of the polynomial's multiples by scalar, for about so many look-ups."""
        return _Multiples(_from_bytes(data, "little"), self._times_a)

    def add(self, left: bytes, right: bytes) -> bytes:
        return self._bytes(_from_bytes(left, "little") ^ _from_bytes(right, "little"))

    def scale(self, data: bytes, scalar: int) -> bytes:
        return data if scalar == 1 else self._bytes(self._multiples(data)[scalar])

    def multiply(self, left: bytes, right: bytes) -> bytes:
        return self._bytes(self._product(left, right))

    def _product(self, left: bytes, right: bytes) -> int:
        if len(left) < len(right):
            left, right = right, left
        if len(left) < _KARATSUBA_FROM or len(right) <= 8:
            return self._horner(self._multiples(left, len(right)), right)
        cut = len(left) // 4 * 2
        low, high, bits = left[:cut], left[cut:], 8 * cut
        if len(right) <= cut:
            return self._product(low, right) ^ self._product(high, right) << bits
        bottom, top = self._product(low, right[:cut]), self._product(high, right[cut:])
        middle = self._product(self.add(low, high), self.add(right[:cut], right[cut:]))
        return bottom ^ (bottom ^ middle ^ top ^ top << bits) << bits

    def _horner(self, multiples: _Table, factor: bytes) -> int:
        total, bits = 0, 8 * self.size
        for scalar in self.digits(factor)[::-1]:
            total = total << bits ^ multiples[scalar]
        return total

    def dot(self, lefts: Sequence[bytes], rights: Sequence[bytes]) -> bytes:
        total = 0
        for left, right in zip(lefts, rights, strict=True):
            if left and right:
                total ^= self._product(left, right)
        return self._bytes(total)

    def linear_map(self, rows: Sequence[Sequence[bytes]]) -> PackedMap:
        return partial(self._apply, rows)

    def _apply(self, rows: Sequence[Sequence[bytes]], vector: Sequence[bytes]) -> list[bytes]:
        totals = [0] * len(rows)
        for j, data in enumerate(vector):
            uses = sum([len(row[j]) for row in rows])  # one table serves the whole column
            multiples = self._multiples(data, uses)
            for i, row in enumerate(rows if data else ()):
                if len(row[j]) <= 2 * len(data) < 8 * _KARATSUBA_FROM:
                    totals[i] ^= self._horner(multiples, row[j])
                else:
                    totals[i] ^= self._product(data, row[j])
        return [self._bytes(total) for total in totals]

    def combiner(self, vectors: Sequence[bytes]) -> Callable[[bytes], bytes]:
        if sum(map(len, vectors)) << self.m > _MOST_TABLE_BYTES:
            return partial(self._by_bits, [_from_bytes(vector, "little") for vector in vectors])
        tables = [self._multiples(vector) for vector in vectors]
        return lambda scalars: self._bytes(
            reduce(xor, map(getitem, tables, self.digits(scalars)), 0)
        )

    def _by_bits(self, values: Sequence[int], scalars: bytes) -> bytes:
        """Return the combination of the values by Horner's rule in a, which needs no table."""
        total, pairs = 0, list(zip(values, self.digits(scalars), strict=False))
        for bit in reversed(range(self.m)):
            total = reduce(xor, [value for value, c in pairs if c >> bit & 1], self._times_a(total))
        return self._bytes(total)

    def inner(self, left: bytes, right: bytes) -> int:
        return reduce(xor, map(self.product, self.digits(left), self.digits(right)), 0)

    def derivative(self, data: bytes) -> bytes:
        value, bits = _from_bytes(data, "little"), 8 * self.size
        even = lane_mask(bits, 2 * self.size, value.bit_length().bit_length())
        return self._bytes(value >> bits & even)

    def divides_by_terms(self, terms: int, length: int) -> bool:
        return min(terms, length) < 8 * _KARATSUBA_FROM // self.size**4  # wide tables are large

    def long_division(self, dividend: bytes, divisor: bytes) -> tuple[bytes, bytes]:
        """Divide with a shift register, as a CRC is computed."""
        inverse, bits = self.inverse(self.leading(divisor)), 8 * self.size
        top, cut = 8 * len(divisor) - bits, len(dividend) - len(divisor) + self.size
        multiples = self._multiples(self.scale(divisor, inverse), cut)
        rest, quotient = _from_bytes(dividend[cut:], "little"), []
        for scalar in self.digits(dividend[:cut])[::-1]:
            rest = rest << bits | scalar
            quotient.append(term := rest >> top)
            rest ^= multiples[term]
        return self.scale(self.pack(quotient[::-1]), inverse), self._bytes(rest)


class ByteBinaryPacking(BinaryPacking):
    """The packing of GF(2^m) for m <= 8, where scaling is one `bytes.translate`."""

    def __init__(self, modulus: tuple[int, ...]) -> None:
        super().__init__(modulus)
        q = 1 << self.m
        scalars = super()._multiples(bytes(range(q)))
        self._times = [scalars[c].to_bytes(256, "little") for c in range(q)]
        self._over = [b"", *(self._times[table.index(1)] for table in self._times[1:])]

    def leading(self, data: bytes) -> int:
        return data[-1]

    def product(self, left: int, right: int) -> int:
        return self._times[left][right]

    def inverse(self, scalar: int) -> int:
        return self._over[scalar][1]

    def _bytes(self, value: int) -> bytes:
        return value.to_bytes(value.bit_length() + 7 >> 3, "little")

    def _multiples(self, data: bytes, uses: int = 1) -> _Table:
        if uses > self.m + (1 << self.m) // 10:  # then the full table is cheaper
            table = [0]
            for bit in range(self.m):
                value = _from_bytes(data.translate(self._times[1 << bit]), "little")
                table += [value ^ lower for lower in table]
            return table
        multiples = _Translations()
        multiples.data, multiples.tables = data, self._times
        return multiples

    def scale(self, data: bytes, scalar: int) -> bytes:
        return data.translate(self._times[scalar]) if scalar else b""

    def add_scaled(self, left: bytes, right: bytes, scalar: int, offset: int) -> bytes:
        scaled = _from_bytes(right.translate(self._times[scalar]), "little")
        total = _from_bytes(left, "little") ^ scaled << 8 * offset
        return total.to_bytes(total.bit_length() + 7 >> 3, "little")

    def remainder(self, dividend: bytes, divisor: bytes) -> bytes:
        times, over, top = self._times, self._over[divisor[-1]], len(divisor) - 1
        rest = _from_bytes(dividend, "little")
        while (offset := (length := rest.bit_length() + 7 >> 3) - 1 - top) >= 0:
            term = over[rest >> 8 * length - 8]
            rest ^= _from_bytes(divisor.translate(times[term]), "little") << 8 * offset
        return rest.to_bytes(length, "little")


class _Multiples(dict[int, int]):
    """The multiples of a polynomial by scalar. Each is built on first use, bit by bit."""

    def __init__(self, value: int, times_a: Callable[[int], int]) -> None:
        self[0], self[1], self._times_a = 0, value, times_a

    def __missing__(self, scalar: int) -> int:
        low = scalar & 255 if scalar > 255 and scalar & 255 else scalar & -scalar
        value = self._times_a(self[low >> 1]) if low == scalar else self[low] ^ self[scalar ^ low]
        self[scalar] = value
        return value


class _Translations(dict[int, int]):
    """The multiples of a polynomial by scalar. Each is built on first use by `bytes.translate`."""

    __slots__ = ("data", "tables")
    data: bytes
    tables: list[bytes]

    def __missing__(self, scalar: int) -> int:
        value = self[scalar] = _from_bytes(self.data.translate(self.tables[scalar]), "little")
        return value
