"""The window decoder against SageMath's vectors and against its guarantee."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import DecodingFailure, StreamChannel
from tests.convolutional.stream_support import (
    WINDOW_CODES,
    blocks_of,
    changed,
    parsed,
    sent_stream,
)
from tests.support import code_of, examples, skew_of, vectors

ENTRIES = vectors("stream")["window"]


def entry_code(entry):
    return (skew_of if "sigma" in entry["code"] else code_of)(**entry["code"])


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: str(entry["code"]))
def test_sagemaths_vectors(entry):
    code = entry_code(entry)
    assert code.window == entry["window"]
    for case in entry["cases"]:
        received, sent = parsed(case["received"]), [*map(tuple, parsed(case["sent"]))]
        ticks = list(code.decode_stream(received))
        assert blocks_of(ticks) == sent, case["kind"]
        assert [tick.time for tick in ticks] == list(range(len(sent)))
        assert list(code.encode_stream([tick.message for tick in ticks]))[: len(sent)] == sent
        result = code.decode(code.from_sequence(received), "window")
        assert result.codeword == code.from_sequence(sent)


@pytest.mark.parametrize("name", ["paper 2", "even d", "spaced monomials", "skew 8", "GF(25)"])
def test_the_window_is_one_more_than_the_worst_pole_of_an_inverse(name):
    code = WINDOW_CODES[name]()
    checks, size = code.stream_code.check_matrix, code.n - code.k
    units = [[int(i == j) for j in range(size)] for i in range(size)]
    squares = (checks.submatrix(range(size), nodes) for nodes in combinations(range(code.n), size))
    entries = (f for square in squares for unit in units for f in square.solve(unit))
    assert code.window == 1 + max(f.denominator.valuation for f in entries)


def damaged_within_the_guarantee(code, blocks, generator):
    """Keep adding random wrong and lost scalars for as long as every window has 2v + f < d."""
    received, d, length = [list(block) for block in blocks], code.minimum_distance(), code.window
    wrong, lost = [set() for _ in blocks], [set() for _ in blocks]

    def fits(start):
        losing = set().union(*lost[max(start, 0) : start + length])
        lying = set().union(*wrong[max(start, 0) : start + length]) - losing
        return 2 * len(lying) + len(losing) < d

    share_of_losses = generator.choice([0, 0.3, 0.7, 1])
    for _ in range(generator.choice([1, 3, 12]) * len(blocks)):
        t, j = generator.randrange(len(blocks)), generator.randrange(code.n)
        if j in wrong[t] | lost[t]:
            continue
        kind, other = (lost, wrong) if generator.random() < share_of_losses else (wrong, lost)
        kind[t].add(j)
        # Only lost or wrong, a node counts the same on a diagonal as in a window.
        is_mixed = j in set().union(*other[max(t - length + 1, 0) : t + length])
        is_unsure = is_mixed and code.stream_code.has_monomial_points
        if not is_unsure and all(map(fits, range(t - length + 1, t + 1))):
            received[t][j] = None if kind is lost else changed(code, blocks[t][j], generator)
        else:
            kind[t].remove(j)
    return received


@pytest.mark.parametrize("name", WINDOW_CODES)
@examples(20)
@given(seed=st.integers(0, 10**6))
def test_any_damage_within_the_guarantee_is_corrected_in_time(name, seed):
    code = WINDOW_CODES[name]()
    messages, blocks = sent_stream(code, 25, seed)
    received = damaged_within_the_guarantee(code, blocks, Random(seed))
    decoder, ticks = code.stream_decoder("window"), []
    for count, block in enumerate(received, 1):
        ticks += decoder.push(block)
        assert len(ticks) == max(0, count - (code.window - 1))
    ticks += decoder.finish()
    assert [(tick.block, tick.message) for tick in ticks] == [*zip(blocks, messages, strict=True)]
    word = code.from_sequence(received, start=-3)
    assert code.decode(word, "window").codeword == code.from_sequence(blocks, start=-3)


@pytest.mark.parametrize("q", [7, 49, 257])
@examples(10)
@given(seed=st.integers(0, 10**6))
def test_every_diagonal_of_a_monomial_code_takes_its_own_damage(q, seed):
    code, generator = code_of(q, 5, n=7), Random(seed)
    blocks = sent_stream(code, 20, seed)[1]
    received = [list(block) for block in blocks]
    for start in range(-code.n, len(blocks)):
        errors = generator.randrange(3)
        for number, j in enumerate(generator.sample(range(code.n), 4 - errors)):
            if 0 <= (t := start + j) < len(blocks):
                received[t][j] = changed(code, blocks[t][j], generator) if number < errors else None
    assert blocks_of(code.decode_stream(received)) == blocks


@pytest.mark.parametrize(("q", "d"), [(5, 3), (7, 5), (11, 7)])
@examples(20)
@given(seed=st.integers(0, 10**6))
def test_nodes_of_a_monomial_code_that_both_lose_and_lie(q, d, seed):
    code, generator = code_of(q, d), Random(seed)
    blocks = sent_stream(code, 40, seed)[1]
    received, wrong = [list(block) for block in blocks], generator.randrange(d // 2)
    for number, j in enumerate(generator.sample(range(q), d - 1 - wrong)):
        for t, block in enumerate(received):
            if number >= wrong and ((t + j) % 3 == 0 or t == len(blocks) - 1):
                block[j] = None
            elif generator.random() < 0.6:
                block[j] = changed(code, block[j], generator)
    assert blocks_of(code.decode_stream(received)) == blocks


def test_losses_scattered_over_every_node_cost_only_themselves():
    code = code_of(11, 7, "z")
    blocks = sent_stream(code, 60)[1]
    received = list(StreamChannel(code, loss=0.25, seed=1).send_stream(blocks))
    assert all(None in column for column in zip(*received[:20], strict=True))
    assert blocks_of(code.decode_stream(received)) == blocks


@pytest.mark.parametrize("code", [code_of(7, 5), code_of(7, 5, "z"), skew_of(8, 5)], ids=repr)
def test_errors_and_erasures_that_never_end(code):
    codeword = code.encode(["1/(z + 1)", "z^2", *[1] * (code.k - 2)])
    received = list(codeword)
    received[2] += code.field("z^40/(z^2 + z + 1)")
    received[5] += code.field("1/z^9")
    received[0] = "?"
    assert code.decode(received, "window").codeword == codeword
    received[1] = received[3] = received[4] = received[6] = "?"
    with pytest.raises(DecodingFailure) as caught:
        code.decode(received, "window")
    assert caught.value.kind == "too-many-erasures"


def test_an_endless_error_whose_syndromes_are_finite():
    code = code_of(5, 3, "z")
    for j, column in enumerate(code.stream_code.check_matrix.transpose()):
        common = column[0].numerator.gcd(column[1].numerator)
        error = [code.field.one / code.field(common) if i == j else 0 for i in range(code.n)]
        assert code.decode(error, "window").error == error


def test_a_small_budget_is_named_as_the_cause():
    code = code_of(11, 7, "z")
    word = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1]
    assert code.decode(word, "window").error == word
    with pytest.raises(DecodingFailure, match="budget of 5 sets") as caught:
        code.decode(word, "window", budget=5)
    assert caught.value.kind == "search-too-large"


@pytest.mark.slow
def test_a_long_code_has_a_proven_bound_for_its_window():
    code = skew_of(16, 7, n=17)
    assert code.window == code.degree + 1
    blocks = sent_stream(code, 30)[1]
    received = StreamChannel(code, lying=[3, 16], dead=[0, 9]).send_stream(blocks)
    assert blocks_of(code.decode_stream(received)) == blocks
