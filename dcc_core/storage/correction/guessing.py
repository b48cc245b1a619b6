"""Guesses for stripes whose syndromes do not determine their wrong nodes.

A *reading* of such a stripe is a codeword that agrees with it outside some set of nodes. A pass
over the shards takes one reading of each, and the file's SHA-256 then tells whether all were right.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from heapq import heappop, heappush
from itertools import combinations, zip_longest
from math import comb
from types import MappingProxyType
from typing import NamedTuple

from dcc_core.storage.format.stripe_code import Nodes, Stripe, StripeCode

_TRIALS_PER_STRIPE = 600
_TRIALS_PER_PASS = 4000
_DOUBTS_PER_PASS = 64


class GuessPlan(NamedTuple):
    """The assumptions of one pass. The default suits all damage within the promised capacity.

    Attributes:
        past_half: Whether one set of nodes that explains a whole run or block is believed before
            each column's nearest codeword, even if it has over half the spare nodes.
        checksums: Whether nodes that fail their checksum are left out at first.
        left_out: Nodes that count as missing throughout.
        picks: The wrong nodes of single stripes, by the stripe's number.
    """

    past_half: bool = True
    checksums: bool = True
    left_out: Nodes = ()
    picks: Mapping[int, Nodes] = MappingProxyType({})


class Guesser:
    """Takes the likeliest reading of each stripe in doubt, and remembers the others."""

    def __init__(self, code: StripeCode, plan: GuessPlan) -> None:
        self._code = code
        self._plan = plan
        self._trials = 0
        # For each stripe in doubt, the wrong nodes of each distinct reading, likeliest first.
        self._readings: dict[int, list[Nodes]] = {}
        # The sets of nodes that would explain every one of those stripes.
        self._common: list[Nodes] = []
        self._gave_up = False

    def guess(self, index: int, present: Nodes, stripe: Stripe, last_wrong: Nodes) -> Stripe | None:
        """Return the likeliest reading, or None if there is none or the pass has guessed enough.

        A reading is likelier if it changes fewer nodes, then fewer outside `last_wrong`, then fewer
        bits.
        """
        if index in self._plan.picks:
            return self._without(self._plan.picks[index], present, stripe)
        if self._trials > _TRIALS_PER_PASS or len(self._readings) >= _DOUBTS_PER_PASS:
            self._gave_up = True
            return None
        found = {}
        for wrong in self._supports(present):
            self._trials += 1
            if reading := self._without(wrong, present, stripe):
                found[wrong] = reading

        def unlikelihood(wrong: Nodes) -> tuple[int, int, int]:
            changes = (int.from_bytes(stripe[j]) ^ int.from_bytes(found[wrong][j]) for j in wrong)
            return len(wrong), len({*wrong} - {*last_wrong}), sum(map(int.bit_count, changes))

        ranked = sorted(found, key=unlikelihood)
        self._common = [wrong for wrong in self._common if wrong in found]
        if not self._readings:
            self._common = ranked
        distinct: dict[Stripe, Nodes] = {}
        for wrong in ranked:
            distinct.setdefault(found[wrong], wrong)
        self._readings[index] = [*distinct.values()]
        self._gave_up = not ranked
        return next(iter(distinct), None)

    def other_plans(self) -> Iterator[GuessPlan]:
        """Yield the plans for further passes, should this pass give the wrong file.

        They alternate between other readings of single stripes, and leaving out one set of nodes
        that would explain every stripe in doubt.
        """
        same = self._common if len(self._readings) > 1 else []
        pairs = zip_longest(self._other_picks(), [GuessPlan(left_out=wrong) for wrong in same])
        return (plan for pair in pairs for plan in pair if plan)

    def _other_picks(self) -> Iterator[GuessPlan]:
        """Yield every other choice of readings, in order of the sum of their ranks."""
        readings = [*self._readings.values()]
        queue = [] if self._gave_up else [(0, 0, (0,) * len(readings))]
        while queue:
            total, last, ranks = heappop(queue)
            if total:
                chosen = [each[rank] for each, rank in zip(readings, ranks, strict=True)]
                yield GuessPlan(picks=dict(zip(self._readings, chosen, strict=True)))
            for at in range(last, len(ranks)):
                if ranks[at] + 1 < len(readings[at]):
                    heappush(queue, (total + 1, at, (*ranks[:at], ranks[at] + 1, *ranks[at + 1 :])))

    def _supports(self, present: Nodes) -> Iterator[Nodes]:
        """Yield sets of nodes that might be wrong, by growing size, up to a limit on the work."""
        total = 0
        for size in range(1, len(present) - self._code.k + 1):
            if (total := total + comb(len(present), size)) > _TRIALS_PER_STRIPE:
                return
            yield from combinations(present, size)

    def _without(self, wrong: Nodes, present: Nodes, stripe: Stripe) -> Stripe | None:
        """Return the reading on which all nodes outside `wrong` agree, if its data are bytes."""
        k = self._code.k
        right = tuple([node for node in present if node not in wrong])
        if len(right) < k:
            return None
        reading = tuple(self._code.complete(right[:k], [stripe[node] for node in right[:k]]))
        agreed = all(reading[node] == stripe[node] for node in right[k:])
        return reading if agreed and not any(frame[0] for frame in reading[:k]) else None
