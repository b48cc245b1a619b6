"""The steps that Algorithm 1, Algorithm 2 and the rank decoder share.

Position j has a point h_j, and syndrome i is the sum of y_j * δ^i(h_j): the paper's δ^i(α) * s_i,
or S_(i,0). Nothing here needs h_j = δ^j(α), so shortened codes and erasures need no other decoder.

The steps compute with numerators, since a common factor changes no zero and no echelon form. The
paper's own fractions are worked out when a trace is read.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import mul

from dcc_core.algebra.linear.bareiss import row_reduce
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.failures import beyond_capacity
from dcc_core.decoding.syndrome_table import leading_echelon, table
from dcc_core.decoding.trace import Trace
from dcc_core.decoding.wronskian import Wronskian
from dcc_core.errors import DecodingFailure


def solve(locate: Callable[[Problem], Word], checks: Checks, received: Word, trace: Trace) -> Word:
    """Run a decoder that works in GF(q)(z) throughout, and so can show its steps."""
    problem = Problem(checks, received, trace)
    if not any(problem.numerators):
        return Word(checks.field, [checks.field.zero] * len(received))
    problem.cancel_erasures()
    error = locate(problem) if problem.has_errors_to_locate else problem.solve_values(())
    return problem.verified(error)


class Problem:
    """One received word."""

    def __init__(self, checks: Checks, received: Word, trace: Trace) -> None:
        self.ring, self.twist, self.field = checks.ring, checks.twist, checks.field
        self.trace, self.wronskian, self.erasures = trace, checks.wronskian, received.erasures
        self.tau = (checks.count - len(self.erasures)) // 2
        self.counts_rank = False
        self._cleared = checks.prepared(Wronskian)
        symbols, scale = self.field.over_common_denominator(received, self._cleared.denominator)
        # The syndromes are these over `_scale` times the Wronskian's denominator.
        self.numerators, self._scale = self.field.cancel_common_factor(
            self._cleared.syndromes(symbols), scale
        )
        trace.defer("syndromes", self._papers_syndromes)
        self._erasure_shifts: Matrix | None = None

    @cached_property
    def syndromes(self) -> Word:
        denominator = self._scale * self._cleared.denominator
        return Word(self.field, self.field.fractions(self.numerators, denominator))

    def _papers_syndromes(self) -> Word:
        """The paper divides syndrome i by δ^i(α), the start of row i."""
        pairs = zip(self.syndromes, self.wronskian, strict=True)
        return Word(self.field, (s / row[0] for s, row in pairs))

    def cancel_erasures(self) -> None:
        """Move each point h to Λ(h), where Λ kills the erased points."""
        if self.erasures:
            operator = self.ring.annihilator(self.wronskian[0, j] for j in self.erasures)
            self._erasure_shifts = operator.shift_matrix(len(self.wronskian))
            self.trace.record(erasure_operator=operator, reduced_syndromes=self.reduced_syndromes)

    @cached_property
    def reduced_syndromes(self) -> Word:
        """What is left of the syndromes once the erasures are cancelled."""
        shifts = self._erasure_shifts
        return self.syndromes if shifts is None else shifts @ self.syndromes

    @cached_property
    def _reduced_numerators(self) -> list[Polynomial]:
        if self._erasure_shifts is None:
            return self.numerators
        return self.field.over_common_denominator(self.reduced_syndromes)[0]

    @cached_property
    def points(self) -> Word:
        """The h_j, or with erasures the Λ(h_j) of the other positions."""
        return self._values(self.ring.one) if self.erasures else self.wronskian[0]

    @property
    def has_errors_to_locate(self) -> bool:
        return self.tau > 0 and any(self._reduced_numerators)

    def find_rho(self) -> OrePolynomial:
        """Lines 5 to 7: the syndrome matrix, its echelon form, and ρ."""
        tau, trace = self.tau, self.trace
        echelon = leading_echelon(self.twist, self._reduced_numerators[: 2 * tau])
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
        columns = table(self.reduced_syndromes[: 2 * self.tau], self.twist.next_column, self.tau)
        return Matrix(self.field, (column[: self.tau + 1] for column in columns)).transpose()

    def zeros(self, rho: OrePolynomial) -> tuple[int, ...]:
        """Lines 7 and 8: the zeros of ρ_N, whose entry j is ρ[L(h_j)] = ρ(h_j)/h_j."""

        def rho_n() -> Word:
            pairs = zip(self._values(rho), self.points, strict=True)
            return Word(self.field, (image / h for image, h in pairs))

        self.trace.defer("rho_N", rho_n)
        zeros = self._cleared.zeros(self._composed(rho)[0], self.trace.columns)
        self.trace.record(zeros=zeros)
        return zeros

    def relations(self, rho: OrePolynomial) -> Matrix:
        """A basis of the relations over the constants among the ρ(h_j)."""
        return self._cleared.relations(self._composed(rho)[0], self.trace.columns)

    def _composed(self, operator: OrePolynomial) -> tuple[list[Polynomial], Polynomial]:
        """The coefficients of operator * Λ, over one denominator."""
        shifts, terms = self._erasure_shifts, operator.coefficients
        return self.field.over_common_denominator(
            terms if shifts is None else operator.padded(len(shifts)) @ shifts
        )

    def _values(self, operator: OrePolynomial) -> Word:
        coefficients, denominator = self._composed(operator)
        images = self._cleared.images(coefficients)
        kept = [images[j] for j in self.trace.columns]
        return Word(self.field, self.field.fractions(kept, denominator * self._cleared.denominator))

    def solve_values(self, positions: Sequence[int]) -> Word:
        """The last two lines: the error on these positions and the erased ones."""
        trace, wronskian, unknown = self.trace, self.wronskian, sorted([*positions, *self.erasures])
        rows = range(len(unknown))
        values = self._solved([self._cleared.columns[j] for j in unknown])
        trace.record(positions=tuple(positions))
        trace.defer("locator", lambda: self.ring.annihilator(wronskian[0, j] for j in positions))
        trace.defer("system_matrix", lambda: wronskian.submatrix(rows, unknown), (len(rows),) * 2)
        trace.defer("system_rhs", lambda: self.syndromes[: len(rows)])
        trace.record(values=values)
        return self.placed(unknown, values)

    def solve_patterns(self, patterns: Matrix) -> Word:
        """The values by which these words must be multiplied to give the first syndromes."""
        rows, columns, scales = self._cleared.rows[: len(patterns)], [], []
        for pattern in patterns:
            support = pattern.support
            symbols, scale = self.field.over_common_denominator([pattern[j] for j in support])
            columns.append([dot(symbols, [row[j] for j in support]) for row in rows])
            scales.append(self.field(scale))
        return Word(self.field, map(mul, self._solved(columns), scales))

    def _solved(self, columns: Sequence[Sequence[Polynomial]]) -> Word:
        count = len(columns)
        system = list(zip(*columns, self.numerators[:count], strict=False))
        _, rows, determinant = row_reduce(self.field.base, system)
        values = self.field.fractions([row[-1] for row in rows], determinant * self._scale)
        return Word(self.field, values)

    def placed(self, positions: Sequence[int], values: Word) -> Word:
        """The word that has these values at these positions, and zeros elsewhere."""
        by_position, length = dict(zip(positions, values, strict=True)), self.wronskian.shape[1]
        return Word(self.field, [by_position.get(j, self.field.zero) for j in range(length)])

    def verified(self, error: Word) -> Word:
        """The paper reads 2τ syndromes and trusts the result; all d-1 are checked here."""
        symbols, scale = self.field.over_common_denominator(error)
        pairs = zip(self._cleared.syndromes(symbols), self.numerators, strict=True)
        if any(found * self._scale != wanted * scale for found, wanted in pairs):
            raise self.failure("no error that small accounts for every syndrome")
        return error

    def failure(self, evidence: str) -> DecodingFailure:
        return beyond_capacity(evidence, self.tau, len(self.erasures), self.counts_rank)
