"""Every public value pickles and copies, and codes are equal by their words."""

import copy
import pickle

import pytest

from dcc_core import (
    DecodingFailure,
    DifferentialCode,
    DifferentialRSCode,
    InvalidInput,
    SkewRSCode,
    corrupt,
)
from tests.support import BY_NODE
from tests.test_released_api import samples

COPIES = [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]
every_copy = pytest.mark.parametrize("copied", COPIES, ids=["copy", "deepcopy", "pickle"])


def steps_of(trace):
    return [(step.key, step.value, step.formula, step.why, step.shape) for step in trace.steps]


@every_copy
def test_every_public_class(copied):
    values = samples()
    del values["StreamDecoder"]  # it holds a stream half decoded, and is no value
    for name, value in values.items():
        twin = copied(value)
        assert type(twin) is type(value)
        if type(value).__repr__ is not object.__repr__:
            assert repr(twin) == repr(value), name


@pytest.mark.slow
@every_copy
@pytest.mark.parametrize("algorithm", BY_NODE)
@pytest.mark.parametrize(
    "code",
    [DifferentialRSCode(7, 6), DifferentialRSCode(7, 6, "z"), SkewRSCode(8, 6, "(z+a)/z")],
    ids=repr,
)
def test_results_and_failures_keep_their_traces(code, algorithm, copied):
    for count in (2, 3, 5):
        received = corrupt(code, [0] * code.n, "dependent", count, erasures=1).received
        try:
            outcome = code.decode(received, algorithm, trace=True)
        except DecodingFailure as failure:
            outcome = failure
        twin = copied(outcome)
        for name in ("kind", "reason", "error", "message"):
            assert getattr(twin, name, None) == getattr(outcome, name, None)
        assert steps_of(twin.trace) == steps_of(outcome.trace)
    assert copied(code).decode([1, *[0] * (code.n - 1)], algorithm).positions == (0,)


@every_copy
def test_a_refusal_keeps_its_place(copied):
    with pytest.raises(InvalidInput) as refusal:
        DifferentialRSCode(5, 3, delta="z + w")
    twin = copied(refusal.value)
    assert (str(twin), twin.position, twin.parameter) == (str(refusal.value), 4, "delta")


def test_codes_with_the_same_words_are_equal():
    general = DifferentialCode(5, ["z", "z^3"])
    reed_solomon = DifferentialRSCode(5, 3)
    same = [
        (general, DifferentialCode(5, ["z^3 + z^6", "2*z"])),
        (general, DifferentialCode.from_generator(5, general.generator)),
        (reed_solomon, DifferentialCode(5, ["1/z", "1/z^2"])),
        (reed_solomon, DifferentialRSCode(5, 3, alpha="z^4")),
        (DifferentialCode(5, ["1"]), DifferentialCode(5, ["1"], delta="z")),
        (SkewRSCode(7, 3, "3*z", r=1), SkewRSCode(7, 3, "3*z", "1/(3*z + 1)")),
    ]
    for left, right in same:
        assert all(row in right for row in left.generator_matrix)
        assert left == right
        assert hash(left) == hash(right)
    different = [
        (general, DifferentialCode(5, ["z", "z^2"])),
        (general, DifferentialCode(25, ["z", "z^3"])),
        (general, DifferentialCode(5, ["z"])),
        (reed_solomon, DifferentialRSCode(5, 3, n=4)),
        # Both have the generator x - 1/z, but not the same multiples of it.
        (DifferentialCode(5, ["z"]), DifferentialCode(5, ["z^3"], delta="2")),
        (general, "a code"),
    ]
    for left, right in different:
        assert left != right
