"""The paper's two Peterson-Gorenstein-Zierler algorithms, to be read beside it.

Lines 1 to 4, which compute the syndromes, are in `problem.solve`. τ is `problem.tau`, μ is
`rho.degree`, and k_1, ..., k_v are `positions`.
"""

from functools import partial

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.word import Word
from dcc_core.decoding.problem import Problem
from dcc_core.errors import DecodingFailure
from dcc_core.notation.phrases import counted


def algorithm_1(problem: Problem) -> Word:
    """Return the error, if it has at most τ values and they are independent over the constants."""
    rho = problem.find_rho()
    positions = problem.zeros(rho)
    if len(positions) != rho.degree:
        raise _too_few_zeros(problem, rho.degree, len(positions))
    return problem.solve_values(positions)


def algorithm_2(problem: Problem) -> Word:
    """Return the error, if it has at most τ values."""
    return error_from_rho(problem, problem.find_rho())


def error_from_rho(problem: Problem, rho: OrePolynomial) -> Word:
    """Return the error, by the steps of Algorithm 2 that follow the computation of ρ."""
    positions = problem.zeros(rho)
    if len(positions) != rho.degree:
        h_rho = _reduced_multiples(problem, rho)
        h_prime = Matrix(problem.field, (row for row in h_rho if row.weight == 1), h_rho.shape[1])
        problem.trace.record(H_prime=h_prime)
        columns = zip(problem.trace.columns, h_prime.transpose(), strict=True)
        positions = tuple(j for j, column in columns if not any(column))
        if len(positions) > problem.tau:
            raise problem.failure(f"H' has {counted(len(positions), 'zero column')}")
    return problem.solve_values(positions)


def _reduced_multiples(problem: Problem, rho: OrePolynomial) -> Matrix:
    """Return H_ρ = rref(M_ρ * N) up to the scale of each entry, since only its zeros are read.

    M_ρ * N is the Wronskian of the ρ(h_j) with column j divided by h_j. So its kernel is spanned by
    the relations among the ρ(h_j) over the constants, times h_j, and a kernel determines the
    echelon form. That saves the product and its elimination, whose entries swell.
    """
    p, relations = problem.twist.order, problem.reduced.relations(rho)
    if len(relations) != rho.degree:
        raise problem.failure("rho divides no error locator")
    problem.trace.defer("M_rho", partial(rho.shift_matrix, p), (p - rho.degree, p))
    unscaled = relations.kernel()
    problem.trace.defer(
        "H_rho", lambda: _over_points(unscaled, problem.reduced.points), unscaled.shape
    )
    return unscaled


def _over_points(echelon: Matrix, h: Word) -> Matrix:
    """Divide column j by h_j, and scale each row so that it starts with 1 again."""
    starts = ((row, h[row.support[0]]) for row in echelon)
    rows = ([f and f * first / h[j] for j, f in enumerate(row)] for row, first in starts)
    return Matrix(echelon.field, rows, len(h))


def _too_few_zeros(problem: Problem, mu: int, zeros: int) -> DecodingFailure:
    evidence = f"rho has degree {mu} but rho_N has {counted(zeros, 'zero')}"
    if mu == problem.tau:  # dependence needs more than μ errors
        return problem.failure(evidence)
    return DecodingFailure(
        f"Algorithm 1 cannot locate the errors: {evidence}. Unless there are more than "
        f"{problem.tau}, their values are dependent over the constants; Algorithm 2 finds them.",
        "dependent-errors",
    )
