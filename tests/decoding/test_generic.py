"""The decoder of codes that have none of their own, against the Reed-Solomon decoders."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import (
    DecodingFailure,
    DifferentialCode,
    InvalidInput,
    corrupt,
    decoders_for,
    random_message,
)
from tests.support import code_of, examples, vectors


def outcome(code, received):
    try:
        return code.decode(received).codeword
    except DecodingFailure:
        return None


@examples(60)
@given(
    st.sampled_from([(5, 3, "1"), (5, 4, "z"), (7, 5, "z"), (7, 6, "1"), (9, 3, "1"), (3, 1, "1")]),
    st.sampled_from(["random", "dependent"]),
    st.integers(0, 1000),
    st.data(),
)
def test_it_answers_as_the_decoder_of_an_equal_code(parameters, channel, seed, data):
    fast = code_of(*parameters)
    general = DifferentialCode(fast.q, fast.elements, fast.delta)
    erasures = data.draw(st.integers(0, min(fast.d, fast.n)))
    count = data.draw(st.integers(0, min(fast.tau + 1, fast.n - erasures)))
    sent = fast.encode(random_message(fast, seed=seed))
    received = corrupt(fast, sent, channel, count, erasures=erasures, seed=seed).received
    assert outcome(general, received) == outcome(fast, received)
    if 2 * count + erasures < fast.d:
        assert general.decode(received).message == fast.unencode(sent)


@pytest.mark.parametrize("entry", vectors("decoding")[:6], ids=lambda entry: str(entry["code"]))
def test_sagemaths_decodings(entry):
    code = DifferentialCode.from_generator(
        entry["code"]["q"], entry["generator"], entry["code"]["delta"]
    )
    for case in entry["cases"]:
        received, sent = code.word(case["received"]), code.word(case["codeword"])
        if not received.erasures and 2 * (received - sent).weight < entry["code"]["d"]:
            assert code.decode(received).codeword == sent


def test_erasures_are_filled_exactly_when_no_codeword_hides_in_them():
    code = DifferentialCode(7, ["1", "z^2", "z^3"])
    sent = code.encode(random_message(code))
    assert code.minimum_distance() == 1
    filled = 0
    for erased in (s for size in range(5) for s in combinations(range(7), size)):
        kept = [j for j in range(7) if j not in erased]
        if code.generator_matrix.submatrix(range(code.k), kept).rank() == code.k:
            received = [None if j in erased else symbol for j, symbol in enumerate(sent)]
            assert code.decode(received).codeword == sent
            filled += 1
        else:
            with pytest.raises(DecodingFailure, match="do not determine") as failure:
                code.decode(sent, erasures=erased)
            assert failure.value.kind == "too-many-erasures"
    assert filled > 1


def test_it_stops_at_half_the_true_distance():
    code = DifferentialCode(7, ["1", "z^2"])  # two checks, but distance 1
    with pytest.raises(DecodingFailure, match="no capacity"):
        code.decode([1, 0, 0, 0, 0, 0, 0])


def test_a_long_code_decodes_few_errors_and_names_its_limit():
    code = DifferentialCode(31, code_of(31, 11).elements)  # its distance is too costly to find
    assert code.decode(corrupt(code, [0] * 31, count=1).received).codeword == [0] * 31
    with pytest.raises(DecodingFailure, match="budget of 1,000") as failure:
        code.decode(corrupt(code, [0] * 31, count=2).received, budget=1000)
    assert failure.value.kind == "search-too-large"


def test_its_trace_can_be_read():
    code = DifferentialCode(7, code_of(7, 5).elements)
    hit = corrupt(code, [0] * 7, count=1, erasures=1)
    result = code.decode(hit.received, trace=True)
    trace = result.trace
    assert result.algorithm == "auto"
    assert trace["system_matrix"] @ trace["values"] == trace["syndromes"]
    assert trace["positions"] == hit.positions
    assert not any("$" in step.formula + step.why for step in trace.steps)


def test_reed_solomon_decoders_are_refused_by_name():
    code = DifferentialCode(5, ["z"])
    assert [each.name for each in decoders_for(code) if not each.in_time] == ["auto"]
    with pytest.raises(InvalidInput, match="pgz decodes only Reed-Solomon codes"):
        code.decode([0] * 5, "pgz")
    with pytest.raises(InvalidInput, match="must be a code"):
        decoders_for(None)
