"""Any convolutional code, against komm, the textbooks and the laws of linear algebra."""

import pickle
import warnings
from functools import reduce
from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from dcc_core import (
    ENCODERS,
    ConvolutionalCode,
    DifferentialCode,
    DifferentialRSCode,
    InputWarning,
    InvalidInput,
    Matrix,
    Polynomial,
    column_distances,
    corrupt,
    free_distance,
    random_message,
    to_sympy,
)
from dcc_core.codes.families import build_any_code
from tests.support import code_of, elements, examples, field_of, polynomials, skew_of, vectors

pytestmark = pytest.mark.filterwarnings("error::dcc_core.InputWarning")
WIFI = ConvolutionalCode.from_octal([["133", "171"]])


def quietly(build, *arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return build(*arguments)


@st.composite
def codes(draw, entries=elements, orders=(2, 3, 4, 257)):
    field, n = field_of(draw(st.sampled_from(orders))), draw(st.integers(1, 4))
    row = st.lists(entries(field, 2), min_size=n, max_size=n)
    matrix = Matrix(field, draw(st.lists(row, min_size=1, max_size=min(n, 3))))
    assume(matrix.rank() == len(matrix))
    return quietly(ConvolutionalCode, field.q, matrix)


@examples(100)
@given(codes(), st.sampled_from(ENCODERS))
def test_every_encoder_is_undone(code, encoder):
    message = random_message(code)
    codeword = code.encode(message, encoder)
    assert codeword in code
    assert code.unencode(codeword, encoder) == message
    if encoder == "generator":
        assert codeword == message @ code.generator_matrix
    if encoder == "systematic":
        assert [codeword[j] for j in code.information_set] == message


@examples(100)
@given(codes())
def test_the_dual_obeys_its_laws(code):
    dual = code.dual()
    assert (dual.n, dual.k) == (code.n, code.n - code.k)
    assert not any(any(dual.generator_matrix @ row) for row in code.generator_matrix)
    assert dual.dual() == code
    assert dual.degree == code.degree  # Forney's theorem
    assert not dual.is_catastrophic


@pytest.mark.parametrize(
    "code",
    [
        code_of(7, 5, "z"),
        code_of(5, 1),
        code_of(5, 5),
        code_of(5, 3, r=1),
        code_of(9, 3, modulus="a^2+1"),
        skew_of(8, 4, "(z+a)/z"),
        DifferentialCode(5, ["z", "z^3"]),
        DifferentialCode.from_generator(5, "x^5"),
    ],
    ids=repr,
)
def test_every_family_has_a_dual_and_equals_its_own_matrix(code):
    dual = pickle.loads(pickle.dumps(code.dual()))
    assert not any(any(dual.generator_matrix @ row) for row in code.generator_matrix)
    plain = quietly(ConvolutionalCode, code.q, code.generator_matrix, code.modulus)
    assert plain == code == dual.dual()
    assert code == plain
    assert hash(plain) == hash(code)
    assert plain.forney_indices == code.forney_indices
    if dual.k:
        searched = ConvolutionalCode(code.q, dual.generator_matrix, code.modulus)
        assert dual.minimum_distance() == searched.minimum_distance()
        assert dual.minimum_weight_codeword().weight == dual.minimum_distance()


def test_a_large_code_has_a_dual():
    code = code_of(101, 41)
    dual = code.dual()
    assert (dual.k, dual.minimum_distance()) == (40, 62)
    assert dual.encode([1] * 40) in dual
    assert dual.dual().encode([1] * 61) in code


def test_the_dual_of_a_reed_solomon_code_decodes():
    dual = code_of(7, 3, "z").dual()
    sent = dual.encode(random_message(dual))
    assert dual.decode(corrupt(dual, sent, count=2, erasures=1).received).codeword == sent


def test_different_words_make_different_codes():
    assert ConvolutionalCode.from_octal([["171", "133"]]) != WIFI
    assert code_of(5, 3, "z") != ConvolutionalCode(5, code_of(5, 3).polynomial_generator_matrix)
    recursive = ConvolutionalCode(2, [[1, "(1 + z^2)/(1 + z + z^2)"]])
    assert recursive == ConvolutionalCode.from_octal("7, 5")


@examples(60)
@given(codes(polynomials, (2, 3)))
def test_the_singleton_bound_holds(code):
    assert quietly(code.free_distance) <= code.singleton_bound


def test_the_singleton_bound_is_met_by_an_mds_code():
    # Rate 1/2 and degree 1 allow a free distance of 4, which (1 + z, 1 + 2z) has over GF(3).
    code = ConvolutionalCode(3, [["1 + z", "1 + 2z"]])
    assert code.singleton_bound == 4 == code.free_distance()


def determinant(rows):
    if len(rows) == 1:
        return rows[0][0]
    minors = (determinant([row[:j] + row[j + 1 :] for row in rows[1:]]) for j in range(len(rows)))
    return sum((-1) ** j * f * m for j, (f, m) in enumerate(zip(rows[0], minors, strict=True)))


@examples(150)
@given(codes(polynomials, (2, 3)))
def test_catastrophic_by_massey_and_sains_criterion(code):
    choices = combinations(range(code.n), code.k)
    minors = [determinant([[row[j] for j in c] for row in code.generator_matrix]) for c in choices]
    divisor = reduce(Polynomial.gcd, [f.numerator for f in minors])
    assert code.is_catastrophic == (not divisor.is_monomial)


@examples(100)
@given(codes())
def test_catastrophic_means_that_a_finite_codeword_has_an_endless_message(code):
    messages = [code.unencode(row) for row in code.polynomial_generator_matrix]
    endless = any(not f.denominator.is_monomial for message in messages for f in message)
    assert code.is_catastrophic == endless


def test_a_catastrophic_matrix_is_warned_of():
    with pytest.warns(InputWarning, match="catastrophic: it has the factor z"):
        code = ConvolutionalCode.from_octal([["5016515", "6770547"]])
    with pytest.warns(InputWarning, match="catastrophic"):
        assert code.free_distance() == 17
    with pytest.warns(InputWarning, match=r"the factor z \+ 1,"):
        free_distance(Matrix(field_of(2), [["1 + z", "1 + z^2"]]))


@pytest.mark.parametrize(
    "matrix",
    [
        [["1 + z^-1 + z^-2", "1 + z^-2"]],
        "[1 + D^-1 + D^(-2), 1 + 1/D^2]",
        [["1", "(1 + z^-2)/(1 + z^-1 + z^-2)"]],
    ],
)
def test_a_matrix_in_the_inverse_delay_gets_a_note(matrix):
    with pytest.warns(InputWarning, match="the delay is z"):
        assert ConvolutionalCode(2, matrix).free_distance() == 5


@pytest.mark.filterwarnings("error::dcc_core.InputWarning")
def test_a_computed_matrix_in_the_inverse_delay_gets_no_note():
    code = DifferentialRSCode(5, 3, alpha="1/z")
    matrix = code.generator_matrix
    for computed in (matrix, matrix.rows, [list(row) for row in matrix]):
        assert ConvolutionalCode(5, computed) == code
    assert column_distances(matrix, 2) == code.column_distances(2)
    for typed in (str(matrix), Matrix(code.field, str(matrix)), to_sympy(matrix)):
        with pytest.warns(InputWarning, match="the delay is z"):
            ConvolutionalCode(5, typed)


def test_column_distances_note_the_inverse_delay():
    with pytest.warns(InputWarning, match="the delay is z"):
        column_distances(Matrix(field_of(2), [["1 + z^-1", "1"]]), 2)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([["1", "z", 0], ["z", "z^2", 0]], "row 1, counting from 0, is a combination"),
        ([[0, 0], [1, 1]], "row 0, counting from 0, is zero"),
        ([["1 + z"], ["z"]], "a row for each input"),
        ([], "columns"),
        ([["z^20000", 1]], "limit of 10,000"),
        ([[1] * 300], "257 columns"),
        (None, "generator_matrix"),
    ],
)
def test_bad_matrices_are_refused(matrix, message):
    with pytest.raises(InvalidInput, match=message) as refusal:
        ConvolutionalCode(2, matrix)
    assert refusal.value.parameter == "generator_matrix"


@pytest.mark.parametrize("entry", vectors("distances_published"), ids=lambda e: e["free_distance"])
def test_published_free_distances(entry):
    code = quietly(ConvolutionalCode, entry["q"], entry["rows"])
    assert quietly(code.free_distance) == entry["free_distance"]


@pytest.mark.parametrize(
    "typed", [["133", "171"], "133, 171", "(133, 171)", "[['133' '171']]", [("0o133", " 171")]]
)
def test_octal_follows_the_standard(typed):
    matrix = ConvolutionalCode.from_octal(typed).generator_matrix
    assert matrix == Matrix(WIFI.field, [["1+z^2+z^3+z^5+z^6", "1+z+z^2+z^3+z^6"]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[133, 171]],), "must be a string"),
        (([["133", "191"]],), "not an octal number"),
        (([["7", "5"], ["7"]],), "as many entries"),
        (("",), "one or more rows"),
        ((None,), "expected rows"),
        (([["133", "171"]], [6]), "row 0 has 7 bits"),
        (([["133", "171"]], [7, 7]), "one value for each row"),
        (([["0", "0"]],), "is zero"),
    ],
)
def test_bad_octal_is_refused(arguments, message):
    with pytest.raises(InvalidInput, match=message):
        ConvolutionalCode.from_octal(*arguments)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ((2, WIFI.generator_matrix), ([[0o155, 0o117]],)),
        (
            (2, ConvolutionalCode.from_octal("23 35 0; 0 5 13", "5, 4").generator_matrix),
            ([[0o31, 0o27, 0], [0, 0o12, 0o15]],),
        ),
        ((2, "[1, (1 + D + D^3)/(1 + D^2 + D^3)]"), ([[0b1101, 0b1011]], [0b1101])),
    ],
    ids=["802.11", "rate 2/3", "recursive"],
)
def test_encoding_equals_komms(ours, theirs):
    komm, numpy = pytest.importorskip("komm"), pytest.importorskip("numpy")
    code, peer, ticks = ConvolutionalCode(*ours), komm.ConvolutionalCode(*theirs), 200
    bits = numpy.random.default_rng(0).integers(0, 2, (ticks, code.k))
    message = [code.field.polynomial(column) for column in bits.T.tolist()]
    blocks = code.to_sequence(code.encode(message), ticks).blocks
    assert [bit for block in blocks for bit in block] == peer.encode(bits.ravel()).tolist()
    assert ConvolutionalCode(2, peer.generator_matrix).generator_matrix == code.generator_matrix
    assert code.free_distance() == peer.free_distance()


def test_the_family_builds_from_parameters():
    assert build_any_code({"octal": "133, 171"}).parameters == WIFI.parameters
    code = ConvolutionalCode(9, [["a + z", 1, "1/(z + 1)"], [0, "z", "a"]], "a^2 + 1")
    assert build_any_code(code.parameters).generator_matrix == code.generator_matrix
    assert WIFI.encode("1 + D") == WIFI.encode(["1 + z"])
    for parameters, blamed in [
        ({"family": "convolutional"}, "generator_matrix"),
        ({"q": 3, "octal": "7, 5"}, "q"),
        ({"octal": "7, 5", "generator_matrix": "[1, z]"}, "octal"),
        ({"generator_matrix": "[1, z]", "constraint_lengths": "3"}, "constraint_lengths"),
    ]:
        with pytest.raises(InvalidInput) as refusal:
            build_any_code(parameters)
        assert refusal.value.parameter == blamed
