"""Packings by digits over GF(p), which multiply by Kronecker substitution.

Digits are *spread* into lanes wide enough not to overflow, the two integers are multiplied, and the
lanes are *gathered* back into digits. Long factors are taken at z = ±2^h with lanes half as wide,
as Harvey does: two products of half the length cost about a third less than one.
"""

from collections.abc import Sequence
from operator import getitem, lshift, mul

from dcc_core.algebra.packed.lanes import lanes_modulo, times_tables
from dcc_core.algebra.packed.packing import PackedMap, Packing

_from_bytes = int.from_bytes
# Crossovers for two points, as the product of the factors' lengths in coefficients.
_TWO_POINTS_FROM = 80_000
_TWO_POINTS_IN_A_MATRIX_FROM = 3_500


class KroneckerPacking(Packing):
    """A packing by base-p digits. A digit takes one byte, or two for p = 257."""

    def __init__(self, p: int, m: int) -> None:
        super().__init__(p, m, m if p < 256 else 2)
        self._lanes = 2 * m - 1
        self._lane_bound = m * (p - 1) ** 2 * (1 + (m - 1) * (p - 1))
        self._times = times_tables(p) if p < 256 else []
        self._modulo = self._times[1] if p < 256 else b""
        self._slopes = [table for table in self._times for _ in range(m)] * 16

    def width(self, products: int) -> int:
        """Return the bytes that a lane needs for a sum of so many products, and one spare bit."""
        return (products * self._lane_bound).bit_length() // 8 + 1

    def stride(self, width: int) -> int:
        """Return the number of bits from one spread coefficient to the next."""
        return 8 * width * self._lanes

    def spread(self, data: bytes, width: int) -> int:
        """Return a packed polynomial as one int, with a lane of `width` bytes for each digit."""
        size, stride = self.size, width * self._lanes
        wide = bytearray(len(data) // size * stride)
        if size == 1:
            wide[::stride] = data
        else:
            step = width if self.m > 1 else 1
            for k in range(size):
                wide[k * step :: stride] = data[k::size]
        return _from_bytes(wide, "little")

    def gather(self, value: int, width: int) -> bytes:
        """Reduce the lanes modulo p and pack them. This undoes `spread`."""
        if not value:
            return b""
        size, stride = self.size, width * self._lanes
        value = lanes_modulo(value, self.p, width)
        count = -(-value.bit_length() // (8 * stride))
        wide = value.to_bytes(count * stride, "little")
        if size == 1:
            return wide[::stride]
        step = width if self.m > 1 else 1
        data = bytearray(count * size)
        for k in range(size):
            data[k::size] = wide[k * step :: stride]
        return bytes(data)

    def spread_twice(self, data: bytes, width: int) -> tuple[int, int]:
        """Return the polynomial's values at z = 2^h and z = -2^h, where h is half the stride."""
        size, step = self.size, 2 * self.size
        padded = data + bytes(len(data) % step)
        even, odd = bytearray(len(padded) // 2), bytearray(len(padded) // 2)
        for k in range(size):
            even[k::size], odd[k::size] = padded[k::step], padded[size + k :: step]
        low = self.spread(bytes(even), width)
        high = self.spread(bytes(odd), width) << self.stride(width) // 2
        return low + high, low - high

    def gather_twice(self, plus: int, minus: int, width: int) -> bytes:
        """Return the packed polynomial with these two values. This undoes `spread_twice`."""
        size = self.size
        even = self.gather(plus + minus >> 1, width)
        odd = self.gather(plus - minus >> self.stride(width) // 2 + 1, width)
        data = bytearray(2 * max(len(even), len(odd)))
        for k in range(size):
            data[k : 2 * len(even) : 2 * size] = even[k::size]
            data[size + k : 2 * len(odd) : 2 * size] = odd[k::size]
        return self.trim(bytes(data))

    def add(self, left: bytes, right: bytes) -> bytes:
        if 128 < self.p < 256:
            return self.gather(self.spread(left, 2) + self.spread(right, 2), 2)
        total = _from_bytes(left, "little") + _from_bytes(right, "little")
        length = max(len(left), len(right))
        return self.trim(total.to_bytes(length, "little").translate(self._modulo))

    def multiply(self, left: bytes, right: bytes) -> bytes:
        if not left or not right:
            return b""
        if right == self.one or left == self.one:
            return left if right == self.one else right
        zeros = 0
        if not (left[0] and right[0]):
            left_zeros, right_zeros = self.low_zeros(left), self.low_zeros(right)
            left, right, zeros = left[left_zeros:], right[right_zeros:], left_zeros + right_zeros
        if len(left) < len(right):
            left, right = right, left
        if len(right) == self.size:
            product = self.scale(left, self.leading(right))
        elif self._is_long(left, right):
            product = self.dot([left], [right])
        else:
            width = self.width(len(right) // self.size)
            product = self.gather(self.spread(left, width) * self.spread(right, width), width)
        return bytes(zeros) + product if zeros else product

    def dot(self, lefts: Sequence[bytes], rights: Sequence[bytes]) -> bytes:
        terms, products = [], 0
        for left, right in zip(lefts, rights, strict=True):
            if left and right:
                zeros = 0
                if not (left[0] and right[0]):
                    i, j = self.low_zeros(left), self.low_zeros(right)
                    left, right, zeros = left[i:], right[j:], i + j
                products += min(len(left), len(right))
                terms.append((left, right, zeros))
        if not terms:
            return b""
        lowest = min([term[2] for term in terms])
        width, spread = self.width(products // self.size), self.spread
        stride, total, mirrored = self.stride(width), 0, 0
        if self._is_long(terms[0][0], terms[0][1]):
            for left, right, zeros in terms:
                (a, b), (c, d) = self.spread_twice(left, width), self.spread_twice(right, width)
                power = (zeros - lowest) // self.size
                total += a * c << power * stride // 2
                mirrored += (-b if power % 2 else b) * d << power * stride // 2
            data = self.gather_twice(total, mirrored, width)
        else:
            for left, right, zeros in terms:
                shift = (zeros - lowest) // self.size * stride
                total += spread(left, width) * spread(right, width) << shift
            data = self.gather(total, width)
        return bytes(lowest) + data if data else data

    def _is_long(self, left: bytes, right: bytes) -> bool:
        """Return whether the product of these factors is quicker at two points than at one."""
        area = len(left) * len(right)
        return (
            area >= _TWO_POINTS_FROM * self.size**2 and min(len(left), len(right)) > 40 * self.size
        )

    def linear_map(self, rows: Sequence[Sequence[bytes]]) -> PackedMap:
        return _SpreadMatrix(self, rows)

    def derivative(self, data: bytes) -> bytes:
        if len(data) <= len(self._slopes):
            return self.trim(bytes(map(getitem, self._slopes, data))[self.size :])
        period, scaled = self.p * self.m, bytearray(len(data))
        for i in range(self.m, period):
            scaled[i::period] = data[i::period].translate(self._slopes[i])
        return self.trim(bytes(scaled[self.size :]))


class _SpreadMatrix:
    """A fixed matrix, kept in spread form to multiply many columns."""

    def __init__(self, packing: KroneckerPacking, rows: Sequence[Sequence[bytes]]) -> None:
        self._packing, size = packing, packing.size
        self._powers = [[packing.low_zeros(data) // size for data in row] for row in rows]
        self._rows = [
            [data[power * size :] for data, power in zip(row, powers, strict=True)]
            for row, powers in zip(rows, self._powers, strict=True)
        ]
        self._most_terms = max((sum(map(len, row)) for row in self._rows), default=0) // size
        self._spread: dict[tuple[int, bool], list[tuple[list[int], ...]]] = {}

    def __call__(self, vector: Sequence[bytes]) -> list[bytes]:
        packing, terms = self._packing, sum(map(len, vector)) // self._packing.size
        fewer = min(self._most_terms, terms)
        width, count = packing.width(max(fewer, 1)), len(self._rows[0]) if self._rows else 0
        if fewer < 8 * count or self._most_terms * terms <= _TWO_POINTS_IN_A_MATRIX_FROM * count**2:
            values = [packing.spread(data, width) if data else 0 for data in vector]
            return [
                packing.gather(sum(map(lshift, map(mul, row, values), shifts)), width)
                for shifts, row in self._spread_rows(width, False)
            ]
        plus, minus = zip(*(packing.spread_twice(data, width) for data in vector), strict=True)
        return [
            packing.gather_twice(
                sum(map(lshift, map(mul, row, plus), shifts)),
                sum(map(lshift, map(mul, mirrored, minus), shifts)),
                width,
            )
            for shifts, row, mirrored in self._spread_rows(width, True)
        ]

    def _spread_rows(self, width: int, twice: bool) -> list[tuple[list[int], ...]]:
        """Return, for each row, its entries' shifts and their values at one point or at two."""
        if (width, twice) not in self._spread:
            packing, rows = self._packing, list[tuple[list[int], ...]]()
            for row, powers in zip(self._rows, self._powers, strict=True):
                shifts = [power * packing.stride(width) >> twice for power in powers]
                if twice:
                    pairs = [packing.spread_twice(data, width) if data else (0, 0) for data in row]
                    signed = (-b if k % 2 else b for (_, b), k in zip(pairs, powers, strict=True))
                    rows.append((shifts, [a for a, _ in pairs], list(signed)))
                else:
                    rows.append((shifts, [packing.spread(data, width) for data in row]))
            self._spread[width, twice] = rows
        return self._spread[width, twice]
