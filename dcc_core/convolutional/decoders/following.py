"""What the window and sequential decoders have in common: each follows a state, and can lose it."""

from collections import Counter
from typing import Protocol

from dcc_core.convolutional.streams.blocks import Decision, Lost, Received
from dcc_core.convolutional.streams.stream_code import StreamCode


class Overload(Exception):
    """A decoder has lost its state. It had `decided` some ticks, and holds `pending` blocks."""

    def __init__(self, verdict: Lost, decided: list[Decision], pending: list[Received]) -> None:
        super().__init__(verdict.reason)
        self.verdict, self.decided, self.pending = verdict, decided, pending


class Follower(Protocol):
    """A decoder that follows the state from a known start, and raises Overload if it loses it."""

    def push(self, block: Received) -> list[Decision]:
        """Take the next block, and return the decisions that it allows."""

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the remaining decisions."""


class Probation:
    """Holds back the first ticks of a follower whose state came from a short stretch.

    A short stretch is soon found on a noisy channel. But an error in it can pass for the start of a
    sequence on one node that the checks do not see, and the follower would then "correct" that
    node for ever. So the state is dropped if a node that was not among the stretch's `suspects`
    is changed in a third of the first ticks.
    """

    def __init__(
        self, code: StreamCode, follower: Follower, suspects: tuple[int, ...], verdict: Lost
    ) -> None:
        self._follower, self._suspects, self._verdict = follower, suspects, verdict
        self._length = max(3 * code.check_memory, 12)
        self._blocks: list[Received] = []
        self._held: list[Decision] | None = []

    def push(self, block: Received) -> list[Decision]:
        """Take the next block, and return the decisions that it allows."""
        if self._held is None:
            return self._follower.push(block)
        self._blocks.append(block)
        try:
            self._held += self._follower.push(block)
        except Overload as overload:
            raise Overload(overload.verdict, [], self._blocks) from None
        return self._release(self._held) if len(self._held) >= self._length else []

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the remaining decisions."""
        if self._held is None:
            return self._follower.finish(terminated)
        try:
            return self._release(self._held + self._follower.finish(terminated))
        except Overload as overload:
            raise Overload(overload.verdict, [], self._blocks) from None

    def _release(self, decisions: list[Decision]) -> list[Decision]:
        changes = Counter(
            node
            for received, decided in zip(self._blocks, decisions, strict=False)
            if not isinstance(decided, Lost)
            for node, scalar in enumerate(received)
            if scalar not in (None, decided[node]) and node not in self._suspects
        )
        if 3 * max(changes.values(), default=0) > len(decisions):
            raise Overload(self._verdict, [], self._blocks)
        self._held, self._blocks = None, []
        return decisions
