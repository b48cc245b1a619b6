"""Runs one of the decoders that work in GF(q)(z) throughout and can show their steps."""

from __future__ import annotations

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.word import Word
from dcc_core.decoding.pgz import algorithm_1, algorithm_2
from dcc_core.decoding.problem import Problem
from dcc_core.decoding.rank import rank_decoder
from dcc_core.decoding.trace import Trace

DECODERS = {"pgz": algorithm_1, "pgz-full": algorithm_2, "rank": rank_decoder}


def find_error(
    algorithm: str, ring: OreRing, wronskian: Matrix, received: Word, trace: Trace
) -> Word:
    problem = Problem(ring, wronskian, received, trace)
    if not any(problem.syndromes):
        return Word(ring.field, [ring.field.zero] * len(received))
    problem.cancel_erasures()
    if problem.has_errors_to_locate:
        return problem.verified(DECODERS[algorithm](problem))
    return problem.verified(problem.solve_values(()))
