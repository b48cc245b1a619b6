"""The nearest codeword, against SageMath's vectors, a brute-force search and the rank bound."""

import pickle
from itertools import combinations
from math import comb
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import DecodingFailure, Matrix, Word, corrupt, random_message
from dcc_core.decoding.nearest import decoder
from dcc_core.limits import MAX_NEAREST_SUPPORTS
from tests.support import code_of, random_polynomial, skew_of, vectors

SMALL_CODES = [
    code_of(3, 1),
    code_of(4, 2),
    code_of(5, 5),
    code_of(5, 5, "z"),
    code_of(25, 4, alpha="a/z"),
    code_of(25, 5, "z", "1/(z+a)"),
    code_of(7, 6),
    code_of(7, 7),
    code_of(7, 6, "z"),
    code_of(11, 6, "z^2+1", n=7),
    code_of(257, 6, n=7),
    skew_of(4, 5),
    skew_of(7, 5, "3*z", "1/(z+1)", r=2),
    skew_of(8, 6, n=7),
    skew_of(256, 5, n=6),
]


def answer(code, word, erasures=()):
    """The positions in error, or the kind of failure."""
    try:
        result = code.decode(word, "nearest", erasures)
    except DecodingFailure as failure:
        return failure.kind
    assert result.codeword in code
    return result.positions


def brute_force(code, word):
    """The same, from the rank over GF(q)(z) of every set of checks beside the syndromes."""
    checks, erased = code.check_matrix, word.erasures
    syndromes = Word(code.field, word) @ checks
    others = [j for j in range(code.n) if j not in erased]

    def explains(support):
        rows = [checks[j] for j in (*support, *erased)]
        return Matrix(code.field, [*rows, syndromes]).rank() == len(rows)

    for weight in range(max(0, code.d - 2 - len(erased)) + 1):
        if found := list(filter(explains, combinations(others, weight))):
            return found[0] if len(found) == 1 else "ambiguous"
    return "too-many-errors"


def lightest_on(code, support):
    """The codeword on d positions."""
    relation = code.check_matrix.submatrix(support, range(code.d - 1)).transpose().kernel()[0]
    symbols = dict(zip(support, relation, strict=True))
    return [symbols.get(j, code.field.zero) for j in range(code.n)]


def damaged(code, random):
    """Often part of the way to another codeword, where ties lie, or with errors of low rank."""
    field, order = code.field, random.sample(range(code.n), code.n)
    erased = order[: min(code.d - 1, random.choice([0, 0, 0, 1, 2]))]

    def value():
        return field.fraction(
            *(random_polynomial(field, random, random.randrange(2)) for _ in "ab")
        )

    other, shared = lightest_on(code, order[: code.d]), value()
    errors = [
        lambda j: value(),
        lambda j: shared * other[j],
        lambda j: shared / code.points[j] * random.randrange(1, field.p),
    ]
    kinds, word = random.choices(errors, k=2), list(code.encode(random_message(code, 1)))
    for j in order[: random.randint(code.d // 2, code.d)]:
        word[j] += random.choice(kinds)(j)
    return Word(field, word, erased)


@pytest.mark.slow
@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
@given(random=st.randoms(use_true_random=True))
def test_it_agrees_with_brute_force(code, random):
    word = damaged(code, random)
    assert answer(code, word) == brute_force(code, word)


@pytest.mark.parametrize("entry", vectors("nearest"), ids=lambda entry: str(entry["code"]))
def test_sagemaths_words(entry):
    code = code_of(**entry["code"])
    for case in entry["cases"]:
        if "failure" in case:
            assert answer(code, case["received"], case["erasures"]) == case["failure"]
        else:
            result = code.decode(case["received"], "nearest", case["erasures"])
            assert result.error == code.word(case["error"])


@pytest.mark.parametrize(
    ("code", "erased"),
    [
        (code_of(11, 8), 0),
        (code_of(11, 8, "z"), 2),
        (code_of(31, 16), 0),
        (code_of(101, 51), 1),
        (skew_of(8, 6), 0),
        (skew_of(16, 9, n=17), 1),
    ],
    ids=repr,
)
def test_halfway_between_two_codewords_is_a_tie(code, erased):
    support = sorted(Random(0).sample(range(code.n), code.d))
    one, other = support[erased::2], support[erased + 1 :: 2]
    word = [f if j in one else 0 for j, f in enumerate(lightest_on(code, support))]
    with pytest.raises(DecodingFailure, match="No codeword is the nearest") as failure:
        code.decode(word, "nearest", support[:erased], trace=True)
    trace = failure.value.trace
    assert (failure.value.kind, trace["tie"], trace["rival"]) == ("ambiguous", (*one,), (*other,))


@pytest.mark.parametrize(
    ("code", "count", "rank", "erased"),
    [
        (code_of(31, 15), 13, 13, 0),
        (code_of(31, 15), 9, 8, 3),
        (code_of(101, 51), 49, 49, 0),
        (code_of(101, 51), 30, 11, 0),
        (code_of(257, 129), 100, 80, 7),
    ],
    ids=repr,
)
def test_within_the_rank_bound_nothing_is_searched(code, count, rank, erased, monkeypatch):
    monkeypatch.delattr(decoder, "zero_sets")
    monkeypatch.delattr(decoder, "Sieve")
    generator, field = Random(count), code.field
    positions = generator.sample(range(code.n), count + erased)
    error = [field.zero] * code.n
    for i, j in enumerate(positions):  # the first few make the rank
        mix = [0] * i + [1] if i < rank else [generator.randrange(1, code.q) for _ in range(rank)]
        error[j] = field.polynomial(mix) / code.points[j]
    assert code.decode(error, "nearest", positions[count:]).error == error


@pytest.mark.parametrize(
    "code", [code_of(17, 17, "z"), skew_of(16, 10, n=17), skew_of(256, 6, n=17)], ids=repr
)
def test_the_limit_covers_every_search_at_length_17(code):
    assert sum(comb(17, size) for size in range(18)) <= MAX_NEAREST_SUPPORTS
    hit = corrupt(code, code.encode(random_message(code)), count=code.d - 2)
    assert answer(code, hit.received) == hit.positions


def test_past_the_limit_it_says_how_large_the_search_is():
    code = code_of(31, 15, "z")
    with pytest.raises(DecodingFailure, match=r"finding 8 takes a search of 2,629,575") as failure:
        code.decode(corrupt(code, [0] * 31, count=8).received, "nearest")  # 31 choose 7
    assert failure.value.kind == "search-too-large"


def test_monomial_points_refuse_a_hopeless_word_without_a_search():
    code = code_of(101, 51)
    assert answer(code, corrupt(code, [0] * 101, count=50).received) == "too-many-errors"


@pytest.mark.parametrize("vanishing", [(0,), (0, 2), (0, 2, 5)])
def test_errors_that_vanish_at_every_point_of_the_search_are_found(vanishing):
    code = code_of(7, 6, "z")
    error = code.word("z + 1, 0, z^2, 0, 0, 3, z")
    error = [f * code.field("z^343 - z") if j in vanishing else f for j, f in enumerate(error)]
    assert answer(code, error, [6]) == (0, 2, 5)


@pytest.mark.parametrize(
    "code", [code_of(11, 7), code_of(11, 7, "z"), skew_of(11, 7, n=11)], ids=repr
)
def test_the_trace_leads_to_the_error(code):
    error = code.word("3, 0, z, 0, 0, z^2 + 1, 0, 4, 0, 0, 2z")
    trace = pickle.loads(pickle.dumps(code.decode(error, "nearest", trace=True).trace))
    assert (trace["ruled_out"], trace["positions"]) == (4, (0, 2, 5, 7, 10))
    assert trace["system_matrix"] @ trace["values"] == trace["system_rhs"]
    assert all(step.why and step.formula for step in trace.steps)
    assert ("words" in trace) == (code is code_of(11, 7))
    assert trace.get("sets", comb(11, 5)) == comb(11, 5)
    if "words" in trace:
        assert trace["exponents"] == [-1 - j for j in range(11)]  # h_j is a multiple of 1/z^(j+1)
        (locator,), (values,) = trace["shared_locators"], trace["locator_values"]
        assert locator @ trace["words"] == [0] * trace["words_rank"]
        assert tuple(j for j, value in enumerate(values) if not value) == trace["positions"]
