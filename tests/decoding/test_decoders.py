from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import DecodingFailure, Word, corrupt, random_message
from dcc_core.codes.families import build_any_code
from dcc_core.decoding.fast import dispatch
from tests.support import BY_NODE, code_of, elements, random_polynomial, skew_of

CODES = [
    code_of(2, 2),
    code_of(4, 2, "z"),
    code_of(3, 3),
    code_of(3, 3, "z"),
    code_of(9, 3, "a*z"),
    code_of(5, 5, "z"),
    code_of(5, 4, "1/z", "1/(z+2)"),
    code_of(25, 5, alpha="a/z"),
    code_of(25, 5, "z", "1/(z+a)"),
    code_of(7, 7, alpha="z^6+z"),
    code_of(7, 6, "z^2+1", n=6),
    code_of(11, 7),
    code_of(11, 8, "z", n=10),
    code_of(131, 6, n=8),
    code_of(257, 7, n=9),
    skew_of(2, 3),
    skew_of(2, 2),
    skew_of(4, 5, r=2),
    skew_of(5, 5, "z+1", "z^4"),
    skew_of(7, 6, "3*z+1"),
    skew_of(8, 7, n=8, r=8),
    skew_of(9, 5, "a*z", "1/(z^2+z+a)"),
    skew_of(256, 6, n=9),
]
every_code = pytest.mark.parametrize("code", CODES, ids=repr)


def outcome(code, word, algorithm):
    try:
        return code.decode(word, algorithm)
    except DecodingFailure:
        return None


@st.composite
def damage(draw, code):
    """A codeword and a damaged copy: often dependent, vanishing on GF(p), or past capacity."""
    field, z, t = code.field, code.field.z, code.twist.invariant
    sent = code.encode(random_message(code, 1, draw(st.integers(0, 3))))
    order = draw(st.permutations(range(code.n)))
    erased = draw(st.sampled_from([0, 0, 1, 2, code.d - 1]))
    wrong = order[erased:][: draw(st.integers(0, max(code.d - 1 - erased, 0) // 2 + 1))]
    value = elements(field, 2).filter(bool)
    values = st.sampled_from(draw(st.lists(value, min_size=1, max_size=3))) | value
    factors = st.sampled_from(
        [field.one, field.one, t + 1, t - field.polynomial([field.q - 1]), z**field.p - z]
    )
    received = list(sent)
    for j in wrong:
        received[j] += draw(values) * draw(factors)
    for j in order[:erased]:
        received[j] = draw(st.sampled_from([field.zero, sent[j]]) | value)
    return sent, Word(field, received, order[:erased]), tuple(sorted(wrong))


@every_code
@given(data=st.data())
def test_each_decoder_keeps_its_promise(code, data):
    sent, received, wrong = data.draw(damage(code))
    results = {algorithm: outcome(code, received, algorithm) for algorithm in BY_NODE}
    spare = code.d - 1 - len(received.erasures)
    rank = code.twist.rank((received - sent)[j] for j in wrong)
    promised = {
        "auto": 2 * len(wrong) <= spare,
        "pgz-full": 2 * len(wrong) <= spare,
        "pgz": 2 * len(wrong) <= spare and rank == len(wrong),
        "rank": 2 * rank <= spare,
        "nearest": 2 * len(wrong) <= spare,
        "sugiyama": 2 * len(wrong) <= spare,
    }
    for algorithm, result in results.items():
        if promised[algorithm]:
            assert (result.codeword, result.positions) == (sent, wrong)
        if result:
            values = [result.error[j] for j in result.positions]
            size = code.twist.rank(values) if algorithm == "rank" else len(values)
            assert result.codeword in code
            assert size <= (max(0, spare - 1) if algorithm == "nearest" else spare // 2)
    alike = [results[name] and results[name].error for name in ("auto", "pgz-full", "sugiyama")]
    assert alike == [alike[0]] * 3


@pytest.mark.slow
@pytest.mark.parametrize("p", [2, 3, 5, 7])
@pytest.mark.parametrize("twist", [{"delta": "1"}, {"delta": "z"}, {"sigma": "z/(z+1)"}], ids=str)
def test_every_error_support(p, twist):
    generator = Random(p)
    for d in range(1, p + 1):
        code = build_any_code({"q": p, "d": d, **twist})
        sent = code.encode(random_message(code))
        for support in (s for v in range(code.tau + 1) for s in combinations(range(p), v)):
            for degree in (0, 3):  # two constants are always dependent
                error = [
                    random_polynomial(code.field, generator, degree) if j in support else 0
                    for j in range(p)
                ]
                for algorithm in ("auto", "pgz-full", "rank", "sugiyama"):
                    result = code.decode(sent + error, algorithm)
                    assert (result.codeword, result.positions) == (sent, support)
                independent = code.rank_weight(error) == len(support)
                assert bool(outcome(code, sent + error, "pgz")) == independent


@pytest.mark.parametrize("code", [code_of(7, 5), code_of(7, 5, "z")], ids=repr)
def test_too_many_errors_can_lead_to_another_codeword(code):
    other = code.minimum_weight_codeword()
    received = [*other[:3], 0, 0, 0, 0]  # 3 errors from the zero word, 2 from the other
    for algorithm in ("auto", "pgz-full"):
        assert code.decode(received, algorithm).codeword == other


@pytest.mark.parametrize("delta", ["1", "z"])
@pytest.mark.parametrize("d", [2, 4, 6])
def test_the_last_syndrome_of_an_even_distance_counts(d, delta):
    word = code_of(7, d - 1, delta).minimum_weight_codeword()
    assert not any(outcome(code_of(7, d, delta), word, algorithm) for algorithm in BY_NODE)


@pytest.mark.slow
@every_code
@pytest.mark.parametrize("channel", ["rank", "burst"])
def test_low_rank_errors_on_every_symbol(code, channel):
    sent = code.encode(random_message(code))
    for count in range(1, code.tau + 1):
        erasures = code.d - 1 - 2 * count
        received = corrupt(code, sent, channel, count, erasures=erasures, seed=count).received
        assert code.decode(received, "rank").codeword == sent
        assert not any(outcome(code, received, name) for name in ("auto", "pgz", "pgz-full"))
    assert code.decode(sent, "rank").positions == ()


@pytest.mark.parametrize(
    "code",
    [code_of(7, 7, "z"), code_of(25, 5, "z"), code_of(11, 9), skew_of(8, 7, n=7, r=1)],
    ids=repr,
)
@pytest.mark.parametrize("seed", range(3))
def test_h_rho_is_the_literal_row_reduction(code, seed):
    error = corrupt(code, [0] * code.n, "dependent", code.tau, degree=3, seed=seed).error
    error = [symbol * code.twist.invariant ** (j % 2) for j, symbol in enumerate(error)]
    trace = code.decode(error, "pgz-full", trace=True).trace
    assert trace["H_rho"] == (trace["M_rho"] @ code.N).rref()
    assert trace["rho_N"] == trace["rho"].padded(code.n) @ code.N


def test_erasures_and_errors_are_listed_apart():
    code = code_of(11, 7)
    received = [str(symbol) for symbol in code.encode([1, "z", 0, 0, "z^4"])]
    received[0], received[5] = "?", "z"
    for algorithm in BY_NODE:
        result = code.decode(", ".join(received), algorithm, erasures=[3], trace=True)
        assert (result.positions, result.erasures) == ((5,), (0, 3))
        assert result.error.support == (0, 5)
        assert result.trace.columns == (1, 2, 4, 5, 6, 7, 8, 9, 10)
    with pytest.raises(DecodingFailure, match="7 erasures") as failure:
        code.decode(received, erasures=range(7))
    assert failure.value.kind == "too-many-erasures"


@pytest.mark.parametrize("channel", ["random", "dependent"])
@pytest.mark.parametrize(
    "code",
    [
        code_of(13, 7, "z"),
        code_of(101, 21),
        code_of(25, 5, "z"),
        skew_of(16, 7, n=17),
        skew_of(11, 8, "z+1"),
    ],
    ids=repr,
)
def test_the_fast_decoders_settle_ordinary_words_alone(code, channel, monkeypatch):
    monkeypatch.delattr(dispatch, "solve")
    sent = code.encode(random_message(code, 60))
    for seed, erasures in enumerate([0, 0, 1, 2, code.d - 1]):
        count = (code.d - 1 - erasures) // 2
        hit = corrupt(code, sent, channel, count, degree=60, erasures=erasures, seed=seed)
        assert code.decode(hit.received).codeword == sent
    assert not outcome(code, corrupt(code, sent, channel, code.tau + 1, degree=60).received, "auto")


def test_an_error_that_vanishes_in_every_fold_falls_back():
    code = code_of(5, 5, "z")
    error = code.word([0, "z^25 - z^5", 0, "z^26 - z^6", 0])
    assert dispatch.derivation_shortcut(code.checks).find_error(error) is None
    assert code.decode(error).error == error


def test_an_error_that_vanishes_in_the_skew_fold_falls_back():
    code = skew_of(5, 5, "z+1")
    t = code.twist.invariant
    error = code.word([0, t**5 - t, 0, "z", 0])
    assert code.checks.prepared(code.checks.shortcut).find_error(error) is None
    assert code.decode(error).error == error


@pytest.mark.parametrize("code", [code_of(11, 9), code_of(7, 7, "z"), skew_of(8, 7, n=9)], ids=repr)
@pytest.mark.parametrize("channel", ["random", "dependent"])
def test_euclids_rows(code, channel):
    word = corrupt(code, [0] * code.n, channel, code.tau, degree=3).received
    trace, power = code.decode(word, "sugiyama", trace=True).trace, code.ring.x ** (2 * code.tau)
    assert trace["rho"] == code.decode(word, "pgz-full", trace=True).trace["rho"]
    remainders = [power, trace["T"]]
    while f"r_{(i := len(remainders) - 1)}" in trace:
        assert remainders[-1].degree >= code.tau
        remainders.append(trace[f"r_{i}"])
        rest = remainders[-3] - remainders[-2] * trace[f"q_{i}"]
        assert rest.degree == remainders[-1].degree < remainders[-2].degree
        assert not rest or not remainders[-1].left_divmod(rest)[1]
        assert (trace["T"] * trace[f"v_{i}"]).left_divmod(power)[1] == remainders[-1]
    assert remainders[-1].degree < trace["mu"] == code.rank_weight(word)


@pytest.mark.parametrize(
    ("algorithm", "reason"),
    [("auto", "more than 3 errors"), ("pgz", "more than 3 errors"), ("rank", "rank above 3")],
)
def test_a_refusal_names_the_capacity_that_was_passed(algorithm, reason):
    with pytest.raises(DecodingFailure, match=reason):
        code_of(11, 7).decode("z^7 + z, z^2 + 1, z^9, z^4 + z, 0, 0, 0, 0, 0, 0, 0", algorithm)
