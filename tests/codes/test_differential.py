import pytest

from dcc_core import DifferentialCode, InvalidInput, OreQuotient
from tests.support import code_of, vectors


@pytest.mark.parametrize("entry", vectors("decoding")[:8], ids=lambda entry: str(entry["code"]))
def test_sagemaths_generators_give_mds_codes(entry):
    q, d, delta = (entry["code"][key] for key in ("q", "d", "delta"))
    code = DifferentialCode.from_generator(q, entry["generator"], delta)
    assert code.generator == code.ring(entry["generator"])
    assert all(case["codeword"] in code for case in entry["cases"])
    assert q > 7 or code.minimum_distance() == d


def test_a_code_is_a_left_ideal():
    code = DifferentialCode(7, ["z", "1/(z+1)", "z^4+1"], delta="z^2")
    words = OreQuotient(code.ring)
    assert code.k == 4
    assert words("z*x^6 + 1/z") * code.generator in code
    assert words(code.generator) * "z" not in code
    assert code.unencode(code.encode("z*x^3 + 1")) == code.message([1, 0, 0, "z"])
    assert code.N[2, 1] == code.derivation.N(2, code.derivation.L("1/(z+1)"))


def test_a_general_code_need_not_be_mds():
    code = DifferentialCode(7, ["1", "z^2"])  # x^3 kills both
    assert code.minimum_weight_codeword() == [0, 0, 0, 1, 0, 0, 0]


def test_the_trivial_divisors():
    assert DifferentialCode.from_generator(5, "1").minimum_distance() == 1
    zero_code = DifferentialCode.from_generator(5, "x^5 - x", delta="z")
    assert zero_code.encode([]) == [0] * 5
    with pytest.raises(InvalidInput, match="zero code"):
        zero_code.minimum_distance()


@pytest.mark.parametrize("generator", ["x + 1", "0", "x^6", "x^2 + z"])
def test_only_right_divisors_generate(generator):
    with pytest.raises(InvalidInput, match="right divisor"):
        DifferentialCode.from_generator(5, generator)


def test_elements_must_be_independent():
    with pytest.raises(InvalidInput, match="independent"):
        DifferentialCode(5, ["z", "z^6"])


def test_a_search_past_the_limit_is_refused():
    with pytest.raises(InvalidInput, match="limit"):
        DifferentialCode(31, code_of(31, 11).elements).minimum_distance()
