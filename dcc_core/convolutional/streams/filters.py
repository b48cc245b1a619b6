"""Multiplication of a stream by a matrix over GF(q)(z), one tick at a time."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from operator import getitem

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.packed.lanes import times_tables
from dcc_core.algebra.packed.packing import PackedMap
from dcc_core.algebra.polynomial import Polynomial, interleave, packed
from dcc_core.convolutional.streams.batches import PackedBlocks
from dcc_core.convolutional.streams.blocks import Block

_MOST_TABLE_BYTES = 1 << 22


class Combinations:
    """Sums of fixed packed vectors with changing weights.

    Over a small prime field, the multiples of each vector are looked up and added as integers.
    That is about three times as fast as the packing's own `combiner` on short vectors.
    """

    def __init__(self, base: FiniteField, vectors: Sequence[bytes]) -> None:
        self.length = max(map(len, vectors), default=0)
        self.tables: list[list[int]] | None = None
        self._packing = packing = base.packing
        # One more summand than the vectors, a register's state, must fit in each byte.
        fits = base.m == 1 and (len(vectors) + 1) * (base.p - 1) < 256
        if fits and len(vectors) * base.p * self.length <= _MOST_TABLE_BYTES:
            self.modulo = times_tables(base.p)[1]
            self.tables = [
                [int.from_bytes(packing.scale(vector, c), "little") for c in range(base.p)]
                for vector in vectors
            ]
        else:
            self._combine: Callable[[bytes], bytes] = packing.combiner(vectors)

    def of(self, weights: Sequence[int]) -> bytes:
        """Return the sum of weights[i] * vectors[i], packed."""
        if self.tables is None:
            return self._combine(self._packing.pack(weights))
        total: int = sum(map(getitem, self.tables, weights))
        return total.to_bytes(self.length, "little").translate(self.modulo).rstrip(b"\0")


class Filter:
    """The shift registers of a matrix whose entries have no pole at z = 0.

    Row i is written as numerators over a denominator with constant term 1. The row's register is
    fed with input i divided by that denominator, and its numerators are the taps.
    """

    def __init__(self, matrix: Matrix) -> None:
        self.base = base = matrix.field.base
        self.inputs, self.outputs = matrix.shape
        rows, denominators = [], []
        for row in matrix:
            numerators, denominator = matrix.field.over_common_denominator(row)
            factor = base.inverse(denominator.coefficients[0])
            rows.append([f.scale(factor) for f in numerators])
            denominators.append(denominator.scale(factor))
        self.is_recursive = any(f.degree for f in denominators)
        self.memory = max([0, *(f.degree for row in (*rows, denominators) for f in row)])
        if self.is_recursive:
            # One more output for each row gives what is fed back in the next tick.
            zero = Polynomial(base)
            for i, (taps, denominator) in enumerate(zip(rows, denominators, strict=True)):
                taps += [-denominator.shift(-1) if j == i else zero for j in range(self.inputs)]
        self.width = self.outputs + self.inputs * self.is_recursive
        self._rows = rows
        self.taps = Combinations(base, [interleave(row).data if row else b"" for row in rows])

    @cached_property
    def product(self) -> PackedMap:
        """The function that multiplies whole input sequences by the taps."""
        columns = zip(*self._rows, strict=True)
        return self.base.packing.linear_map([[f.data for f in column] for column in columns])


class Registers:
    """The contents of a filter's registers while one stream runs through it."""

    def __init__(self, circuit: Filter) -> None:
        self._filter, self._state = circuit, b""
        self._feedback: Block = (0,) * circuit.inputs

    def run(self, blocks: Sequence[Block]) -> Sequence[Block]:
        """Return the output block for each input block."""
        circuit = self._filter
        if not circuit.is_recursive:
            fits = len(blocks) > 1 and circuit.base.packing.size == 1 and circuit.outputs
            batch = fits and PackedBlocks.of(blocks, circuit.inputs, circuit.base.q)
            return self._multiply(batch) if batch else self._shift(blocks)
        add, count, outputs = circuit.base.add, circuit.outputs, []
        for block in blocks:
            (output,) = self._shift([tuple(map(add, block, self._feedback))])
            outputs.append(output[:count])
            self._feedback = output[count:]
        return outputs

    def flush(self) -> list[Block]:
        """Feed zeros into the registers until they are empty, and return the output meanwhile."""
        circuit = self._filter
        outputs = self._shift([(0,) * circuit.inputs] * circuit.memory)
        self._feedback = (0,) * circuit.inputs
        return [output[: circuit.outputs] for output in outputs]

    def _multiply(self, blocks: PackedBlocks) -> PackedBlocks:
        """Do what `_shift` does, with one product of polynomials for each tap."""
        circuit, packing = self._filter, self._filter.base.packing
        sums = circuit.product([packing.trim(column) for column in blocks.columns()])
        added = interleave([packed(circuit.base, column) for column in sums]).data
        data, length = packing.add(self._state, added), len(blocks) * circuit.width
        self._state = data[length:]
        return PackedBlocks(data[:length].ljust(length, b"\0"), circuit.width)

    def _shift(self, blocks: Iterable[Block]) -> list[Block]:
        """The state is what the past inputs add to this tick's output and to later ones."""
        packing, taps, state = self._filter.base.packing, self._filter.taps, self._state
        step, outputs = self._filter.width * packing.size, []
        if tables := taps.tables:
            length, modulo, from_bytes = max(taps.length, step), taps.modulo, int.from_bytes
            for block in blocks:
                total = sum(map(getitem, tables, block), from_bytes(state, "little"))
                data = total.to_bytes(length, "little").translate(modulo)
                outputs.append(tuple(data[:step]))
                state = data[step:]
        else:
            for block in blocks:
                data = packing.add(state, taps.of(block))
                outputs.append(tuple(packing.unpack(data[:step].ljust(step, b"\0"))))
                state = data[step:]
        self._state = state
        return outputs
