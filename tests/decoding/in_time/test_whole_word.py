"""Whole words through the decoders in time."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import DecodingFailure, Word
from dcc_core.convolutional.time_sequence import PartlyLostWord
from tests.convolutional.stream_support import matrix_code, sent_stream
from tests.support import code_of, elements, examples, polynomials

IN_TIME = ["window", "sequential", "viterbi"]
SMALL = code_of(5, 3, "z", n=4)


@pytest.mark.parametrize("algorithm", ["window", "sequential"])
def test_three_scalars_on_three_nodes_that_auto_refuses(algorithm):
    code = code_of(7, 5, "z")
    message = code.message(["1 + z^30", "1/(z + 2)", "z^-4"])
    error = Word(code.field, ["3*z^2", 0, "z^12", 0, 0, "5*z^25", 0])
    received = code.encode(message) + error
    with pytest.raises(DecodingFailure):
        code.decode(received)
    result = code.decode(received, algorithm)
    assert (result.error, result.message, result.positions) == (error, message, (0, 2, 5))
    assert result.algorithm == algorithm


@pytest.mark.parametrize("algorithm", IN_TIME)
@examples(60)
@given(
    message=st.lists(elements(SMALL.field), min_size=2, max_size=2),
    noise=st.lists(
        st.just(0) | polynomials(SMALL.field) | elements(SMALL.field), min_size=4, max_size=4
    ),
    lost=st.sets(st.tuples(st.integers(-2, 8), st.integers(0, 3)), max_size=3),
    erasures=st.sets(st.integers(0, 3), max_size=2),
)
def test_the_answer_is_always_a_codeword(algorithm, message, noise, lost, erasures):
    symbols = SMALL.encode(message) + Word(SMALL.field, noise)
    word = PartlyLostWord(symbols, lost)
    try:
        result = SMALL.decode(word, algorithm, erasures, trace=True, budget=2000)
    except DecodingFailure as failure:
        assert failure.reason.endswith(".")  # noqa: PT017
    else:
        assert result.codeword in SMALL
        assert result.codeword + result.error == symbols


@pytest.mark.parametrize("algorithm", IN_TIME)
def test_an_erased_node_is_filled_at_all_times(algorithm):
    code = matrix_code(3, "[[1 + z + z^2, 2 + z^2, 1 + 2*z + 2*z^2, 1 + z]]")
    codeword = code.encode(["1/(z^3 + 2*z + 1)"])
    received = codeword + Word(code.field, [0, 0, "z^9", 0])
    assert code.decode(["?", *received[1:]], algorithm).codeword == codeword
    with pytest.raises(DecodingFailure) as caught:
        code.decode(["?"] * 4, algorithm)
    assert caught.value.kind == "too-many-erasures"


@pytest.mark.parametrize("algorithm", ["sequential", "viterbi"])
def test_an_error_that_never_ends_has_no_count_of_scalars(algorithm):
    with pytest.raises(DecodingFailure, match="infinitely many scalars"):
        SMALL.decode(["1/(z^2 + 2)", 0, 0, 0], algorithm)


@pytest.mark.parametrize("algorithm", IN_TIME)
def test_a_lost_scalar_erases_its_node_only_for_the_decoders_by_node(algorithm):
    blocks = sent_stream(SMALL, 20)[1]
    received = [[None if t == 5 * j else c for j, c in enumerate(b)] for t, b in enumerate(blocks)]
    word = pickle.loads(pickle.dumps(SMALL.from_sequence(received)))
    assert word.erasures == (0, 1, 2, 3)
    with pytest.raises(DecodingFailure) as caught:
        SMALL.decode(word)
    assert caught.value.kind == "too-many-erasures"
    result = SMALL.decode(word, algorithm)
    assert result.codeword == SMALL.from_sequence(blocks)
    assert all(set(f.laurent_terms()) <= {5 * j} for j, f in enumerate(result.error))
    assert SMALL.decode(word, algorithm, erasures=[2]).codeword == result.codeword


@pytest.mark.parametrize(
    ("code", "algorithm"), [(code_of(5, 3), "window"), *((SMALL, a) for a in IN_TIME)]
)
def test_the_trace_has_a_step_for_each_corrected_tick(code, algorithm):
    error = Word(code.field, ["2*z^3", 0, "z^11", *[0] * (code.n - 3)])
    result = code.decode(code.encode(["z^20 + 1"] * code.k) + error, algorithm, trace=True)
    trace = pickle.loads(pickle.dumps(result)).trace
    assert (trace["damaged_ticks"], trace["wrong_scalars"]) == ((3, 11), 2)
    z = code.field.z
    assert trace["correction_1"] * z**3 + trace["correction_2"] * z**11 == error
    if "syndromes" in trace:
        assert trace["syndromes"] == trace["H_minimal"] @ error
    assert all(step.title and step.formula and step.why for step in trace.steps)
    assert [step.title for step in trace.steps if "correction" in step.key] == ["Tick 3", "Tick 11"]


@pytest.mark.parametrize("algorithm", IN_TIME)
def test_lost_scalars_in_a_codeword_that_never_ends(algorithm):
    codeword = SMALL.encode([1, 0])
    blocks = SMALL.to_sequence(codeword, 3).blocks
    hit = SMALL.from_sequence([[*blocks[2][:2], 0, 0]], start=2)
    word = PartlyLostWord(codeword - hit, [(2, 0), (2, 1)])
    assert SMALL.decode(word, algorithm).codeword == codeword


def test_the_sequential_decoder_beside_erased_nodes_of_the_default_code():
    code = code_of(11, 7)
    error = Word(code.field, ["z + 1" if j == 7 else 0 for j in range(11)])
    codeword = code.encode(["1", "z", 0, 0, "z^4"])
    assert code.decode(codeword + error, "sequential", [0, 3, 4, 9]).codeword == codeword
