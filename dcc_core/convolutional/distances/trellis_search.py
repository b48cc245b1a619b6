"""The lightest path from the zero state back to it, by Dijkstra's search from both ends.

A time step is cut into sections wherever a row starts or ends, so that a state has q branches
rather than q^k. A state is the register: the multipliers of the rows under way, oldest first.
Multiples of a state behave alike, and are kept as one.
"""

from collections import defaultdict
from contextlib import suppress
from functools import lru_cache
from sys import maxsize
from typing import NamedTuple

from dcc_core.algebra.packed.packing import Packing
from dcc_core.convolutional.distances.budget import Budget, BudgetSpent
from dcc_core.convolutional.distances.packed_rows import Lightest, PackedRow, PackedRows

# A path holds its weight, the place that it has reached, the codeword so far, its register, and the
# register scaled to end in 1, which is the key of its state.
_Path = tuple[int, int, bytes, bytes, bytes]


class _Section(NamedTuple):
    """The part of a time step between two cuts.

    One row may start at its first place, and one may end at its last. Places count bytes.
    """

    length: int
    row: PackedRow | None
    enters: int  # where the register takes the multiplier of `row`
    leaves: tuple[int, int]  # the part of the register that it then loses


def search_trellis(rows: PackedRows, lightest: Lightest, lower: int, budget: Budget) -> int:
    """Look for a codeword lighter than `lightest`, and return a lower bound of `lower` or more."""
    forward, backward = sides = _sides(rows, lightest, budget)
    with suppress(BudgetSpent):
        # A word within the two radii has no branch that both sides have left untried.
        while (lower := max(lower, forward.radius + backward.radius + 1)) < lightest.weight:
            side, other = sides if forward.work <= backward.work else sides[::-1]
            if 2 * side.work > budget.left:
                break
            side.widen(other, lower)
    return min(lower, lightest.weight)


class _Side:
    """The lightest path from one end of the trellis to each state, up to the weight `radius`.

    The search from the far end works on the mirrored code.
    """

    def __init__(
        self,
        rows: PackedRows,
        sections: dict[int, _Section],
        starts: list[_Path],
        mirrored: bool,
        lightest: Lightest,
        budget: Budget,
    ) -> None:
        self._rows, self._sections, self._mirrored = rows, sections, mirrored
        self._lightest, self._budget = lightest, budget
        self.radius = 0
        self.paths: dict[int, dict[bytes, _Path]] = {cut: {} for cut in sections}
        self._by_weight: defaultdict[int, list[_Path]] = defaultdict(list)
        # Paths whose next scalar has been tried as zero only.
        self._forks = starts

    @property
    def work(self) -> int:
        """About how many branches the next radius begins with."""
        branches = self._rows.field.q - 1 if self.radius else 1
        return len(self._forks) * branches + len(self._by_weight[self.radius + 1])

    def widen(self, other: "_Side", lower: int) -> None:
        """Add one to the radius, unless a word of weight `lower` turns up."""
        rows, period, lightest = self._rows, self._rows.period, self._lightest
        forks, self._forks = self._forks, []
        scalars = range(rows.field.q if self.radius else 2)
        for path in forks:
            section = self._sections[path[1] % period]
            zero = rows.cancelling(path[2], section.row, path[1]) if section.row else 0
            self._extend(path, section, [c for c in scalars if c != zero], other)
            if lightest.weight <= lower:
                return
        waiting = self._by_weight[self.radius + 1]
        while waiting and lightest.weight > lower:
            _, place, word, _, key = path = waiting.pop()
            if self.paths[place % period][key] is path:
                section, zero = self._sections[place % period], 0
                if section.row:
                    self._forks.append(path)
                    zero = rows.cancelling(word, section.row, place)
                self._extend(path, section, [zero], other)
        self.radius += 1

    def _extend(self, path: _Path, section: _Section, scalars: list[int], other: "_Side") -> None:
        """Follow the path through the section, once for each multiplier of the row that starts."""
        rows, packing, lightest = self._rows, self._rows.packing, self._lightest
        before, start, word, register, _ = path
        length, row, enters, (cut, resume) = section
        stop = start + length
        self._budget.spend(2 * len(scalars), max(len(word), len(row.data) if row else 0))
        ours, theirs = self.paths[stop % rows.period], other.paths[-stop % rows.period]
        longer, state = word, register
        for scalar in scalars:
            if row:
                longer = packing.add_scaled(word, row.data, scalar, start) if scalar else word
            weight = before + rows.weight(longer[start:stop])
            if weight >= lightest.weight:
                continue
            if row:
                state = register[:enters] + _packed(packing, scalar) + register[enters:]
            state = state[:cut] + state[resume:]
            if not (key := rows.monic(state)):
                self._found(weight, longer.ljust(stop + -stop % rows.period, b"\0"))
                continue
            if key in ours and ours[key][0] <= weight:
                continue
            new = weight, stop, longer, state, key
            if key in theirs and weight + theirs[key][0] < lightest.weight:
                self._join(new, theirs[key])
            # If the other side has not met it, the rest of the way is beyond that side's radius.
            if weight + other.radius + 1 < lightest.weight:
                ours[key] = new
                self._by_weight[weight].append(new)

    def _join(self, ours: _Path, theirs: _Path) -> None:
        """Record the codeword made of two paths that meet in one state."""
        packing = self._rows.packing
        halves = []
        for _, place, word, register, _ in ours, theirs:
            monic = packing.scale(word, packing.inverse(packing.leading(packing.trim(register))))
            halves.append(monic[:place].ljust(place, b"\0"))
        self._found(ours[0] + theirs[0], halves[0] + self._rows.reverse(halves[1]))

    def _found(self, weight: int, whole_steps: bytes) -> None:
        self._lightest.weight = weight
        self._lightest.data = self._rows.reverse(whole_steps) if self._mirrored else whole_steps


def _sides(rows: PackedRows, lightest: Lightest, budget: Budget) -> tuple[_Side, _Side]:
    """Cut a time step into sections, and return the forward and the backward search."""
    period, size = rows.period, rows.packing.size
    starting = {row.start: row for row in rows.rows}
    ending = {row.stop % period: row for row in rows.rows}
    cuts = sorted({*starting, *ending})
    forward, backward = {}, {}
    first: list[_Path] = []
    last: list[_Path] = []
    for start, stop in zip(cuts, [*cuts[1:], cuts[0] + period], strict=True):
        begun, ended = starting.get(start), ending.get(stop % period)
        mirror, slot = -stop % period, 0
        if begun:
            first.append((0, start, b"", bytes(size * _across(rows, start, start)), b""))
        if ended:
            last.append((0, mirror, b"", bytes(size * _across(rows, stop, stop)), b""))
            slot = size * _across(rows, ended.start, ended.stop)
            ended = rows.row(mirror, rows.reverse(ended.data))
        leaves = (slot, slot + size) if ended else (0, 0)
        forward[start] = _Section(stop - start, begun, maxsize, leaves)
        backward[mirror] = _Section(
            stop - start, ended, slot, (-size, maxsize) if begun else (0, 0)
        )
    return (
        _Side(rows, forward, first, False, lightest, budget),
        _Side(rows, backward, last, True, lightest, budget),
    )


def _across(rows: PackedRows, start: int, stop: int) -> int:
    """Return how many delays of the rows start before `start` and stop after `stop`."""
    return sum(
        max(0, (start - 1 - row.start) // rows.period - (stop - row.stop) // rows.period)
        for row in rows.rows
    )


@lru_cache(maxsize=1 << 16)
def _packed(packing: Packing, scalar: int) -> bytes:
    return packing.pack_scalar(scalar)
