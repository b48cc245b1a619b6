"""The ranking of α, and the note on a free distance that is only d."""

import pytest

from dcc_core import DifferentialCode, InvalidInput, rank_alphas
from dcc_core.codes.alphas import free_distance_note
from dcc_core.codes.families import build_any_code
from tests.support import code_of, vectors

KNOWN = [entry for entry in vectors("distances") if "d" in entry["code"]]


@pytest.mark.parametrize("entry", KNOWN, ids=lambda entry: str(entry["code"]))
def test_the_note_is_given_exactly_when_the_state_graph_says_so(entry):
    code = build_any_code(entry["code"])
    assert (free_distance_note(code) is not None) == (entry["free_distance"] == code.d)


def test_the_note_on_other_codes():
    assert "only d = 33" in free_distance_note(code_of(257, 33))
    assert free_distance_note(code_of(31, 5, "z")) is None
    assert free_distance_note(code_of(5, 3, r=1)) is None
    assert free_distance_note(DifferentialCode(5, ["z"])) is None


def test_the_ranking_puts_the_default_last():
    code = code_of(5, 3)
    ranking = rank_alphas(code, count=4)
    distances = [each.code.free_distance() for each in ranking]
    assert distances == sorted(distances, reverse=True) == [each.free_distance for each in ranking]
    assert len({each.code for each in ranking}) == len(ranking) == 4
    assert ranking[-1].alpha == code.alpha
    assert distances[0] > distances[-1] == code.d


def test_the_ranking_refuses_what_it_cannot_compare():
    with pytest.raises(InvalidInput, match="Reed-Solomon"):
        rank_alphas(DifferentialCode(5, ["z"]))
    with pytest.raises(InvalidInput, match="must be a list"):
        rank_alphas(code_of(5, 3), "z")
    with pytest.raises(InvalidInput, match="not a cyclic vector"):
        rank_alphas(code_of(5, 3), ["z"])
