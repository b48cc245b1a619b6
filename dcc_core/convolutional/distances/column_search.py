"""Column distances, by trying the beginnings of codewords in order of weight.

The delayed rows are in echelon form, so each starts at a place of its own. There a codeword is
either zero, which fixes the multiplier of that row, or non-zero, which adds one to its weight.

There are two searches, which differ in the non-zero case. `_TryingMultipliers` tries every
multiplier, and its work is bounded by the number of states. `_KeepingRows` leaves the multiplier
open, to make a later scalar zero with it, and its work does not grow with q.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from dcc_core.convolutional.distances.budget import Budget, BudgetSpent
from dcc_core.convolutional.distances.packed_rows import Lightest, PackedRow, PackedRows
from dcc_core.convolutional.distances.parts import separate_parts

_FEW_SCALARS = 3  # up to this q, keeping rows never pays
_MANY_STATES = 1 << 24


class ColumnDistances(NamedTuple):
    """d_0, d_1, ... as far as they were found, and a lower bound on all that follow."""

    exact: tuple[int, ...]
    lower: int

    def at_least(self, j: int) -> int:
        """Return d_j if it was found, and otherwise a lower bound on it."""
        return self.exact[j] if j < len(self.exact) else self.lower


class _Choices:
    """The rows whose multipliers are open, as a linked list. An empty row ends each time step."""

    __slots__ = ("keeping", "rest", "row")

    def __init__(self, row: PackedRow, rest: _Choices | None) -> None:
        self.row, self.rest = row, rest or self
        self.keeping: _Choices | None = None


# The beginning of a codeword: its scalars from the first open row on, and the open rows.
_Beginning = tuple[bytes, _Choices]


def search_columns(rows: PackedRows, depth: int, budget: Budget) -> ColumnDistances:
    """Return as many of d_0 to d_depth as the budget settles."""
    upper, q = [Lightest(rows).weight] * (depth + 1), rows.field.q
    ways: list[type[_ColumnSearch]] = [_KeepingRows] if q > _FEW_SCALARS else []
    if not ways or q**rows.degree <= _MANY_STATES:
        ways.append(_TryingMultipliers)
    searches = [way(rows, upper, budget) for way in ways]
    with suppress(BudgetSpent):
        parts = [_choices(part, rows.period, depth) for part in separate_parts(rows, depth, budget)]
        # Either may be far the quicker, so they take turns until one is done.
        for _ in zip(*(search.steps(parts) for search in searches), strict=False):
            pass
    lower = max(search.weight for search in searches)
    return ColumnDistances(tuple(d for d in upper if d <= lower), lower)


def bound_by_columns(rows: PackedRows, steps: int) -> int:
    """Return a lower bound on the free distance, from the column distances in both directions.

    The first and the last ticks of a codeword do not overlap, so their least weights add up.
    """
    depth, budget = 2 * rows.memory + 2, Budget(steps // 2 if rows.shortest else steps)
    first = search_columns(rows, depth, budget)
    if not rows.shortest:
        return first.lower
    last = search_columns(rows.mirrored(), depth, Budget(steps // 2))
    both = (first.at_least(j) + last.at_least(rows.shortest - 1 - j) for j in range(rows.shortest))
    return max(first.lower, last.lower, *both)


def _choices(part: list[PackedRow], period: int, depth: int) -> _Choices:
    marks = [PackedRow((time + 1) * period, b"", 0) for time in range(depth + 1)]
    choices = _Choices(marks.pop(), None)
    for row in sorted(part + marks, reverse=True):
        choices = _Choices(row, choices)
    return choices


class _ColumnSearch(ABC):
    """A search that lowers each `upper[j]` until it is d_j.

    Every beginning that is lighter than `weight` has been tried.
    """

    def __init__(self, rows: PackedRows, upper: list[int], budget: Budget) -> None:
        self._rows, self._upper, self._budget = rows, upper, budget
        self._by_weight: defaultdict[int, list[_Beginning]] = defaultdict(list)
        self.weight = 1

    def steps(self, parts: list[_Choices]) -> Iterator[None]:
        """Run the search, yielding after each step so that two searches can take turns."""
        for choices in parts:
            while choices.row.data:
                self._advance(0, choices.row.data, choices.row.start, choices.rest)
                choices = choices.rest
        forks: list[_Beginning] = []
        while True:
            waiting, next_forks = self._by_weight[self.weight], []
            while self.weight < self._upper[-1] and (waiting or forks):
                if not waiting:
                    yield from self._pay(*forks.pop())
                elif self._is_new(*(beginning := waiting.pop())):
                    word, choices = beginning
                    if choices.row.data:
                        next_forks.append(beginning)
                        word = self._rows.cancel(word, choices.row)
                    self._advance(self.weight, word, choices.row.start, choices.rest)
                    yield
            if self.weight >= self._upper[-1]:
                return
            forks = next_forks
            self.weight += 1

    def _advance(self, weight: int, word: bytes, start: int, choices: _Choices) -> None:
        """Count the word's places from `start` up to the first open row, and queue the rest."""
        self._budget.spend(2, len(word))
        stop, upper = choices.row.start, self._upper
        weight += self._rows.weight(word[: stop - start])
        if weight < upper[-1]:
            if not choices.row.data:
                time = stop // self._rows.period - 1
                upper[time] = min(upper[time], weight)
            if choices.rest is not choices:
                self._by_weight[weight].append((word[stop - start :], choices))

    def _is_new(self, word: bytes, choices: _Choices) -> bool:
        return True

    @abstractmethod
    def _pay(self, word: bytes, choices: _Choices) -> Iterator[None]:
        """Go on with a non-zero scalar where the first open row starts."""


class _TryingMultipliers(_ColumnSearch):
    """Makes a scalar non-zero by trying each multiplier of the row that starts there."""

    def __init__(self, rows: PackedRows, upper: list[int], budget: Budget) -> None:
        super().__init__(rows, upper, budget)
        self._latest: dict[bytes, int] = {}

    def _is_new(self, word: bytes, choices: _Choices) -> bool:
        """Return False for a state that was already reached as late, with no more weight."""
        if choices.row.data:
            return True
        state = self._rows.monic(word)
        if self._latest.get(state, 0) >= choices.row.start:
            return False
        self._latest[state] = choices.row.start
        return True

    def _pay(self, word: bytes, choices: _Choices) -> Iterator[None]:
        rows, row = self._rows, choices.row
        zero = rows.cancelling(word, row)
        for scalar in range(rows.field.q):
            if scalar != zero:
                other = rows.packing.add_scaled(word, row.data, scalar, 0) if scalar else word
                self._advance(self.weight - 1, other, row.start, choices.rest)
                yield


class _KeepingRows(_ColumnSearch):
    """Counts a scalar as non-zero without choosing it, and keeps its row for a later zero."""

    def _pay(self, word: bytes, choices: _Choices) -> Iterator[None]:
        size = self._rows.packing.size
        choices.keeping = choices.keeping or self._keep(choices.row, choices.rest)
        self._advance(self.weight, word[size:], choices.row.start + size, choices.keeping)
        yield

    def _keep(self, row: PackedRow, choices: _Choices) -> _Choices:
        """Return the open rows in echelon form, after adding `row` without its first scalar."""
        rows, earlier = self._rows, []
        data = bytes(rows.packing.size) + row.data[rows.packing.size :]
        while any(data):
            row = rows.row(row.start, data)
            while (choices.row.start, bool(choices.row.data)) < (row.start, True):
                earlier.append(choices.row)
                choices = choices.rest
            if choices.row.start > row.start:
                earlier.append(row)
                break
            self._budget.spend(2, len(data))
            data = rows.cancel(row.data, choices.row)
        self._budget.spend(len(earlier))
        for row in reversed(earlier):
            choices = _Choices(row, choices)
        return choices
