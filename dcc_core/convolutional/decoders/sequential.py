"""The sequential decoder, for scattered errors in codes with too many states for Viterbi's.

This is the stack algorithm of Zigangirov and Jelinek. It keeps paths of different lengths through
the code's tree in a heap, and always extends the one with the best metric. While the channel is
quiet it follows a single path, and after an error it goes back to try the forks that it passed.
`fano.py` gives the branches of a tick and their metrics.
"""

from heapq import heapify, heappop, heappush
from typing import NamedTuple

from dcc_core.convolutional.decoders.fano import BIT, TickTree, error_penalty, tick_trees
from dcc_core.convolutional.decoders.following import Overload
from dcc_core.convolutional.streams.blocks import (
    Decision,
    Lost,
    Received,
    lost_nodes,
    unterminated,
    zero_filled,
)
from dcc_core.convolutional.streams.stream_code import StreamCode

_TICKS_TO_REFILL = 100
_DECIDING_ERRORS = 7  # a tick is decided when its path has since gained the cost of so many errors
_SAFE_GAIN = 24 * BIT  # the same after a failure; a wrong path gains that once in 2^24 tries
_DECIDE_EVERY = 4  # ticks
_LARGE_FIELD = 16
_SUSPICIOUS_STREAK = 5  # ticks; with a shorter one, wrong paths hide behind false suspects


class Allowance:
    """The steps that the search may still take. A step is one branch that changes a free node.

    It starts with `budget` steps, and each tick gives back a hundredth of that, up to the budget.
    `spent` records the steps that each tick cost, if a dict is given for it.
    """

    def __init__(self, budget: int, time: int, spent: dict[int, int] | None = None) -> None:
        self.budget, self.left, self.spent, self._time = budget, budget, spent, time

    def refill(self, time: int) -> None:
        """Give back the steps that the ticks up to this time have earned."""
        earned = max(time - self._time, 0) * -(-self.budget // _TICKS_TO_REFILL)
        self.left, self._time = min(self.left + earned, self.budget), max(time, self._time)


class _Node(NamedTuple):
    """The best known path to one state at one time.

    `branch` leads to it from the state `parent`. `streaks[i]` is the mask of the nodes that the
    path holds to be wrong in each of its last i + 1 ticks, and `suspects` that of a long streak.
    """

    metric: int
    parent: bytes
    branch: bytes
    streaks: tuple[int, ...]
    suspects: int


# An entry of the heap is (-metric, -time, parent state, branch, first, rank, is_deferred). If
# `first` is _COMPLETE, it is a path that ends in this branch. Otherwise it stands for all ways to
# change the branch further at fork number `rank` among those from free node number `first` on.
_Entry = tuple[int, int, bytes, bytes, int, int, bool]
_COMPLETE = -1


class SequentialDecoder:
    """Follows a stream from a known state. A state is the syndrome of the corrected past."""

    def __init__(
        self,
        code: StreamCode,
        allowance: Allowance,
        state: bytes,
        time: int,
        liars: tuple[int, ...],
    ) -> None:
        self._code, self._allowance, self._packing = code, allowance, code.base.packing
        self._trees, self._penalty = code.prepared(tick_trees), code.prepared(error_penalty)
        self._width, self._step = code.n * self._packing.size, code.checks * self._packing.size
        self._shortest_delay = code.check_memory + 1
        self._longest_delay = 128 + 8 * code.check_memory
        self._ticks: dict[int, tuple[Received, bytes, int]] = {}  # block, syndrome, lost nodes
        suspects = sum(1 << j for j in liars)
        streaks = (suspects,) * (_SUSPICIOUS_STREAK - 1)
        self._nodes = {time: {state: _Node(0, b"", b"", streaks, suspects)}}
        self._heap: list[_Entry] = []
        self._now = self._decided = self._swept = time
        self._head = self._decided_state = state  # of the best path at `_now`, and at `_decided`

    def push(self, block: Received) -> list[Decision]:
        """Take the next block, search until the best path covers it, and return what is decided."""
        lost = sum(1 << j for j in lost_nodes(block))
        self._ticks[self._now] = block, self._code.syndrome_of(zero_filled(block)), lost
        self._allowance.refill(self._now)
        self._extend(self._now, self._head)
        self._head = self._search(self._now + 1, must_be_empty=False)
        self._now += 1
        if self._now % _DECIDE_EVERY:
            return []
        path = self._best_path()
        gain = _DECIDING_ERRORS * self._penalty
        return self._decide(path, max(self._settled(path, gain), len(path) - self._longest_delay))

    def finish(self, terminated: bool) -> list[Decision]:
        """Decide the remaining ticks. The path of a terminated stream must end in state zero."""
        if terminated and self._head:
            self._head = self._search(self._now, must_be_empty=True)
        path = self._best_path()
        return self._decide(path, len(path))

    def _search(self, goal: int, must_be_empty: bool) -> bytes:
        """Run the stack algorithm until its best path reaches the goal, and return that state."""
        heap, allowance, before = self._heap, self._allowance, self._allowance.left
        while heap and allowance.left >= 0:
            entry = heappop(heap)
            time = -entry[1]
            if time < self._decided:
                continue
            if entry[4] != _COMPLETE:
                self._unfold(entry)
            elif (state := self._arrive(time, -entry[0], entry[2], entry[3])) is None:
                continue
            elif time + 1 < goal:
                self._extend(time + 1, state)
            elif not (must_be_empty and state):
                if allowance.spent is not None and before > allowance.left:
                    allowance.spent[time] = allowance.spent.get(time, 0) + before - allowance.left
                return state
        raise self._overload(goal - 1, must_be_empty)

    def _extend(self, time: int, state: bytes) -> None:
        """Offer the branch that keeps every free node as it was received."""
        node, (_, own, lost) = self._nodes[time][state], self._ticks[time]
        tree, syndrome = self._trees(lost, node.suspects), self._packing.add(state, own)
        later = bytes(self._width) + syndrome[self._step :]
        branch = self._packing.add(later, tree.forced(syndrome[: self._step]))
        self._offer(tree, time, state, node.metric, branch, node.metric, 0)

    def _offer(
        self,
        tree: TickTree,
        time: int,
        state: bytes,
        metric: int,
        branch: bytes,
        partial_metric: int,
        first: int,
    ) -> None:
        """Push a branch, and the best fork at which one of its free nodes from `first` on differs.

        `metric` is that of the path up to this tick, and `partial_metric` also counts the free
        nodes before number `first`.
        """
        complete = metric + tree.score(branch)[0]
        heappush(self._heap, (-complete, -time, state, branch, _COMPLETE, 0, False))
        if forks := tree.forks(first):
            forked = partial_metric + forks[0].gain
            heappush(self._heap, (-forked, -time, state, branch, first, 0, False))

    def _unfold(self, entry: _Entry) -> None:
        """Replace a fork by its branches, and by the next best fork of the same branch."""
        cost, minus_time, state, branch, first, rank, is_deferred = entry
        time, q = -minus_time, self._code.base.q
        node = self._nodes[time][state]
        tree = self._trees(self._ticks[time][2], node.suspects)
        forks = tree.forks(first)
        fork, partial_metric = forks[rank], -cost + is_deferred * self._penalty
        if not is_deferred and rank + 1 < len(forks):
            following = cost + fork.gain - forks[rank + 1].gain
            heappush(self._heap, (following, minus_time, state, branch, first, rank + 1, False))
        changes: range | list[int] = range(1, q)
        # Most of the many changes in a large field imply one more error, so they wait for later.
        if q > _LARGE_FIELD and (promising := tree.promising_changes(branch, fork)):
            changes = [c for c in changes if c not in promising] if is_deferred else promising
            if not is_deferred:
                heappush(self._heap, (cost + self._penalty, *entry[1:6], True))
        self._allowance.left -= len(changes)
        for change in changes if self._allowance.left >= 0 else ():
            changed = self._packing.add_scaled(branch, fork.vector, change, 0)
            self._offer(tree, time, state, node.metric, changed, partial_metric, fork.position + 1)

    def _arrive(self, time: int, metric: int, parent: bytes, branch: bytes) -> bytes | None:
        """Record a path and return its state, or return None if a path as good got there before."""
        state, nodes = branch[self._width :], self._nodes.setdefault(time + 1, {})
        if state in nodes and nodes[state].metric >= metric:
            return None
        before = self._nodes[time][parent]
        wrong = self._trees(self._ticks[time][2], before.suspects).score(branch)[1]
        streaks = (wrong, *[both for m in before.streaks if (both := m & wrong)]) if wrong else ()
        suspects = streaks[-1] if len(streaks) >= _SUSPICIOUS_STREAK else 0
        nodes[state] = _Node(metric, parent, branch, streaks[: _SUSPICIOUS_STREAK - 1], suspects)
        return state

    def _best_path(self) -> list[_Node]:
        """Return the nodes of the best path that come after the decided ticks, in order of time."""
        path, state = [], self._head
        for time in range(self._now, self._decided, -1):
            path.append(node := self._nodes[time][state])
            state = node.parent
        return path[::-1]

    def _settled(self, path: list[_Node], gain: int) -> int:
        """Return how many of the path's ticks lie far enough, and low enough, before its peak."""
        peak = max(range(len(path)), key=lambda i: path[i].metric, default=0)
        count = max(peak + 1 - self._shortest_delay, 0)
        while count and path[count - 1].metric + gain > path[peak].metric:
            count -= 1
        return count

    def _decide(self, path: list[_Node], count: int) -> list[Decision]:
        """Give out the path's first ticks, and forget the alternatives to them."""
        decisions: list[Decision] = []
        add, width, first = self._code.base.add, self._width, self._decided
        for time, node in enumerate(path[:count], first):
            block = zero_filled(self._ticks.pop(time)[0])
            del self._nodes[time]
            if any(changes := node.branch[:width]):
                block = tuple(map(add, block, self._packing.unpack(changes.ljust(width, b"\0"))))
            decisions.append(block)
        if not decisions:
            return []
        if path[0].parent != self._decided_state:
            reason = f"The best path at tick {first} contradicts the ticks decided before it."
            decisions = [Lost(reason)] * count
        self._decided, self._decided_state = first + count, path[count - 1].branch[width:]
        if self._decided - self._swept >= 32:
            self._heap[:] = [entry for entry in self._heap if -entry[1] >= self._decided]
            heapify(self._heap)
            self._swept = self._decided
        return decisions

    def _overload(self, time: int, at_the_end: bool) -> Overload:
        """Give up at this time, keeping the ticks that are safely before the trouble."""
        budget, ran_out = self._allowance.budget, self._allowance.left < 0
        self._allowance.left = max(self._allowance.left, 0)
        advice = "The stream may have been cut off, or the" if at_the_end else "The"
        verdict = Lost(
            f"The sequential decoder ran out of its budget of {budget:,} steps at tick {time}. "
            f"{advice} damage there may be past its power. A larger budget lets it search longer.",
            "search-too-large",
        )
        path = self._best_path()
        decided = self._decide(path, self._settled(path, _SAFE_GAIN))
        pending = [block for block, _, _ in self._ticks.values()]
        return Overload(verdict if ran_out else unterminated(), decided, pending)
