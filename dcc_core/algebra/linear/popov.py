"""Submodules of GF(q)[z], seen as a free module over GF(q)[y] with y = z^period.

With period p, y generates the constants of a derivation, so this is linear algebra over them. With
period n, a polynomial is an interleaved vector of n polynomials. In both cases a leading term can
be cancelled only by one whose degree is the same modulo the period. Doing so until none is left is
Mulders and Storjohann's reduction to weak Popov form.
"""

from collections.abc import Iterable, Sequence

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.polynomial import Polynomial, deinterleave, interleave, packed


def relations(generators: Sequence[Polynomial], period: int) -> list[list[Polynomial]]:
    """Return a basis of the vectors b of polynomials in y with sum(b[j] * generators[j]) = 0."""
    if not generators:
        return []
    base, count = generators[0].base, len(generators)
    kernel = _reduce(generators, period, _unit_vectors(base, count))[1]
    reduced = _reduce([packed(base, data) for data in kernel], count)[0]
    return _monic_vectors(base, reduced, count)


def minimal_relations(
    generators: Sequence[Polynomial], period: int, dimension: int
) -> list[list[Polynomial]]:
    """Return a basis of the `relations`, whose number is known, by rising and least degree.

    This is Beckermann and Labahn's order basis: terms are cancelled from the lowest up, always with
    the vector of least degree. It suits many relations, where the vectors in `relations` swell
    before they shrink.
    """
    base, count = generators[0].base, len(generators)
    packing, size = base.packing, base.packing.size
    rests, vectors = [f.data for f in generators], _unit_vectors(base, count)
    while len(live := [j for j in range(count) if rests[j]]) > count - dimension:
        if cut := min(packing.low_zeros(rests[j]) for j in live):
            rests = [rest[cut:] for rest in rests]
        lowest = {j: c for j in live if (c := packing.leading(rests[j][:size]))}
        pivot = min(lowest, key=lambda j: len(vectors[j]))
        factor = base.negate(base.inverse(lowest.pop(pivot)))
        for j, coefficient in lowest.items():
            scalar = base.multiply(coefficient, factor)
            rests[j] = packing.add_scaled(rests[j], rests[pivot], scalar, 0)
            vectors[j] = packing.add_scaled(vectors[j], vectors[pivot], scalar, 0)
        rests[pivot] = bytes(period * size) + rests[pivot]
        vectors[pivot] = bytes(count * size) + vectors[pivot]
    return _monic_vectors(base, [vectors[j] for j in range(count) if not rests[j]], count)


def shortest_relations(vectors: Sequence[Polynomial]) -> list[list[int]]:
    """Return a basis of the relations over GF(q) among the vectors, with the shortest spans.

    Each relation starts with a 1. No two start at the same index, and no two end at the same index.
    """
    base, count = vectors[0].base, len(vectors)
    period = max(f.degree for f in vectors) + 1
    kernel = _reduce(vectors, period, _unit_vectors(base, count))[1]

    def mirrored(f: Polynomial) -> list[int]:
        return [*[0] * (count - 1 - f.degree), *reversed(f.coefficients)]

    rows = _reduce([Polynomial(base, mirrored(packed(base, data))) for data in kernel], count)[0]
    basis = [packed(base, data) for data in rows]
    return [mirrored(f.scale(base.inverse(f.leading_coefficient))) for f in basis]


def _unit_vectors(base: FiniteField, count: int) -> list[bytes]:
    return [bytes(j * base.packing.size) + base.packing.one for j in range(count)]


def _monic_vectors(base: FiniteField, rows: list[bytes], count: int) -> list[list[Polynomial]]:
    basis = [packed(base, data) for data in sorted(rows, key=len)]
    return [deinterleave(f.scale(base.inverse(f.leading_coefficient)), count) for f in basis]


def reduced_basis(vectors: Iterable[Sequence[Polynomial]]) -> list[list[Polynomial]]:
    """Return a basis of the module that the vectors span, by rising and least degree."""
    rows = list(vectors)
    base, count = rows[0][0].base, len(rows[0])
    return _monic_vectors(base, _reduce([interleave(row) for row in rows], count)[0], count)


def rank(generators: Sequence[Polynomial], period: int) -> int:
    """Return the rank of the module that the generators span over GF(q)[z^period]."""
    return len(_reduce(generators, period)[0])


def coordinates(target: Polynomial, basis: Sequence[Polynomial], period: int) -> list[Polynomial]:
    """Return the coordinates of a member of a module in a basis from `minimal_relations`.

    The target and the basis vectors are given interleaved.
    """
    base, packing, size = target.base, target.base.packing, target.base.packing.size
    by_slot = {
        f.degree % period: (i, f.data, f.degree, base.inverse(f.leading_coefficient))
        for i, f in enumerate(basis)
    }
    scalars = [[0] * (target.degree // period + 1) for _ in basis]
    rest = bytearray(target.data)
    for degree in range(target.degree, -1, -1):
        end = (degree + 1) * size
        if leading := packing.leading(bytes(rest[end - size : end])):
            i, row, row_degree, inverse = by_slot[degree % period]
            scalars[i][(degree - row_degree) // period] = scalar = base.multiply(leading, inverse)
            window = slice(end - len(row), end)
            lowered = packing.add_scaled(bytes(rest[window]), row, base.negate(scalar), 0)
            rest[window] = lowered.ljust(len(row), b"\0")
    return [Polynomial(base, row) for row in scalars]


def right_inverse(rows: Sequence[Sequence[Polynomial]]) -> list[list[Polynomial]]:
    """Return the columns of a polynomial right inverse of a basic matrix, of the least degrees."""
    base, height, width = rows[0][0].base, len(rows), len(rows[0])
    packing, size = base.packing, base.packing.size
    columns = [interleave(column) for column in zip(*rows, strict=True)]
    # The columns of a basic matrix generate every vector, so they reduce to a constant triangle.
    triangle, kernel = _reduce_labelled(columns, height, _unit_vectors(base, width))
    relations = _reduce_labelled([packed(base, data) for data in kernel], width)[0]
    inverse: list[bytes] = []
    for row, label, factor in sorted(triangle.values(), key=lambda entry: len(entry[0])):
        for scalar, earlier in zip(packing.unpack(row), inverse, strict=False):
            if scalar:
                label = packing.add_scaled(label, earlier, base.negate(scalar), 0)
        label = packing.scale(label, base.negate(factor))
        while (held := relations.get(len(label) % (width * size))) and len(held[0]) <= len(label):
            scalar = base.multiply(packing.leading(label), held[2])
            label = packing.add_scaled(label, held[0], scalar, len(label) - len(held[0]))
        inverse.append(label)
    return [deinterleave(packed(base, label), width) for label in inverse]


def _reduce(
    generators: Sequence[Polynomial], period: int, labels: Sequence[bytes] = ()
) -> tuple[list[bytes], list[bytes]]:
    """Return a basis in weak Popov form, and the labels of the generators that reduced to zero.

    A generator's label undergoes the same row operations, so unit vectors as labels give relations.
    """
    basis, vanished = _reduce_labelled(generators, period, labels)
    return [row for row, _, _ in basis.values()], vanished


def _reduce_labelled(
    generators: Sequence[Polynomial], period: int, labels: Sequence[bytes] = ()
) -> tuple[dict[int, tuple[bytes, bytes, int]], list[bytes]]:
    """Return the basis by slot, as row, label and minus the inverse of the leading coefficient.

    The labels of the rows that vanished come second.
    """
    if not generators:
        return {}, []
    base = generators[0].base
    leading, add_scaled = base.packing.leading, base.packing.add_scaled
    step, label_step = period * base.packing.size, len(labels) * base.packing.size
    basis: dict[int, tuple[bytes, bytes, int]] = {}
    vanished = []
    for j, generator in enumerate(generators):
        row, label = generator.data, labels[j] if labels else b""
        while row:
            slot = len(row) % step
            held = basis.get(slot)
            if held is None or len(held[0]) > len(row):
                basis[slot] = row, label, base.negate(base.inverse(leading(row)))
                if held is None:
                    break
                row, label, held = held[0], held[1], basis[slot]
            pivot, pivot_label, factor = held
            scalar, offset = base.multiply(leading(row), factor), len(row) - len(pivot)
            row = add_scaled(row, pivot, scalar, offset)
            if labels:
                label = add_scaled(label, pivot_label, scalar, offset // step * label_step)
        else:
            vanished.append(label)
    return basis, vanished
