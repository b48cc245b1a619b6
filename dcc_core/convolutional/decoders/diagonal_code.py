"""The classical Reed-Solomon code on the diagonals of a code with monomial points.

If the point of node j is c_j * z^(a_j), the checks say that the sum of a_j^i * c_j * z^(a_j) * y_j
is zero for each i < d - 1. The coefficient of one power z^s involves node j only at time s - a_j.
These n scalars form a *diagonal*, and each diagonal is a classical Reed-Solomon word by itself.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import compress, count

from dcc_core.algebra.polynomial import Polynomial, interleave
from dcc_core.algebra.reed_solomon.one_word import SyndromeDecoder
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.convolutional.streams.filters import Combinations
from dcc_core.convolutional.streams.stream_code import StreamCode

_CACHED_SYNDROMES = 4096  # most damaged diagonals have one error, and those have few syndromes


class Diagonals:
    """The code on a diagonal. Node j lies `lags[j]` ticks after the diagonal's first node.

    `decoder` finds the error times the points' scalars, and `factors` divides by those again.
    """

    def __init__(self, code: StreamCode) -> None:
        self._base = base = code.base
        exponents = [f.degree for f in code.points]
        scalars = [f.leading_coefficient for f in code.points]
        self.lags = [max(exponents) - a for a in exponents]
        self.decoder = SyndromeDecoder(base, [a % base.p for a in exponents], code.checks)
        self.factors = [base.inverse(c) for c in scalars]
        pairs = zip(self.decoder.powers, scalars, strict=True)
        columns = [[base.multiply(power, c) for power in powers] for powers, c in pairs]
        self.syndromes_of = Combinations(base, [base.packing.pack(each) for each in columns]).of
        self._checks = ScalarMatrix.of(base, columns).transposed()
        self._error_of: Callable[[bytes], list[tuple[int, int]] | None] = lru_cache(
            _CACHED_SYNDROMES
        )(self._find_error)

    def errors(self, nodes: Sequence[Polynomial]) -> list[tuple[int, int, int]] | None:
        """Decode many diagonals without losses. Diagonal i is the coefficients of z^i in `nodes`.

        Returns the diagonal, the node and the value of each error, in order, or None if some
        diagonal has too many. All syndromes come from one product, and the zeros cost nothing.
        """
        syndromes, size = self._checks.times(nodes), self._base.packing.size
        damaged, step = 0, len(syndromes) * size
        for syndrome in syndromes:
            damaged |= int.from_bytes(syndrome.data, "little")
        marks = damaged.to_bytes(max(len(f.data) for f in syndromes), "little")
        indices = compress(count(), marks)
        data, errors = interleave(syndromes).data, []
        for i in indices if size == 1 else dict.fromkeys(offset // size for offset in indices):
            if (error := self._error_of(data[i * step : (i + 1) * step])) is None:
                return None
            for j, value in error:
                errors.append((i, j, value))
        return errors

    def _find_error(self, data: bytes) -> list[tuple[int, int]] | None:
        base = self._base
        syndromes = base.packing.unpack(data.ljust(self.decoder.checks * base.packing.size, b"\0"))
        if (error := self.decoder.find_error(list(syndromes))) is None:
            return None
        return [(j, base.multiply(value, self.factors[j])) for j, value in error.items()]
