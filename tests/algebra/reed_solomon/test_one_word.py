"""The classical decoder, against errors that were planted and against every possible syndrome."""

from functools import reduce
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.algebra.reed_solomon.one_word import SyndromeDecoder
from tests.support import ORDERS, examples, field_of


def syndromes_of(base, locators, checks, error):
    def terms(i):
        return (base.multiply(base.power(locators[j], i), value) for j, value in error.items())

    return [reduce(base.add, terms(i), 0) for i in range(checks)]


@pytest.mark.parametrize("q", ORDERS)
@examples(40)
@given(st.randoms(use_true_random=True))
def test_errors_and_erasures_within_capacity_are_found(q, random):
    base, length = field_of(q).base, random.randint(1, min(q, 12))
    locators = [0, *random.sample(range(1, q), length - 1)]
    checks = random.randint(0, length)
    erased = random.choice([0, random.randint(0, checks)])
    touched = random.sample(range(length), erased + random.randint(0, (checks - erased) // 2))
    error = {j: value for j in touched if (value := random.randrange(q))}
    decoder, syndromes = (
        SyndromeDecoder(base, locators, checks),
        syndromes_of(base, locators, checks, error),
    )
    assert decoder.syndromes(error) == syndromes
    assert decoder.find_error(syndromes, touched[:erased]) == error


@pytest.mark.parametrize("q", [4, 5])
@pytest.mark.parametrize("erasures", [(), (0,), (3, 1), (0, 1, 2, 3)])
@pytest.mark.parametrize("checks", [1, 2, 3])
def test_every_syndrome_gets_the_light_error_or_none(q, erasures, checks):
    base, locators, light = field_of(q).base, range(4), {}
    for word in product(range(q), repeat=4):
        error = {j: value for j, value in enumerate(word) if value}
        if 2 * len(error.keys() - erasures) + len(erasures) <= checks:
            light[tuple(syndromes_of(base, locators, checks, error))] = error
    decoder = SyndromeDecoder(base, locators, checks)
    for syndromes in product(range(q), repeat=checks):
        assert decoder.find_error(syndromes, erasures) == light.get(syndromes)


def test_equal_locators_are_refused():
    with pytest.raises(ValueError, match="distinct"):
        SyndromeDecoder(field_of(5).base, [1, 2, 1], 2)
