"""The recent lost and wrong scalars of a stream, for a diagonal that has two explanations.

The window's guarantee counts a node that loses one scalar as erased for the whole window, so that
node may also send wrong scalars at no further cost. A diagonal by itself counts each of those as
an error. The two ways of counting can then both fit and disagree, and no decoder can honour both.
"""

from collections.abc import Collection
from math import log

_FAULTS_OF_A_SOUND_NODE = 0.03  # assumed for a node that has shown none, so its odds are not zero


class RecentFaults:
    """The nodes that lost scalars, and those found wrong, in each of the latest ticks."""

    def __init__(self, q: int, distance: int, window: int, start: int) -> None:
        self._q, self._distance, self._window, self._start = q, distance, window, start
        self.lost: dict[int, frozenset[int]] = {}
        self.wrong: dict[int, frozenset[int]] = {}

    def note_wrong(self, time: int, node: int) -> None:
        """Record that this node's scalar at this time was corrected."""
        self.wrong[time] = self.wrong.get(time, frozenset()) | {node}

    def forget_before(self, time: int) -> None:
        """Drop what no diagonal from this time on will ask about."""
        for record in self.lost, self.wrong:
            for old in [t for t in record if t < time - self._window]:
                del record[old]

    def losing(self, time: int) -> frozenset[int]:
        """Return the nodes that lose scalars in the window that begins at this time."""
        return self._nodes(self.lost, max(time, self._start))

    def allows(self, time: int, cells: Collection[tuple[int, int]]) -> bool:
        """Return whether the windows up to this one keep 2v + f < d if these cells are wrong."""
        for first in {max(t, self._start) for t in range(time - self._window + 1, time + 1)}:
            losing = self._nodes(self.lost, first)
            wrong = self._nodes(self.wrong, first).union(
                [j for t, j in cells if first <= t < first + self._window]
            )
            if 2 * len(wrong - losing) + len(losing) >= self._distance:
                return False
        return True

    def have_lied(self, time: int, nodes: frozenset[int]) -> bool:
        """Return whether these nodes have sent more than one wrong scalar around this time."""
        times = range(time - self._window, time + self._window)
        return sum(len(nodes & self.wrong[t]) for t in times if t in self.wrong) > 1

    def surprise(self, time: int, cells: Collection[tuple[int, int]]) -> float:
        """Return -log of the probability of errors in these cells, going by their nodes' record."""
        times = range(time - self._window, time + self._window)
        faults = [self.lost.get(t, frozenset()) | self.wrong.get(t, frozenset()) for t in times]
        counts = (sum(j in nodes for nodes in faults) or _FAULTS_OF_A_SOUND_NODE for _, j in cells)
        return sum(log((self._q - 1) * len(times) / count) for count in counts)

    def _nodes(self, record: dict[int, frozenset[int]], first: int) -> frozenset[int]:
        ticks = (record[t] for t in range(first, first + self._window) if t in record)
        return frozenset[int]().union(*ticks)
