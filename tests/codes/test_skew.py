import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import (
    ENCODERS,
    DifferentialCode,
    DifferentialRSCode,
    InvalidInput,
    Matrix,
    OreQuotient,
    SkewRSCode,
)
from dcc_core.codes.families import build_any_code
from dcc_core.codes.hamming_distance import SupportSearch
from tests.support import elements, field_of, skew_of

CODES = [
    skew_of(2, 2),
    skew_of(2, 3),
    skew_of(4, 3, n=5, r=4),
    skew_of(5, 1, "z+2"),
    skew_of(7, 4, "3*z+1", n=5, r=3),
    skew_of(9, 3, "z/(z+1)"),
    skew_of(8, 5, "(z+a)/z", "z^2"),
]


@pytest.mark.parametrize("code", CODES, ids=repr)
@given(data=st.data())
def test_every_encoder_is_undone(code, data):
    message = data.draw(st.lists(elements(code.field, 2), min_size=code.k, max_size=code.k))
    for encoder in ENCODERS:
        codeword = code.encode(message, encoder)
        assert codeword in code
        assert code.unencode(codeword, encoder) == message
    assert code.ring(code.encode(message)) == code.ring(message) * code.generator
    assert code.encode(message) == message @ code.generator_matrix
    assert code.encode(message, "systematic")[code.d - 1 :] == message


@pytest.mark.parametrize("code", CODES, ids=repr)
def test_the_definition(code):
    sigma, order, ring = code.automorphism, code.twist.order, code.ring
    images = sigma.iterates(code.alpha, code.r + code.n + code.d)[code.r :]
    assert code.points == images[: code.n]
    assert code.check_matrix == Matrix(
        code.field, [images[j : j + code.d - 1] for j in range(code.n)], code.d - 1
    )
    assert code.generator == ring.annihilator(images[: code.d - 1])
    assert not (ring.x**order - code.gamma) % code.generator
    assert OreQuotient(ring)(ring.x**order) == OreQuotient(ring)(1)
    assert (
        SupportSearch(code.check_matrix).lightest_codeword.weight
        == code.d
        == code.minimum_distance()
    )
    assert code.N[1] == [sigma.L(h) for h in code.points]
    assert build_any_code(code.parameters).parameters == code.parameters


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9, 11, 16, 25, 27, 49])
def test_the_lengths_are_the_orders_of_the_mobius_maps(q):
    field = field_of(q)
    expected = {field.p} | {n for n in range(2, q + 2) if (q - 1) % n == 0 or (q + 1) % n == 0}
    assert SkewRSCode.lengths(field.base) == sorted(expected)
    for n in range(2, q + 2):
        code = SkewRSCode(q, 2, n=n)
        orbit = code.automorphism.iterates("z", q + 2)
        assert (code.n, list(orbit).index(field.z, 1)) == (n, min(o for o in expected if o >= n))
        if n in expected and n < 12:
            assert code.automorphism.wronskian(code.points).rank() == n


@pytest.mark.parametrize(("q", "n"), [(256, 257), (257, 129), (65536, 17), (251**2, 14)])
def test_the_largest_fields(q, n):
    code = SkewRSCode(q, 3, n=n)
    error = code.word([0] * (n - 1) + ["z^2 + 1"])
    assert code.decode(error).error == error


@pytest.mark.parametrize(
    ("arguments", "sigma", "alpha"),
    [
        ({"q": 11, "d": 3, "n": 11}, "z + 1", "1/z"),
        ({"q": 7, "d": 3, "n": 6}, "3*z", "1/(z + 1)"),
        ({"q": 256, "d": 5, "n": 17}, "a^15*z", "1/(z + 1)"),
        ({"q": 2, "d": 3}, "(z + 1)/z", "z"),
    ],
)
def test_links_rely_on_the_defaults(arguments, sigma, alpha):
    code = SkewRSCode(**arguments)
    assert (code.sigma, code.alpha) == (code.field(sigma), code.field(alpha))


@pytest.mark.parametrize(
    ("arguments", "parameter", "cause"),
    [
        ({"sigma": "z^2"}, "sigma", "no automorphism: it has degree 2"),
        ({"sigma": "(2*z+2)/(z+1)"}, "sigma", "no automorphism: it has degree 0"),
        ({"sigma": "z"}, "sigma", "identity"),
        ({"sigma": "-z"}, "sigma", "order 2, too low for 3"),
        ({"sigma": "z+1", "n": 12}, "sigma", "order 11, too low for 12"),
        ({"q": 65536, "sigma": "a*z"}, "sigma", "order 65,535, past the limit of 257"),
        ({"sigma": "2*z", "alpha": "z"}, "alpha", "not normal"),
        ({"sigma": "1/(1-z)", "alpha": "0"}, "alpha", "not normal"),
        ({"sigma": "z+1", "alpha": "z^9"}, "alpha", "not normal"),
        ({"alpha": "z^5000"}, "alpha", "past the limit"),
    ],
)
def test_a_refusal_gives_a_value_that_works(arguments, parameter, cause):
    arguments = {"q": 11, "d": 3, **arguments}
    with pytest.raises(InvalidInput, match=cause) as refusal:
        SkewRSCode(**arguments)
    assert refusal.value.parameter == parameter
    offered = str(refusal.value).split(f"{parameter} = ")[1].split(" would work")[0]
    assert SkewRSCode(**{**arguments, parameter: offered}).d == 3


@pytest.mark.parametrize(
    ("family", "arguments", "way_out"),
    [
        (DifferentialRSCode, {"q": 256, "d": 5}, r"skew family reaches length 257 over GF\(256\)"),
        (DifferentialRSCode, {"q": 11, "d": 5, "n": 12}, "skew family reaches length 12 over"),
        (DifferentialRSCode, {"q": 2, "d": 7}, "skew family reaches length 7 at q = 7"),
        (SkewRSCode, {"q": 8, "d": 3, "n": 15}, "length 15 at q = 16"),
        (SkewRSCode, {"q": 65536, "d": 3, "n": 65537}, "limit on length is 257"),
    ],
)
def test_a_length_out_of_reach(family, arguments, way_out):
    with pytest.raises(InvalidInput, match=way_out):
        family(**arguments)


def test_the_parameters_imply_the_family():
    assert type(build_any_code({"q": 5, "d": 3})) is DifferentialRSCode
    assert type(build_any_code({"q": 5, "d": 3, "sigma": "2*z"})) is SkewRSCode
    assert type(build_any_code({"q": 5, "d": 3, "family": "skew"})) is SkewRSCode
    general = build_any_code({"q": 5, "elements": "z, z^3"})
    assert general == DifferentialCode(5, ["z", "z^3"]) == build_any_code(general.parameters)
    assert general == build_any_code({"q": 5, "generator": str(general.generator)})
    for parameters, cause in [
        ({"sigma": "2*z", "delta": "1", "d": 3}, "sigma does not apply to a differential"),
        ({"family": "skew", "delta": "1", "d": 3}, "delta does not apply to a skew"),
        ({"family": "goppa"}, "family must be one of"),
        ({"family": "general"}, "either the elements"),
        ({}, "a differential code needs d"),
    ]:
        with pytest.raises(InvalidInput, match=cause):
            build_any_code({"q": 5, **parameters})
