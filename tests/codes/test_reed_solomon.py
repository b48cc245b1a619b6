from functools import reduce
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import ENCODERS, DecodingFailure, DifferentialRSCode, InvalidInput, OreQuotient
from dcc_core.codes.hamming_distance import SupportSearch
from tests.support import code_of, elements, examples, polynomials

CODES = [
    code_of(2, 2),
    code_of(5, 1),
    code_of(5, 5, "z"),
    code_of(7, 4, "z^2+1", n=6),
    code_of(7, 3, "(z+1)/z^2"),
    code_of(7, 3, "z", r=2),
    code_of(9, 2, "a*z", modulus="a^2+1"),
    code_of(11, 7),
    code_of(257, 3, n=5),
]
every_code = pytest.mark.parametrize("code", CODES, ids=repr)


def messages(code, symbols):
    return st.lists(symbols, min_size=code.k, max_size=code.k)


@every_code
def test_generator_and_matrices(code):
    ring, generator = code.ring, code.generator
    factors = [ring.x - code.derivation.L(c) for c in code.elements]
    assert generator == reduce(lambda f, g: f.lclm(g), factors, ring.one)
    assert not OreQuotient(ring).modulus.right_divmod(generator)[1]
    assert code.generator_matrix == generator.shift_matrix(code.n)
    assert code.check_matrix == code.derivation.wronskian(code.elements, code.n)
    assert not any(any(row) for row in code.generator_matrix @ code.check_matrix)
    assert DifferentialRSCode(**code.parameters) == code


@every_code
@examples(10)
@given(data=st.data())
def test_encoders(code, data):
    message = data.draw(messages(code, elements(code.field, 2)))
    assert code.encode(message) == (code.ring(message) * code.generator).padded(code.n)
    assert code.encode(message, "systematic")[code.d - 1 :] == message
    for encoder in ENCODERS:
        codeword = code.encode(message, encoder)
        assert codeword in code
        assert code.unencode(codeword, encoder) == message
        assert code.decode(codeword, encoder=encoder).message == message


def maximal_minors(matrix):
    def determinant(rows):
        if not rows:
            return matrix.field.one
        return sum(
            (-1) ** j * entry * determinant([[*row[:j], *row[j + 1 :]] for row in rows[1:]])
            for j, entry in enumerate(rows[0])
        )

    height, width = matrix.shape
    choices = combinations(range(width), height)
    return [determinant([[row[j] for j in kept] for row in matrix]).numerator for kept in choices]


@pytest.mark.parametrize("code", CODES[:4] + CODES[6:7] + [code_of(7, 4)], ids=repr)
def test_polynomial_generator_matrix_is_basic_and_minimal(code):
    """Forney's criteria: coprime maximal minors, the largest of degree the sum of the rows'."""
    matrix = code.polynomial_generator_matrix
    minors = maximal_minors(matrix)
    assert all(entry.denominator.degree == 0 for row in matrix for entry in row)
    assert reduce(lambda f, g: f.gcd(g), minors).degree == 0
    assert code.forney_indices == tuple(max(entry.degree for entry in row) for row in matrix)
    assert code.degree == max(minor.degree for minor in minors)


@every_code
@examples(10)
@given(data=st.data())
def test_sequence_in_time(code, data):
    codeword = code.encode(data.draw(messages(code, polynomials(code.field))), "polynomial")
    sequence = code.to_sequence(codeword)
    assert sequence.start == 0
    assert code.from_sequence(sequence) == codeword
    word = code.word([data.draw(elements(code.field)) for _ in range(code.n)])
    cut = code.to_sequence(word, length=7)
    assert len(cut.blocks) == 7
    for rest in word - code.from_sequence(cut.blocks, cut.start):
        assert not rest or rest.numerator.valuation - rest.denominator.valuation >= cut.start + 7


def test_sequence_of_a_geometric_series():
    code = code_of(2, 2)
    assert code.to_sequence("1/(z+1), 1/z", 3) == (-1, ((0, 1), (1, 0), (1, 0)))
    with pytest.raises(InvalidInput, match="infinite"):
        code.to_sequence("1/(z+1), 1/z")


@pytest.mark.parametrize(("p", "delta"), [(5, "1"), (5, "z"), (7, "1"), (7, "z^2+1")])
@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_true_distance_with_every_offset_and_length(p, delta, d):
    for r in range(p - d + 1):
        for n in range(d, p + 1):
            code = DifferentialRSCode(p, d, delta, n=n, r=r)
            witness = code.minimum_weight_codeword()
            assert witness in code
            assert witness.weight == code.minimum_distance()
            assert witness.weight == SupportSearch(code.check_matrix).lightest_codeword.weight
            if n == p:
                assert witness.weight == (d if not r or d == 1 else 2 if code.gamma else 1)


def test_an_offset_promises_no_correction():
    code = code_of(7, 5, r=1)
    assert code.tau == 0
    with pytest.raises(DecodingFailure, match="true distance is 1") as failure:
        code.decode([1, 0, 0, 0, 0, 0, 0])
    assert failure.value.kind == "no-correction"


def test_default_alpha_is_the_papers():
    assert code_of(11, 7).alpha == code_of(11, 7).field("1/z")
    assert code_of(5, 3, "z").alpha == code_of(5, 3).field("1/(z+1)")


@pytest.mark.parametrize(
    ("arguments", "parameter", "cause"),
    [
        ({"d": 12}, "d", "1 to 11"),
        ({"d": "7"}, "d", "whole number"),
        ({"n": 6}, "n", "7 to 11"),
        ({"r": 5}, "r", "0 to 4"),
        ({"delta": "11"}, "delta", "zero"),
        ({"delta": "t"}, "delta", "t"),
        ({"delta": "z", "alpha": "1/z"}, "alpha", "not a cyclic"),
        ({"alpha": 0}, "alpha", "not a cyclic"),
        ({"alpha": "1/(z^50000+z+1)"}, "alpha", "limit"),
    ],
)
def test_bad_parameters_are_named(arguments, parameter, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        DifferentialRSCode(**{"q": 11, "d": 7, **arguments})
    assert refusal.value.parameter == parameter


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda code: code.encode([1, 2]), "3 symbols, not 2"),
        (lambda code: code.encode([1, "?", 2]), "no erasures"),
        (lambda code: code.encode([1, "t", 2]), "symbol 1"),
        (lambda code: code.encode(7), "list of symbols"),
        (lambda code: code.encode({1, 2, 3}), "list of symbols"),
        (lambda code: code.encode([1, 2, 3], "plain"), "encoder"),
        (lambda code: code.unencode([1, 0, 0, 0, 0]), "not in the code"),
        (lambda code: code.decode([0] * 5, "bm"), "algorithm"),
        (lambda code: code.decode([0] * 5, erasures=[5]), "0 to 4"),
        (lambda code: code.decode([0] * 5, erasures=[-1]), "0 to 4"),
        (lambda code: code.decode([0] * 5, erasures=0), "list of positions"),
        (lambda code: code.from_sequence([[1, 2]]), "5 scalars"),
    ],
)
def test_bad_words_are_refused(call, cause):
    with pytest.raises(InvalidInput, match=cause):
        call(code_of(5, 3))
