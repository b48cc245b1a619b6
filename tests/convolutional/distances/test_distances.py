"""Free and column distances, against published values and a search of the whole state graph."""

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from dcc_core import InvalidInput, Matrix, column_distances, free_distance
from dcc_core.codes.families import build_any_code
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.column_search import bound_by_columns
from dcc_core.convolutional.distances.packed_rows import PackedRows
from dcc_core.convolutional.distances.searches import Distances
from dcc_core.convolutional.minimal import minimal_matrix
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from tests.convolutional.distances.state_graph import StateGraph, scalar_weight
from tests.support import code_of, examples, field_of, polynomials, vectors

# Some of the matrices are catastrophic on purpose.
pytestmark = pytest.mark.filterwarnings("ignore::dcc_core.InputWarning")


def matrix_of(q, *rows):
    return Matrix(field_of(q), rows)


def assert_witness(found, matrix):
    assert scalar_weight(found.witness) == found.upper
    assert Matrix(matrix.field, [*matrix, found.witness]).rank() == matrix.rank()


@st.composite
def small_matrices(draw):
    """Any rank but 0, catastrophic or delayed at times, with a state graph that can be listed."""
    q, cells = draw(st.sampled_from([(2, 9), (3, 6), (4, 5), (5, 4), (7, 4), (8, 3), (9, 3)]))
    field, n, k = field_of(q), draw(st.integers(1, 6)), draw(st.integers(1, 3))
    random = draw(st.randoms(use_true_random=True))
    rows = [
        [field.polynomial(random.choices(range(q), k=(cells + i) // k)) for _ in range(n)]
        for i in range(k)
    ]
    assume(any(map(any, rows)))
    return Matrix(field, rows)


@pytest.mark.parametrize("case", vectors("distances"), ids=lambda case: str(case["code"]))
def test_codes_of_both_families(case):
    code = build_any_code(case["code"])
    assert list(code.forney_indices) == case["forney_indices"]
    rational = code.generator_matrix
    for found in code.free_distance(), free_distance(rational):
        assert (found.exact, found.lower) == (True, case["free_distance"])
        assert_witness(found, rational)
    for columns in code.column_distances(3), column_distances(rational, 3):
        assert list(columns) == case["column_distances"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "parameters",
    [
        {"q": 5, "d": 5},
        {"q": 5, "d": 2, "n": 3},
        {"q": 3, "d": 2, "delta": "z", "r": 1},
        {"q": 3, "d": 1},
        {"q": 4, "d": 3, "n": 3, "family": "skew"},
        {"q": 8, "d": 3, "n": 3, "family": "skew"},
        {"q": 5, "elements": "z, z^3"},
    ],
    ids=str,
)
def test_sparse_shortened_and_general_codes(parameters):
    code = build_any_code(parameters)
    graph = StateGraph(code.polynomial_generator_matrix)
    found = code.free_distance()
    assert (found.lower, found.upper) == (graph.free_distance(),) * 2
    assert found.witness in code
    assert code.column_distances(5) == graph.column_distances(5)


def test_the_first_example_of_the_paper_needs_no_search():
    """Its minimum distance is 7, and a row has 7 scalars."""
    assert str(code_of(11, 7).free_distance(budget=1)) == "7"


@pytest.mark.parametrize("case", vectors("distances_published"))
def test_textbook_codes(case):
    found = free_distance(matrix_of(case["q"], *case["rows"]))
    assert str(found) == str(case["free_distance"])


@examples(60)
@given(small_matrices(), st.integers(1, 2000))
@example(matrix_of(3, [1, "z", "z^2", 0], [0, "z", "2*z^2", "z^3"]), 50)
def test_the_state_graph_agrees_and_a_small_budget_only_loosens(matrix, budget):
    minimal = minimal_matrix(matrix)
    assert minimal.rref() == matrix.rref().rows[: matrix.rank()]
    by_checks = PolynomialBasis(matrix.kernel().transpose())
    assert tuple(max(f.degree for f in row) for row in minimal) == by_checks.row_degrees
    graph = StateGraph(by_checks.matrix)
    free, columns = graph.free_distance(), graph.column_distances(6)

    found = free_distance(matrix)
    assert (found.lower, found.upper) == (free, free)
    assert_witness(found, matrix)
    assert column_distances(matrix, 6) == columns

    assert bound_by_columns(PackedRows(minimal), budget) <= free
    rough = free_distance(matrix, budget)
    assert rough.lower <= free <= rough.upper
    assert_witness(rough, matrix)
    exact, lower = Distances(minimal).first_columns(6, budget)
    assert exact == columns[: len(exact)]
    assert all(lower <= d for d in columns[len(exact) :])


@given(st.sampled_from([2, 5, 8]), st.data())
def test_any_matrix_of_the_same_code_has_its_distances(q, data):
    field = field_of(q)
    matrix = matrix_of(q, ["1 + z", "z", "1 + z^2", 1], ["z", 1, "z^2", "1 + z"])
    mixing = Matrix(field, [[data.draw(polynomials(field, 2)) for _ in "ab"] for _ in "abc"])
    assume(mixing.rank() == 2)
    other = Matrix(field, [row * field("1/(z^2 + z)") for row in mixing @ matrix])
    assert free_distance(other).upper == free_distance(matrix).upper
    assert column_distances(other, 4) == column_distances(matrix, 4)


def test_a_catastrophic_matrix_counts_the_words_of_endless_messages():
    found = free_distance(matrix_of(2, ["1 + z", "1 + z^2"]))
    assert (found.exact, found.witness) == (True, matrix_of(2, [1, "1 + z"])[0])


@pytest.mark.parametrize("q", [16, 27, 257, 1024, 65536])
def test_a_reed_solomon_block_code_over_a_large_field(q):
    field = field_of(q)
    points = [field.polynomial([c]) for c in range(1, 10)]
    matrix = Matrix(field, [[x**i for x in points] for i in range(4)])
    found = free_distance(matrix)
    assert (found.lower, found.upper) == (6, 6)
    assert_witness(found, matrix)
    assert column_distances(matrix, 2) == (6, 6, 6)


@pytest.mark.parametrize("q", [27, 257, 512])
def test_the_trellis_and_the_columns_meet_over_a_large_field(q):
    """Column distances rise to the free distance, by a search that shares no state with it."""
    field = field_of(q)
    entry = [field.polynomial([c, c * c % q, (7 * c + 1) % q]) for c in range(2, 6)]
    matrix = Matrix(field, [entry])
    found = free_distance(matrix)
    assert found.exact
    assert_witness(found, matrix)
    assert column_distances(matrix, 30)[-1] == found.upper


def test_a_million_states_are_settled_and_time_reversal_changes_nothing():
    taps = [0o6567413, 0o5322305]  # memory 20
    bits = [[tap >> t & 1 for t in range(21)] for tap in taps]
    forward, backward = (
        matrix_of(2, [field_of(2).polynomial(row[::step]) for row in bits]) for step in (1, -1)
    )
    found, mirrored = free_distance(forward), free_distance(backward)
    assert (found.exact, mirrored.exact, found.upper) == (True, True, mirrored.upper)
    assert_witness(found, forward)


def test_a_large_code_gets_bounds_that_a_larger_budget_narrows():
    code = code_of(11, 7, "z")
    matrix = code.polynomial_generator_matrix
    rough, finer = free_distance(matrix, 2000), free_distance(matrix, 100_000)
    assert rough.lower < finer.lower < finer.upper <= rough.upper
    assert finer.upper <= Bounds(code.n, code.k, code.degree).singleton
    assert str(finer) == f"at least {finer.lower}, at most {finer.upper}"
    assert finer.witness in code
    assert finer == free_distance(matrix, 100_000)
    with pytest.raises(InvalidInput, match=r"proves only d_0 = \d+, .*>= \d+: raise the budget"):
        column_distances(matrix, 10, 10_000)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: free_distance(matrix_of(3, [0, 0])), "zero code"),
        (lambda: free_distance(matrix_of(3)), "zero code"),
        (lambda: column_distances(matrix_of(3, []), 1), "zero code"),
        (lambda: free_distance([[1, "z"]]), "must be a Matrix, not list"),
        (lambda: free_distance(matrix_of(2, [1, "z^99999 + 1"])), "past the limit"),
        (lambda: free_distance(matrix_of(2, ["1/z^6000", "z^6000"])), "past the limit"),
        (lambda: free_distance(matrix_of(2, [1, "z"]), 0), "budget must be from 1"),
        (lambda: column_distances(matrix_of(2, [1, "z"]), -1), "depth must be from 0"),
        (lambda: column_distances(matrix_of(2, [1, "z"]), 2.5), "whole number"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InvalidInput, match=message):
        call()
