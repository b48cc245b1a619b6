"""One tick of the sequential decoder's tree: its branches, and Fano's metric for them.

A branch is a correction that makes the tick pass its checks. Since H(0) has full rank, the
corrections of k *free* nodes can be anything, and they force those of the other n - k. A branch is
packed as its n corrections, followed by the state that it leads to.

The metric of a scalar is log(P(received | sent) / P(received)), less its share of the code's rate.
So the metric of the right path tends to rise, and that of a wrong path to fall.
"""

from collections.abc import Callable
from functools import lru_cache
from math import log2
from typing import NamedTuple

from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.convolutional.streams.filters import Combinations
from dcc_core.convolutional.streams.stream_code import StreamCode

BIT = 64  # metrics are whole numbers of this fraction of a bit, so all platforms agree

_SUSPECT_ERROR_PROBABILITY = 0.75
_CACHED = 4096
_IS_NOT_ZERO = bytes([0, *[1] * 255])


class Fork(NamedTuple):
    """The choice to change the free node at `position` next, and to keep those before it.

    `gain` is what the metric gains on these nodes, and `vector` is the branch for a change by 1.
    """

    gain: int
    position: int
    vector: bytes


class TickTree:
    """The branches of a tick with these lost nodes, for a path that has these suspects.

    A *suspect* is a node that was wrong in each of the last few ticks, so it is likely to be wrong
    again. Both sets are bit masks. Their nodes are forced where possible, which costs no search.
    """

    def __init__(self, code: StreamCode, lost: int, suspects: int) -> None:
        self._code, self._packing, self._lost = code, code.base.packing, lost
        self._metrics = _scalar_metrics(code, lost, suspects)
        order = sorted(range(code.n), key=lambda j: (-(lost >> j & 1), -(suspects >> j & 1)))
        self.free_nodes, self._directions, solutions = self._solve_checks(order)
        forced = Combinations(code.base, solutions).of
        self.forced: Callable[[bytes], bytes] = lru_cache(_CACHED)(
            lambda syndrome: forced(self._packing.unpack(syndrome))
        )
        self.forks: Callable[[int], list[Fork]] = lru_cache(None)(self._forks)
        self._score: Callable[[bytes], tuple[int, int]] = lru_cache(_CACHED)(self._add_metrics)
        self._width = code.n * self._packing.size

    def score(self, branch: bytes) -> tuple[int, int]:
        """Return the branch's metric, and the mask of the nodes that it holds to be wrong."""
        if self._packing.size == 1:
            return self._score(branch[: self._width].translate(_IS_NOT_ZERO))
        return self._score(bytes(map(bool, self._packing.unpack(branch[: self._width]))))

    def promising_changes(self, branch: bytes, fork: Fork) -> list[int]:
        """Return the changes of the fork's node that leave one more forced node as received."""
        base, unpack = self._code.base, self._packing.unpack
        pairs = zip(unpack(branch[: self._width]), unpack(fork.vector[: self._width]), strict=False)
        return sorted({base.negate(base.multiply(a, base.inverse(b))) for a, b in pairs if a and b})

    def _solve_checks(self, order: list[int]) -> tuple[list[int], list[bytes], list[bytes]]:
        """Return the free nodes, a branch for each, and the branch that cancels each check."""
        code, packing, n, checks = self._code, self._packing, self._code.n, self._code.checks
        rows = [
            [*(packing.coefficient(column, i) for column in code.columns), *_unit(i, checks)]
            for i in range(checks)
        ]
        forced, reduced = ScalarMatrix.of(code.base, rows).reduced(order) if rows else ([], None)
        negated = [list(-row) for row in reduced.rows] if reduced else []

        def branch(column: int) -> bytes:
            corrections = _unit(column, n)
            for j, row in zip(forced, negated, strict=True):
                corrections[j] = row[column]
            state = code.syndrome_of(corrections)[checks * packing.size :]
            return packing.trim(packing.pack(corrections).ljust(n * packing.size, b"\0") + state)

        free = [j for j in order if j not in forced]
        return free, [branch(j) for j in free], [branch(n + i) for i in range(checks)]

    def _forks(self, first: int) -> list[Fork]:
        """Return the forks at free node number `first` and after it, the best first."""
        forks, kept = [], 0
        for index in range(first, len(self.free_nodes)):
            right, wrong = self._metrics[self.free_nodes[index]]
            forks.append(Fork(kept + wrong, index, self._directions[index]))
            kept += right
        return sorted(forks, reverse=True)

    def _add_metrics(self, changed: bytes) -> tuple[int, int]:
        flags = changed.ljust(self._code.n, b"\0")
        metric = sum(pair[flag] for pair, flag in zip(self._metrics, flags, strict=True))
        return metric, sum(flag << j for j, flag in enumerate(flags)) & ~self._lost


def tick_trees(code: StreamCode) -> Callable[[int, int], TickTree]:
    """Return the function that gives the code's TickTree for a mask of losses and of suspects."""
    return lru_cache(512)(lambda lost, suspects: TickTree(code, lost, suspects))


def error_penalty(code: StreamCode) -> int:
    """Return how much lower the metric of a wrong scalar is than that of a right one."""
    right, wrong = _information(code.base.q, _error_probability(code))
    return round((right - wrong) * BIT)


def _error_probability(code: StreamCode) -> float:
    """Return the probability of a wrong scalar that the metric assumes.

    It is well below what the codes can bear. That makes errors costly, so the search gives up a
    wrong path sooner: with 0.05, a few frames in a hundred were miscorrected when a node was dead.
    """
    return min(max(0.07 / code.base.q, 0.01), max(code.checks, 1) / (4 * code.n))


def _information(q: int, probability: float) -> tuple[float, float]:
    return log2(q * (1 - probability)), log2(q * probability / (q - 1))


def _scalar_metrics(code: StreamCode, lost: int, suspects: int) -> list[tuple[int, int]]:
    """Return, for each node, the metric of keeping its scalar and that of changing it."""
    q = code.base.q
    usual = _information(q, _error_probability(code))
    suspected = _information(q, min(_SUSPECT_ERROR_PROBABILITY, 1 - 1 / q))
    # Where the losses leave no more than the rate, a tick without errors must still gain a little.
    # Otherwise the search would keep returning to older forks.
    bias = min(code.k * log2(q), 0.95 * (code.n - lost.bit_count()) * usual[0]) / code.n
    pairs = (
        (0.0, 0.0) if lost >> j & 1 else suspected if suspects >> j & 1 else usual
        for j in range(code.n)
    )
    return [(round((right - bias) * BIT), round((wrong - bias) * BIT)) for right, wrong in pairs]


def _unit(index: int, length: int) -> list[int]:
    return [int(i == index) for i in range(length)]
