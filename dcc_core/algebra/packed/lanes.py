"""One integer as a row of equal lanes, so that one operation works on all of them."""

from functools import cache, lru_cache


@cache
def times_tables(p: int) -> list[bytes]:
    """Return, for p < 256, the `translate` tables that multiply by each scalar of GF(p)."""
    residues = bytes(range(p)) * 256
    return [bytes(256), *(residues[: 256 * factor : factor] for factor in range(1, p))]


@lru_cache(maxsize=128)
def lane_mask(ones: int, period: int, size_class: int) -> int:
    """Return a mask of at least 2**size_class bits, with `ones` bits set every `period` bytes."""
    pattern = ((1 << ones) - 1).to_bytes(period, "little")
    return int.from_bytes(pattern * ((1 << size_class) // (8 * period) + 1), "little")


@lru_cache(maxsize=128)
def _barrett(p: int, width: int, size_class: int) -> tuple[int, int, int, int]:
    shift = 8 * width - 1 + (p - 1).bit_length()
    lanes = lane_mask(8 * width, 2 * width, size_class)
    quotients = lane_mask(16 * width - shift, 2 * width, size_class)
    return -(-(1 << shift) // p), shift, lanes, quotients


def lanes_modulo(value: int, p: int, width: int) -> int:
    """Reduce every lane of `width` bytes modulo p at once, by Barrett's method.

    Even and odd lanes are reduced separately, to leave room for the products.
    """
    reciprocal, shift, lanes, quotients = _barrett(p, width, value.bit_length().bit_length())
    bits = 8 * width
    even = ((value & lanes) * reciprocal >> shift) & quotients
    odd = ((value >> bits & lanes) * reciprocal >> shift) & quotients
    return value - p * (even | odd << bits)
