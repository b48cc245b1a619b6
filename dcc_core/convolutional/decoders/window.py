"""The window decoder, for nodes that fail for a while and then recover.

Suppose that in every W successive ticks, f nodes lose scalars and v others are wrong, with
2v + f < d. Two such explanations of a window differ by a codeword on fewer than d nodes, and a
codeword is non-zero on at least d nodes in its first W ticks. So all explanations agree on the
window's first tick. The decoder finds one, corrects that tick, and moves on by one tick.
"""

from collections import deque
from collections.abc import Iterator
from itertools import combinations, islice
from math import log2

from dcc_core.convolutional.decoders.following import Overload
from dcc_core.convolutional.decoders.node_sets import NodeSets, window_length
from dcc_core.convolutional.decoders.stretches import solve_stretch, unknown_cells
from dcc_core.convolutional.streams.blocks import (
    Block,
    Decision,
    Lost,
    Received,
    lost_nodes,
    unterminated,
    zero_filled,
)
from dcc_core.convolutional.streams.stream_code import StreamCode

_EVIDENCE = 20  # bits of spare checks that must confirm a wrong node outside the guarantee


class WindowDecoder:
    """Follows a stream from a known state. It tries at most `budget` sets of nodes for a tick."""

    def __init__(self, code: StreamCode, budget: int, state: bytes, time: int) -> None:
        self._code, self._budget, self._time = code, budget, time
        self._sets, self._length = code.prepared(NodeSets), code.prepared(window_length)
        self._packing = packing = code.base.packing
        self._syndrome_step, self._block_step = code.checks * packing.size, code.n * packing.size
        self._blocks: deque[Received] = deque()
        self._losses: deque[frozenset[int]] = deque()
        # The explanation so far: what to add to the window's blocks, and the syndrome after that.
        # Both are packed in order of time, from the window's first tick.
        self._correction, self._syndrome = b"", state

    def push(self, block: Received) -> list[Decision]:
        """Take the next block, and decide the tick W - 1 before it."""
        self._append(block)
        if len(self._blocks) < self._length:
            return []
        if not (self._explain_by_nodes() or self._explain_by_scalars()):
            raise Overload(self._overload(), [], list(self._blocks))
        return [self._correct_first_tick()]

    def finish(self, terminated: bool) -> list[Decision]:
        """Decide the last ticks, whose windows reach past the end of the stream."""
        pending, decided = list(self._blocks), list[Decision]()
        if terminated:
            try:
                for _ in range(self._length - 1):
                    decided += self.push((0,) * self._code.n)
            except Overload:
                raise Overload(unterminated(), [], pending) from None
            if self._syndrome or self._correction:
                raise Overload(unterminated(), [], pending)
            return decided
        while self._blocks:
            if not self._explain_by_scalars():
                reason = f"The stream is cut off too soon after the damage near tick {self._time}."
                raise Overload(Lost(reason), decided, list(self._blocks))
            decided.append(self._correct_first_tick())
        return decided

    def _append(self, block: Received) -> None:
        offset, own = len(self._blocks) * self._syndrome_step, zero_filled(block)
        self._syndrome = self._packing.add_scaled(
            self._syndrome, self._code.syndrome_of(own), 1, offset
        )
        self._blocks.append(block)
        self._losses.append(lost_nodes(block))

    def _explain_by_nodes(self) -> bool:
        """Look for wrong nodes that, with the losses, explain the window and have 2v + f < d."""
        lost = frozenset[int]().union(*self._losses)
        for nodes, syndrome, correction in islice(self._candidates(lost), self._budget):
            explained = self._sets.explain(tuple(sorted(nodes)), syndrome, correction, self._length)
            if explained:
                self._syndrome, self._correction = explained
                return True
        return False

    def _candidates(self, lost: frozenset[int]) -> Iterator[tuple[frozenset[int], bytes, bytes]]:
        """Yield sets of nodes, the likeliest first, each with the explanation to continue from."""
        n, most = self._code.n, (self._code.distance - 1 - len(lost)) // 2
        changes = enumerate(self._packing.unpack(self._correction))
        last = lost.union([i % n for i, change in changes if change])
        if (wrong := len(last) - len(lost)) <= most:
            yield last, self._syndrome, self._correction
        if wrong < most:
            for j in sorted(set(range(n)) - last):
                yield last | {j}, self._syndrome, self._correction
        received, sound = self._received_syndrome(), sorted(set(range(n)) - lost)
        for size in range(most + 1):
            for nodes in combinations(sound, size):
                yield lost.union(nodes), received, b""

    def _explain_by_scalars(self) -> bool:
        """Past the guarantee, solve for each lost scalar by itself, with at most one wrong node.

        This fills losses that are scattered over d nodes or more. It also decides the last ticks
        of a stream that was cut off.
        """
        code, packing, step = self._code, self._packing, self._syndrome_step
        syndrome, ticks = self._received_syndrome(), len(self._blocks)
        for suspects in [(), *zip(range(code.n if code.distance > 2 else 0))]:
            unknowns = [
                (
                    (bytes(t * step) + code.columns[j])[: ticks * step],
                    b"" if t else bytes(j * packing.size) + packing.one,
                )
                for t, j in unknown_cells(list(self._losses), suspects)
            ]
            known = syndrome[: ticks * step], b""
            solution = solve_stretch(code.base, ticks * code.checks, known, unknowns)
            if solution is None or (suspects and solution.evidence < _EVIDENCE + log2(code.n)):
                continue
            if solution.value is None:
                return False
            self._correction = solution.value
            self._syndrome = packing.add(syndrome, code.syndrome_of(packing.unpack(solution.value)))
            return True
        return False

    def _received_syndrome(self) -> bytes:
        """Return the window's syndrome as it is without the explanation so far."""
        packing, syndrome, minus_one = self._packing, self._syndrome, self._code.base.negate(1)
        for t, offset in enumerate(range(0, len(self._correction), self._block_step)):
            changes = packing.unpack(self._correction[offset : offset + self._block_step])
            own = self._code.syndrome_of(changes)
            syndrome = packing.add_scaled(syndrome, own, minus_one, t * self._syndrome_step)
        return syndrome

    def _correct_first_tick(self) -> Block:
        block, step = zero_filled(self._blocks.popleft()), self._block_step
        self._losses.popleft()
        if any(changes := self._correction[:step]):
            scalars = self._packing.unpack(changes.ljust(step, b"\0"))
            block = tuple(map(self._code.base.add, block, scalars))
        self._correction = self._correction[step:]
        self._syndrome = self._syndrome[self._syndrome_step :]
        self._time += 1
        return block

    def _overload(self) -> Lost:
        """Return the verdict on a window that nothing explains."""
        d, lost = self._code.distance, frozenset[int]().union(*self._losses)
        last = self._time + self._length - 1
        where = f"ticks {self._time} to {last}" if self._length > 1 else f"tick {last}"
        if len(lost) >= d:
            return Lost(
                f"In {where}, {len(lost)} nodes lose scalars. The window decoder is sure to fill "
                f"only {d - 1}, and the other scalars do not determine these.",
                "too-many-erasures",
            )
        if next(islice(self._candidates(lost), self._budget, None), None):
            return Lost(
                f"In {where}, the window decoder used up its budget of {self._budget:,} sets of "
                "nodes before it found the wrong ones. A larger budget lets it try more.",
                "search-too-large",
            )
        return Lost(
            f"In {where}, the damage is past the window decoder's power: with f = {len(lost)} "
            f"nodes that lose scalars, no v wrong nodes with 2v + f < {d} explain it."
        )
