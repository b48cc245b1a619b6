"""A guard against guessing where too many scalars are lost.

If a non-zero codeword lies wholly on lost scalars, adding it to an answer gives another answer
that fits what arrived just as well. A decoder that compares paths would pick one without a word.
"""

from collections import deque
from collections.abc import Sequence

from dcc_core.convolutional.decoders.stretches import Pivots
from dcc_core.convolutional.streams.batches import PackedBlocks
from dcc_core.convolutional.streams.blocks import Corrector, Decision, Lost, Received, lost_nodes
from dcc_core.convolutional.streams.stream_code import StreamCode


class LossGuard:
    """Passes on a decoder's decisions, but gives up the ticks that the losses leave undetermined.

    A tick waits while a codeword on lost scalars may still run through it, and is given up once
    it has waited for `patience` ticks.
    """

    def __init__(self, code: StreamCode, decoder: Corrector, time: int, patience: float) -> None:
        self._code, self._decoder, self._patience = code, decoder, patience
        self._now = self._released = time
        # A basis of the unfinished codewords on lost scalars: the time at which each began, and
        # its packed syndrome from now on. The latest come first.
        self._unfinished: list[tuple[int, bytes]] = []
        self._verdicts: dict[int, Lost] = {}
        self._waiting: deque[Decision] = deque()

    def extend(self, blocks: Sequence[Received]) -> Sequence[Decision]:
        """Take more blocks, and return the decisions that they allow."""
        may_have_losses = self._unfinished or type(blocks) is not PackedBlocks
        for time, block in enumerate(blocks if may_have_losses else (), self._now):
            if self._unfinished or None in block:
                self._observe(time, lost_nodes(block))
        self._now += len(blocks)
        return self._release(self._decoder.extend(blocks))

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the remaining decisions."""
        if self._unfinished and not terminated:
            self._give_up(self._unfinished[-1][0], self._now - 1)
        self._unfinished = []
        return self._release(self._decoder.finish(terminated))

    def _observe(self, time: int, lost: frozenset[int]) -> None:
        """Eliminate, always changing the older of two codewords, so that each stays short."""
        step, pivots = self._code.checks * self._code.base.packing.size, Pivots(self._code.base)
        candidates = [(time, self._code.columns[j]) for j in lost] + self._unfinished
        self._unfinished = []
        for start, syndrome in candidates:
            if not (rest := pivots.add(syndrome)[0]):
                self._give_up(start, time)
            elif not any(rest[:step]):  # it passes this tick's checks
                self._unfinished.append((start, rest[step:]))
        if self._unfinished and time - (oldest := self._unfinished[-1][0]) >= self._patience:
            self._give_up(oldest, oldest)
            self._unfinished = [(max(start, oldest + 1), rest) for start, rest in self._unfinished]

    def _give_up(self, first: int, last: int) -> None:
        verdict = Lost(
            f"So many scalars are lost from tick {first} on that more than one codeword fits "
            "those that arrived.",
            "too-many-erasures",
        )
        for time in range(first, last + 1):
            self._verdicts.setdefault(time, verdict)

    def _release(self, decisions: Sequence[Decision]) -> list[Decision]:
        if not (self._waiting or self._verdicts or self._unfinished):
            self._released += len(decisions)
            return list(decisions)
        self._waiting += decisions
        first, clear = self._released, self._unfinished[-1][0] if self._unfinished else self._now
        self._released = min(clear, first + len(self._waiting))
        return [
            self._verdicts.pop(t, self._waiting.popleft()) for t in range(first, self._released)
        ]
