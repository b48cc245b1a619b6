"""The paper's steps that Algorithms 1 and 2, the rank decoder and Sugiyama's decoder share.

Each step records its values in the trace. The arithmetic is in `syndrome_system.py` and
`erasures.py`. It works on numerators, so the paper's own fractions are computed only when a trace
is read. No step needs h_j = θ^j(α), so shortened codes and erasures need no other decoder.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.erasures import ReducedSystem
from dcc_core.decoding.failures import beyond_capacity
from dcc_core.decoding.syndrome_system import SyndromeSystem
from dcc_core.decoding.syndrome_table import leading_echelon, table
from dcc_core.decoding.trace import Trace
from dcc_core.decoding.wronskian import Wronskian
from dcc_core.errors import DecodingFailure


def solve(locate: Callable[[Problem], Word], checks: Checks, received: Word, trace: Trace) -> Word:
    """Return the word's error, which `locate` finds once the erasures are cancelled."""
    problem = Problem(checks, received, trace)
    system, reduced = problem.system, problem.reduced
    trace.defer("syndromes", lambda: checks.syndromes(system.check_values))
    if system.is_codeword:
        return system.no_error
    if system.erasures:
        trace.record(erasure_operator=reduced.operator, reduced_syndromes=reduced.check_values)
    has_errors = system.tau > 0 and any(reduced.numerators)
    error = locate(problem) if has_errors else problem.solve_values(())
    # The paper reads 2τ syndromes and trusts the result. All d - 1 are checked here.
    if not system.is_solved_by(error):
        raise problem.failure("no error that small accounts for every syndrome")
    return error


class Problem:
    """One received word, with the trace of its decoding."""

    def __init__(self, checks: Checks, received: Word, trace: Trace) -> None:
        self.checks, self.trace = checks, trace
        self.ring, self.twist, self.field = checks.ring, checks.twist, checks.field
        self.system = SyndromeSystem(checks.prepared(Wronskian), received)
        self.reduced, self.tau = ReducedSystem(checks, self.system), self.system.tau
        self.counts_rank = False  # whether a failure speaks of the error's rank or its weight

    def find_rho(self) -> OrePolynomial:
        """Build the syndrome matrix, reduce it, and return ρ (lines 5 to 7 of Algorithm 1)."""
        tau, trace = self.tau, self.trace
        echelon = leading_echelon(self.twist, self.reduced.numerators[: 2 * tau])
        mu = len(echelon.pivots)
        trace.defer("S", lambda: self._syndrome_matrix, (tau + 1, tau))
        trace.defer("rcef", lambda: self._syndrome_matrix.rcef(), (tau + 1, tau))
        trace.record(mu=mu)
        if mu == 0 or echelon.pivots[-1] >= mu:
            raise self.failure("the echelon form of the syndrome matrix has the wrong shape")
        rho = self.ring.first_relation(echelon)
        trace.record(rho=rho)
        return rho

    @cached_property
    def _syndrome_matrix(self) -> Matrix:
        columns = table(self.reduced.check_values[: 2 * self.tau], self.twist.next_column, self.tau)
        return Matrix(self.field, (column[: self.tau + 1] for column in columns)).transpose()

    def zeros(self, rho: OrePolynomial) -> tuple[int, ...]:
        """Return the zeros of ρ_N, whose entry j is ρ[L(h_j)] = ρ(h_j)/h_j (lines 7 and 8)."""

        def rho_n() -> Word:
            pairs = zip(self.reduced.images(rho), self.reduced.points, strict=True)
            return Word(self.field, (image / h for image, h in pairs))

        self.trace.defer("rho_N", rho_n)
        zeros = self.reduced.zeros(rho)
        self.trace.record(zeros=zeros)
        return zeros

    def solve_values(self, positions: Sequence[int]) -> Word:
        """Return the error on these positions and the erased ones (the last two lines)."""
        system, points = self.system, self.checks.points
        unknowns = system.unknowns(positions)
        values = system.values_at(unknowns)
        self.trace.record(positions=tuple(positions))
        self.trace.defer("locator", lambda: self.ring.annihilator(points[j] for j in positions))
        record_linear_system(self.trace, self.checks, unknowns, lambda: system.check_values)
        self.trace.record(values=values)
        return system.placed(unknowns, values)

    def failure(self, evidence: str) -> DecodingFailure:
        """Return the failure for a word beyond capacity, with `evidence` as its last clause."""
        return beyond_capacity(evidence, self.tau, len(self.system.erasures), self.counts_rank)


def record_linear_system(
    trace: Trace, checks: Checks, unknowns: Sequence[int], check_values: Callable[[], Word]
) -> None:
    """Record the square system whose solution is the error's values at the unknown positions."""
    size = len(unknowns)
    trace.defer(
        "system_matrix", lambda: checks.wronskian.submatrix(range(size), unknowns), (size, size)
    )
    trace.defer("system_rhs", lambda: check_values()[:size])
