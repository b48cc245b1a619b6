"""The window decoder for monomial points, which decodes one diagonal after another.

`diagonal_code.py` explains why each diagonal is a classical Reed-Solomon word.
"""

from bisect import bisect_left
from collections.abc import Sequence
from operator import itemgetter
from typing import cast

from dcc_core.algebra.polynomial import packed
from dcc_core.convolutional.decoders.diagonal_code import Diagonals
from dcc_core.convolutional.decoders.recent_faults import RecentFaults
from dcc_core.convolutional.streams.batches import PackedBlocks
from dcc_core.convolutional.streams.blocks import (
    Decision,
    Lost,
    Received,
    lost_nodes,
    unterminated,
    zero_filled,
)
from dcc_core.convolutional.streams.stream_code import StreamCode

_FORGET_EVERY = 64  # ticks


class DiagonalDecoder:
    """Decodes each diagonal when its last scalar arrives. A failed one does not harm the next."""

    def __init__(self, code: StreamCode, time: int) -> None:
        self._code, self._diagonals = code, code.prepared(Diagonals)
        self._delay = delay = max(self._diagonals.lags)
        self._cells = [lag * code.n + j for j, lag in enumerate(self._diagonals.lags)]
        self._gather = itemgetter(*self._cells)
        # The scalars of the undecided ticks, one block after another. Before its start the stream
        # is known to be zero, and so is a terminated stream after its end.
        self._scalars: list[int | None] = [0] * (delay * code.n)
        self._start, self._time, self._end = time, time - delay, float("inf")
        self._is_cut_off = False
        self._first_blocks: list[Received] | None = []
        self._faults = RecentFaults(code.base.q, code.distance, delay + 1, time)
        self._verdicts: dict[int, Lost] = {}

    def extend(self, blocks: Sequence[Received]) -> Sequence[Decision]:
        """Take more blocks, and return a decision for each tick whose diagonals are complete."""
        if type(blocks) is PackedBlocks and (together := self._decide_together(blocks)):
            return together
        if self._first_blocks is not None:  # the first diagonals wait for a whole window
            blocks = self._first_blocks = [*self._first_blocks, *blocks]
            if len(blocks) <= self._delay:
                return []
            self._first_blocks = None
        scalars, n, verdicts, first = self._scalars, self._code.n, self._verdicts, self._time
        for time, block in enumerate(blocks, first + self._delay):
            if None in block:
                self._faults.lost[time] = lost_nodes(block)
        gather, syndromes_of = self._gather, self._diagonals.syndromes_of
        decisions: list[Decision] = []
        for time, block in enumerate(blocks, first):
            scalars += block
            diagonal = gather(scalars)
            if None in diagonal or syndromes_of(diagonal):
                self._correct(diagonal, time)
            decided = verdicts.pop(time) if time in verdicts else tuple(scalars[:n])
            decisions.append(decided)  # type: ignore[arg-type]
            del scalars[:n]
        self._time += len(blocks)
        if first // _FORGET_EVERY < self._time // _FORGET_EVERY:
            self._faults.forget_before(self._time)
        return decisions[self._start - first :] if first < self._start else decisions

    def finish(self, terminated: bool) -> list[Decision]:
        """Decide the last ticks, whose diagonals reach past the end of the stream."""
        self._end = self._time + self._delay + len(self._first_blocks or ())
        self._is_cut_off = not terminated
        return list(self.extend([(0 if terminated else None,) * self._code.n] * self._delay))

    def _decide_together(self, blocks: PackedBlocks) -> PackedBlocks | None:
        """Decide many ticks at once, unless a loss or a failure needs them taken one by one."""
        base, n, count, first = self._code.base, self._code.n, len(blocks), self._time
        if self._first_blocks or self._faults.lost or self._verdicts or count <= self._delay:
            return None
        scalars, lags = (
            bytearray(cast(list[int], self._scalars)) + blocks.data,
            self._diagonals.lags,
        )
        columns = [bytes(scalars[cell::n][:count]).rstrip(b"\0") for cell in self._cells]
        errors = self._diagonals.errors([packed(base, column) for column in columns])
        if errors is None:
            return None
        early = errors[: bisect_left(errors, (self._delay,))]
        if any(first + i + lags[j] < self._start for i, j, _ in early):
            return None
        for i, j, value in errors:
            cell = i * n + self._cells[j]
            scalars[cell] = base.subtract(scalars[cell], value)
        for i, j, _ in errors[bisect_left(errors, (count - 2 * self._delay,)) :]:
            self._faults.note_wrong(first + i + lags[j], j)
        self._scalars, self._first_blocks = list(scalars[count * n :]), None
        self._time += count
        self._faults.forget_before(self._time)
        return PackedBlocks(bytes(scalars[max(self._start - first, 0) * n : count * n]), n)

    def _correct(self, diagonal: Received, time: int) -> None:
        """Correct the diagonal that begins at this time, or give up the ticks that it crosses."""
        base, diagonals, lost = self._code.base, self._diagonals, lost_nodes(diagonal)
        known = zero_filled(diagonal)
        syndromes = list(base.packing.unpack(diagonals.syndromes_of(known)))
        syndromes += [0] * (self._code.checks - len(syndromes))
        if (error := self._likeliest_error(syndromes, lost, time)) is not None:
            for j in lost.union(error):
                value = base.multiply(error.get(j, 0), diagonals.factors[j])
                self._scalars[self._cells[j]] = base.subtract(known[j], value)
                if j not in lost:
                    self._faults.note_wrong(time + diagonals.lags[j], j)
            return
        verdict = self._verdict(time, len(lost))
        # The cut leaves some diagonals with no check at all. Their scalars stand as they came.
        is_unchecked = self._is_cut_off and len(lost) > self._code.checks
        for j in lost if is_unchecked else range(len(diagonal)):
            self._verdicts.setdefault(time + diagonals.lags[j], verdict)

    def _likeliest_error(
        self, syndromes: list[int], lost: frozenset[int], time: int
    ) -> dict[int, int] | None:
        """Decode with the diagonal's own losses erased, and with those of its whole window."""
        error, faults, lags = self._error(syndromes, lost, time), self._faults, self._diagonals.lags
        if not faults.lost or (error is not None and lost.issuperset(error)):
            return error
        if (losing := faults.losing(time)) == lost:
            return error
        rival = self._error(syndromes, losing, time)
        if rival is None or rival == error:
            return error

        def wrong(values: dict[int, int]) -> list[tuple[int, int]]:
            return [(time + lags[j], j) for j in values if j not in lost]

        if not faults.allows(time, wrong(rival)):
            return error
        if error is None or faults.have_lied(time, losing):
            return rival
        return min(error, rival, key=lambda values: faults.surprise(time, wrong(values)))

    def _error(
        self, syndromes: list[int], erased: frozenset[int], time: int
    ) -> dict[int, int] | None:
        """Return the Reed-Solomon decoder's answer, unless it changes what is known to be zero."""
        error = self._diagonals.decoder.find_error(syndromes, sorted(erased))
        if error is None or self._start <= time < self._end - self._delay:
            return error
        lags, end = self._diagonals.lags, float("inf") if self._is_cut_off else self._end
        return error if all(self._start <= time + lags[j] < end for j in error) else None

    def _verdict(self, time: int, lost: int) -> Lost:
        d, where = self._code.checks + 1, f"ticks {time} to {time + self._delay}"
        if time + self._delay >= self._end:
            cut = f"The stream is cut off too soon after the damage in {where}."
            return Lost(cut) if self._is_cut_off else unterminated()
        if lost >= d:
            return Lost(
                f"The diagonal through {where} has lost {lost} scalars, and at most {d - 1} can "
                "be filled.",
                "too-many-erasures",
            )
        return Lost(
            f"The diagonal through {where} is past the window decoder's power: with f = {lost} "
            f"lost scalars, no v wrong ones with 2v + f < {d} explain it."
        )
