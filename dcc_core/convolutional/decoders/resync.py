"""Finding the place again after damage that a decoder could not repair.

The window and sequential decoders follow a *state*: what the corrected past adds to the syndromes
of the coming ticks. An overload loses it. But a check looks back only as far as its degree, so a
stretch of blocks that passes its own checks gives the state again.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from math import log2

from dcc_core.convolutional.decoders.following import Follower, Overload, Probation
from dcc_core.convolutional.decoders.stretches import Solution, solve_stretch, unknown_cells
from dcc_core.convolutional.streams.blocks import (
    Decision,
    Lost,
    Received,
    lost_nodes,
    zero_filled,
)
from dcc_core.convolutional.streams.stream_code import StreamCode

_EVIDENCE = 20  # bits; random blocks pass for a sound stretch once in a million tries
_MOST_SUSPECT_SETS = 300


class Resynchronizer:
    """Runs a follower. After an overload, it reports ticks as lost until it can start a new one.

    A stretch has at least `shortest` ticks. It may have lost scalars, and up to `suspects` nodes
    that are wrong throughout. `follow` makes a follower from a state, a time and those nodes.
    """

    def __init__(
        self,
        code: StreamCode,
        follow: Callable[[bytes, int, tuple[int, ...]], Follower],
        start: int,
        shortest: int,
        suspects: int,
    ) -> None:
        self._code, self._follow, self._suspects = code, follow, suspects
        self._follower: Follower | None = follow(b"", start, ())
        self._time = start  # of the first tick that has no decision yet
        self._verdict, self._next_try = Lost(""), start
        self._shortest = max(shortest, code.check_memory + 1)
        # Even with one spare check in each tick, this many ticks give the evidence.
        self._longest = self._shortest + code.degree + round(2 * _EVIDENCE / log2(code.base.q))
        self._stretch: deque[Received] = deque()

    def extend(self, blocks: Sequence[Received]) -> Sequence[Decision]:
        """Take more blocks, and return the decisions that they allow."""
        queue, decisions = deque(blocks), list[Decision]()
        while queue:
            if self._follower is None:
                decided = self._look_for_place(queue)
            else:
                try:
                    decided = self._follower.push(queue.popleft())
                except Overload as overload:
                    self._follower, self._verdict = None, overload.verdict
                    decided = [*overload.decided, overload.verdict]
                    queue.extendleft(reversed(overload.pending[1:]))
            decisions += decided
            self._time += len(decided)
        return decisions

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the remaining decisions."""
        if self._follower is None:
            return [self._verdict] * len(self._stretch)
        try:
            return self._follower.finish(terminated)
        except Overload as overload:
            return [*overload.decided, *[overload.verdict] * len(overload.pending)]

    def _look_for_place(self, queue: deque[Received]) -> list[Decision]:
        """Add the next block to the stretch, and return the verdicts on the ticks given up."""
        stretch = self._stretch
        stretch.append(queue.popleft())
        now = self._time + len(stretch)
        if now >= self._next_try and (found := self._find_state(now)):
            state, lost, suspects = found
            self._follower = self._follow(state, self._time + lost, suspects)
            if self._shortest <= 2 * self._code.check_memory:
                self._follower = Probation(self._code, self._follower, suspects, self._verdict)
            queue.extendleft(reversed(list(stretch)[lost:]))
            stretch.clear()
            return [self._verdict] * lost
        if len(stretch) < self._longest:
            return []
        stretch.popleft()
        return [self._verdict]

    def _find_state(self, now: int) -> tuple[bytes, int, tuple[int, ...]] | None:
        """Return a state that the latest ticks fix, the ticks before it, and the wrong nodes."""
        losses = [lost_nodes(block) for block in self._stretch]
        for suspects in self._suspect_sets(now):
            if not (found := self._sound_stretch(losses, suspects)):
                continue
            length, state = found
            if state is not None:
                return state, len(losses) - length + self._middle(length), suspects
            # Some codes have a sequence on one node, such as 1, -1, 1, ..., that passes all checks.
            # While that node is down, nothing can tell how much of it was sent.
            self._next_try = now + length // 2
            if length == self._longest and (nodes := losses[-1].union(suspects)):
                self._verdict = Lost(
                    "The decoder lost its place earlier. What arrives does not give it again while "
                    f"these nodes stay faulty: {', '.join(map(str, sorted(nodes)))}.",
                    "too-many-erasures",
                )
            break
        return None

    def _suspect_sets(self, time: int) -> Iterator[tuple[int, ...]]:
        """Sets of several nodes are many, so they are tried only once in a while."""
        most = self._suspects if time % (4 * self._shortest) == 0 else min(self._suspects, 1)
        sets = (s for size in range(most + 1) for s in combinations(range(self._code.n), size))
        return islice(sets, _MOST_SUSPECT_SETS)

    def _sound_stretch(
        self, losses: list[frozenset[int]], suspects: tuple[int, ...]
    ) -> tuple[int, bytes | None] | None:
        """Return how many of the latest ticks pass their checks, and the state if they fix it."""
        code, held, found = self._code, len(losses), None
        # Trying many sets of suspects gives chance more openings, which more evidence makes up for.
        needed = _EVIDENCE + len(suspects) * log2(code.n)
        spare, length = -code.degree, 0
        while length < self._shortest or spare * log2(code.base.q) < needed:
            if length == held:
                return None
            length += 1
            spare += code.checks - len(losses[-length].union(suspects))
        while solution := self._solve(losses[-length:], suspects):
            found = length, solution.value
            if solution.value is not None or length == held:
                break
            length = min(2 * length, held)
        return found

    def _middle(self, length: int) -> int:
        """The checks are weakest at the two ends of a stretch, so its state is taken between."""
        return max(self._code.check_memory, length // 2)

    def _solve(self, losses: list[frozenset[int]], suspects: tuple[int, ...]) -> Solution | None:
        """Solve for the state in the middle of the latest ticks, whose losses these are."""
        code, length = self._code, len(losses)
        packing, middle = code.base.packing, self._middle(length)
        step = code.checks * packing.size
        # A check counts only once all the ticks that it looks back on are inside the stretch.
        counted = [t >= degree for t in range(length) for degree in code.check_degrees]
        mask = int.from_bytes(
            b"".join([bytes([255 * c] * packing.size) for c in counted]), "little"
        )

        def checks_of(syndrome: bytes) -> bytes:
            return (int.from_bytes(syndrome, "little") & mask).to_bytes(length * step, "little")

        syndrome = state = b""
        for t, block in enumerate(list(self._stretch)[-length:]):
            if t == middle:
                state = syndrome[middle * step :]
            syndrome = packing.add_scaled(
                syndrome, code.syndrome_of(zero_filled(block)), 1, t * step
            )
        unknowns = []
        for t, j in unknown_cells(losses, suspects):
            delayed = bytes(t * step) + code.columns[j]
            unknowns.append((checks_of(delayed), delayed[middle * step :] if t < middle else b""))
        return solve_stretch(code.base, sum(counted), (checks_of(syndrome), state), unknowns)
