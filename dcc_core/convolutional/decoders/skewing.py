"""Delaying some nodes against the others, so that an error shows in the checks at once.

A delay changes no weight, so it changes neither the free distance nor the nearest codeword. It does
change the column distances. In a code such as the default one, an error stays hidden for several
ticks, and a sequential search has by then gained too much to come back for it.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple, cast

from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.convolutional.streams.blocks import (
    Block,
    Corrector,
    Decision,
    Lost,
    Received,
    unterminated,
    zero_filled,
)
from dcc_core.convolutional.streams.stream_code import StreamCode


class Skew(NamedTuple):
    """The ticks by which each node is delayed, and the code of the delayed codewords."""

    delays: tuple[int, ...]
    code: StreamCode


def best_skew(code: StreamCode) -> Skew:
    """Return the best of no delays, and those that start each column of H or each point at once."""
    skews = [Skew((0,) * code.n, code)]
    if not (code.k and code.checks):
        return skews[0]
    columns = code.check_matrix.transpose()
    starts = [min([f.numerator.valuation for f in column if f], default=0) for column in columns]
    for exponents in dict.fromkeys([tuple(starts), code.point_valuations]):
        if len(set(exponents)) > 1:
            delays = tuple([e - min(exponents) for e in exponents])
            skews.append(Skew(delays, code.delayed(delays)))
    return max(skews, key=lambda skew: _links(skew.code))


def _links(code: StreamCode) -> int:
    """Count the non-zero entries in the echelon form of H(0). An MDS block code has the most."""
    coefficient = code.base.packing.coefficient
    rows = [[coefficient(column, i) for column in code.columns] for i in range(code.checks)]
    return sum(len(row.support) for row in ScalarMatrix.of(code.base, rows).reduced()[1].rows)


class SkewedDecoder:
    """Delays the nodes, runs a decoder of the delayed code, and undoes the delay."""

    def __init__(self, delays: Sequence[int], decoder: Corrector) -> None:
        self._delays, self._decoder, self._longest = delays, decoder, max(delays)
        self._silence = (0,) * len(delays)
        self._recent: deque[Received] = deque([self._silence] * self._longest, self._longest + 1)
        self._decided: deque[Decision] = deque([self._silence] * self._longest, self._longest + 1)
        self._before_start = self._longest
        self._doubt: Lost | None = None

    def extend(self, blocks: Sequence[Received]) -> Sequence[Decision]:
        """Take more blocks, and return the decisions that they allow."""
        return self._undelayed(self._decoder.extend([self._delayed(block) for block in blocks]))

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the remaining decisions."""
        rest = [self._delayed(self._silence) for _ in range(self._longest)]
        if not terminated:  # what is still in the delay lines stands as it came
            cut = Lost("A lost scalar is too near the cut to be filled.", "too-many-erasures")
            tail = [cut if None in block else zero_filled(block) for block in rest]
            return self._undelayed([*self._decoder.finish(False), *tail])
        decisions = self._undelayed([*self._decoder.extend(rest), *self._decoder.finish(True)])
        beyond = self._undelayed([self._silence] * self._longest)
        if any(isinstance(block, tuple) and any(block) for block in beyond):
            return [unterminated()] * len(decisions)
        return decisions

    def _delayed(self, block: Received) -> Received:
        self._recent.append(block)
        return tuple([self._recent[-1 - delay][j] for j, delay in enumerate(self._delays)])

    def _undelayed(self, decisions: Sequence[Decision]) -> list[Decision]:
        ticks: list[Decision] = []
        for decision in decisions:
            self._decided.append(decision)
            sources = [self._decided[delay] for delay in self._delays]
            verdict = next((each for each in sources if isinstance(each, Lost)), None)
            tick = verdict or tuple([cast(Block, block)[j] for j, block in enumerate(sources)])
            if not self._before_start:
                ticks.append(self._doubt or tick)
                self._doubt = None
                continue
            self._before_start -= 1
            if isinstance(tick, tuple) and any(tick):
                self._doubt = Lost("The nearest path found would begin before the stream does.")
        return ticks
