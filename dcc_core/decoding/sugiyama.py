"""Sugiyama's decoder: Euclid's algorithm finds ρ, and Algorithm 2 goes on from there.

The syndromes form an operator T. Row i of Euclid's algorithm on x^(2τ) and T has a remainder r_i
and a cofactor v_i with r_i = x^(2τ) * u_i + T * v_i. ρ is the adjoint of the last cofactor.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from math import comb

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.left_euclid import EuclidStep, left_euclid
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.word import Word
from dcc_core.decoding.pgz import error_from_rho
from dcc_core.decoding.problem import Problem
from dcc_core.decoding.steps import Description


def sugiyama(problem: Problem) -> Word:
    """Return the error, if it has at most τ values."""
    ring, twist, tau, trace = problem.ring, problem.twist, problem.tau, problem.trace
    series = ring(_syndrome_polynomial(twist, problem.reduced.check_values[: 2 * tau]))
    trace.describe(_STEPS)
    trace.record(T=series)
    rows = left_euclid(ring([*[0] * (2 * tau), 1]), series, stop_below=tau)
    for i, (earlier, last, row) in enumerate(zip(rows, rows[1:], rows[2:], strict=False), 1):
        trace.describe(_row(i))
        trace.defer(f"q_{i}", partial(_quotient, earlier, last))
        trace.defer(f"r_{i}", row.remainder)
        trace.defer(f"v_{i}", row.cofactor)
    cofactor = rows[-1].cofactor()
    trace.record(mu=cofactor.degree)
    rho = ring(_adjoint(twist, cofactor.coefficients)).monic()
    if rho.degree < 1:
        raise problem.failure("Euclid's algorithm gives no locator")
    trace.record(rho=rho)
    return error_from_rho(problem, rho)


def _syndrome_polynomial(twist: Twist, syndromes: Word) -> list[RationalFunction]:
    """Return the coefficients of the operator T on which Euclid's algorithm runs."""
    if not isinstance(twist, Derivation):
        return list(syndromes)
    top = len(syndromes)
    return _leibniz_sum(twist, ((top, (-1) ** i * s, i + 1) for i, s in enumerate(syndromes)))


def _adjoint(twist: Twist, coefficients: Sequence[RationalFunction]) -> list[RationalFunction]:
    """Return the coefficients of an operator with the same kernel as this operator's adjoint."""
    if isinstance(twist, Derivation):
        return _leibniz_sum(twist, ((k, (-1) ** k * f, 0) for k, f in enumerate(coefficients)))
    return [twist.apply_sigma(f, steps) for steps, f in enumerate(reversed(coefficients))]


def _leibniz_sum(
    derivation: Derivation, terms: Iterable[tuple[int, RationalFunction, int]]
) -> list[RationalFunction]:
    """Return the polynomial part of the sum of x^left * f * x^-right over all (left, f, right)."""
    total: dict[int, RationalFunction] = {}
    for left, f, right in terms:
        for k, derivative in enumerate(derivation.iterates(f, left - right + 1)):
            term = comb(left, k) % derivation.field.p * derivative
            total[left - right - k] = term + total.get(left - right - k, 0)
    return [total[power] for power in range(len(total))]


def _quotient(earlier: EuclidStep, last: EuclidStep) -> OrePolynomial:
    return earlier.remainder().left_divmod(last.remainder())[0]


_STEPS = {
    "T": Description(
        "Syndrome polynomial",
        "T",
        "T = $series",
        "The syndromes become one operator, which is close to a fraction whose denominator "
        "locates the errors. Euclid's algorithm finds that fraction.",
    ),
    "mu": Description(
        "Degree of the last cofactor",
        r"\mu",
        r"\mu = \deg V, \quad V = v_i \text{ for the first } i \text{ with } \deg r_i < \tau",
        "Within capacity, this counts the error values that are independent over the constants.",
    ),
    "rho": Description(
        "Candidate locator",
        r"\rho",
        r"\rho = \text{the monic multiple of } $adjoint",
        "The adjoint of the last cofactor is the operator that Algorithm 2 reads from a matrix.",
    ),
}


def _row(i: int) -> dict[str, Description]:
    """Return the descriptions of the three values in row i of Euclid's algorithm."""
    title, r, v = f"Euclid's row {i}", f"r_{{{i}}}", f"v_{{{i}}}"
    start = r", \quad r_{-1} = x^{2\tau},\ r_0 = T" if i == 1 else ""
    first_cofactors = r", \quad v_{-1} = 0,\ v_0 = 1" if i == 1 else ""
    return {
        f"q_{i}": Description(
            f"{title}: quotient",
            f"q_{{{i}}}",
            rf"\deg(r_{{{i - 2}}} - r_{{{i - 1}}}\, q_{{{i}}}) < \deg r_{{{i - 1}}}{start}",
            "The row before last is divided by the last, with the divisor on the left.",
        ),
        f"r_{i}": Description(
            f"{title}: remainder",
            r,
            rf"{r} = (r_{{{i - 2}}} - r_{{{i - 1}}}\, q_{{{i}}})\, c_{{{i}}}",
            "The factor c, a function of z, keeps the row short. The divisions stop once the "
            "remainder's degree is below the capacity.",
        ),
        f"v_{i}": Description(
            f"{title}: cofactor",
            v,
            rf"{v} = (v_{{{i - 2}}} - v_{{{i - 1}}}\, q_{{{i}}})\, c_{{{i}}}{first_cofactors}",
            "It keeps count of the multiple of T that the remainder holds.",
        ),
    }
