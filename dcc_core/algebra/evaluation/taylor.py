"""Values and Taylor expansions of polynomials at points of GF(q)."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.packed.euclid import fold
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.scalars import ScalarVector, packed_vector


def trial_points(base: FiniteField) -> list[int]:
    """Return a few scalars to evaluate at. ±1 and 0 are last, as they are often roots or poles."""
    return list(dict.fromkeys([*range(2, min(base.q - 1, 16)), 1, base.q - 1, 0]))


def values_at(base: FiniteField, point: int, polynomials: Sequence[Polynomial]) -> ScalarVector:
    """Return the value of each polynomial at a point."""
    evaluate, packing = expansion(base, point, 1), base.packing
    data = b"".join([evaluate(f.data).ljust(packing.size, b"\0") for f in polynomials])
    return packed_vector(base, packing.trim(data), len(polynomials))


@lru_cache(maxsize=32)
def expansion(base: FiniteField, point: int, terms: int | None = None) -> Callable[[bytes], bytes]:
    """Return the map from a packed f to f(z + point), which keeps only its first `terms` terms."""
    packing, block = base.packing, base.p
    while block < 16:
        block *= base.p
    # A power of p, so that (z + point)^block = z^block + constant.
    constant, step = base.power(point, block), block * packing.size
    limit = None if terms is None else terms * packing.size
    powers = [packing.one]
    while len(powers) < block:
        raised = packing.add_scaled(bytes(packing.size) + powers[-1], powers[-1], point, 0)
        powers.append(packing.trim(raised[:limit]))
    combine = packing.combiner(powers)

    def by_blocks(data: bytes) -> bytes:
        total = b""
        for start in reversed(range(0, len(data), step)):
            low = combine(data[start : start + step]).ljust(step, b"\0")
            total = packing.add_scaled((low + total)[:limit], total, constant, 0)
        return total

    if terms is None or terms > block:
        return by_blocks
    return lambda data: combine(fold(packing, data, block, constant))
