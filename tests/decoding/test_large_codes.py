"""The ways that only long codes and large distances take."""

import pytest

from dcc_core import DecodingFailure, InvalidInput, Word, corrupt, random_message
from dcc_core.decoding import syndrome_table
from dcc_core.decoding.fast import dispatch
from dcc_core.decoding.fast.derivatives import Derivatives, ShortDerivatives
from tests.support import code_of, skew_of

CODES = [code_of(43, 21), code_of(41, 17, "z"), skew_of(43, 17, n=42), skew_of(128, 17, n=43)]
every_code = pytest.mark.parametrize("code", CODES, ids=repr)


@every_code
@pytest.mark.parametrize("degree", [0, 2, 12])  # short errors are dependent
@pytest.mark.parametrize("algorithm", ["auto", "pgz-full", "rank"])
def test_errors_of_every_rank(code, degree, algorithm):
    hit = corrupt(code, Word(code.field, [0] * code.n), "random", code.tau, degree=degree, seed=1)
    assert code.decode(hit.received, algorithm).error == hit.error


@every_code
def test_a_corner_gives_the_rho_of_the_whole_matrix(code):
    z, t, error = code.field.z, code.twist.invariant, [code.field.zero] * code.n
    error[1], error[5], error[7], error[30] = z, z * (t - 2), z + 1, z**2 * (t + 1)
    result = code.decode(error, "pgz-full", trace=True)
    rcef, mu = result.trace["rcef"], result.trace["mu"]
    assert (result.error, mu) == (error, rcef.rank())
    assert result.trace["rho"] == code.ring([*-rcef[mu][:mu], 1])


def test_a_corner_does_not_hide_a_later_syndrome():
    code = code_of(43, 19)
    syndromes = [row[3] for row in code.checks.wronskian]
    syndromes[-1] += 1
    numerators = code.field.over_common_denominator(syndromes)[0]
    assert syndrome_table.leading_echelon(code.twist, numerators).pivots == [0, code.tau]


def test_an_oversized_rho_is_refused_with_its_size(monkeypatch):
    monkeypatch.setattr(syndrome_table, "MAX_LOCATOR_SIZE", 1000)
    monkeypatch.setattr(syndrome_table, "_TRIAL", 10_000)
    code = code_of(41, 17, "z")
    word = corrupt(code, Word(code.field, [0] * code.n), "random", 20, degree=30, seed=1).received
    with pytest.raises(InvalidInput, match=r"degree 8 in x .* coefficients, past the limit"):
        code.decode(word, "pgz-full")


def test_one_dependent_error_too_many_is_refused_without_algorithm_2(monkeypatch):
    monkeypatch.setattr(dispatch, "solve", None)
    code = code_of(41, 17, "z")
    zero = Word(code.field, [0] * code.n)
    with pytest.raises(DecodingFailure, match="no error that small"):
        code.decode(corrupt(code, zero, "random", code.tau + 1, degree=2, seed=1).received)


@pytest.mark.parametrize("q", [13, 49, 257])
def test_two_scalar_products_are_the_wronskians(q):
    code = code_of(q, 2, n=7)
    points, word = ([f.numerator for f in random_message(code, 20, seed)] for seed in (1, 2))
    plain, short = Derivatives(points, 9), ShortDerivatives(points, 9)
    assert short.check_values(word) == plain.check_values(word)
    assert short.images(word) == plain.images(word)
