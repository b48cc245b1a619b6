"""The rank decoder, for any error whose values span at most τ dimensions over the constants.

Such an error is ε * B, where B is a matrix of constants with μ rows. It has the syndromes of μ
errors ε_l at the points w = B * h. The paper's ρ kills exactly the span of those points, which
gives B.
"""

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.problem import Problem
from dcc_core.notation.phrases import counted


def rank_decoder(problem: Problem) -> Word:
    """Return the error, if its rank over the constants is at most τ."""
    field, trace, system = problem.field, problem.trace, problem.system
    problem.counts_rank = True
    rho = problem.find_rho()
    zeros = problem.zeros(rho)
    if len(zeros) == rho.degree:  # these points span ρ's kernel, so there is no other relation
        units = ([field.one if j == zero else field.zero for j in trace.columns] for zero in zeros)
        relations = Matrix(field, units)
    else:
        relations = problem.reduced.relations(rho)
    if len(relations) != rho.degree:
        found = counted(len(relations), "relation")
        raise problem.failure(f"rho has degree {rho.degree} but gives {found}")
    located = Matrix(field, (system.placed(trace.columns, row) for row in relations))
    trace.record(B=relations)
    trace.defer("w", lambda: located @ problem.checks.points)
    # Each erased symbol is one more unknown, with a pattern of its own.
    erased = (system.placed([j], Word(field, [1])) for j in system.erasures)
    patterns = Matrix(field, [*located, *erased])
    values = system.multipliers(patterns.rows)
    error = values @ patterns
    positions = tuple(j for j in trace.columns if error[j])
    trace.record(epsilon=values[: rho.degree], positions=positions)
    return error
