import pytest

from dcc_core import InvalidInput
from dcc_core.notation.ranges import parse_probabilities


def test_per_cent_and_fractions_give_the_same_floats():
    per_cent = parse_probabilities("[7%; 0.1 %, 1.1e1%]")
    assert per_cent == parse_probabilities(".07 1E-3 0.11") == [0.07, 0.001, 0.11]


@pytest.mark.parametrize(
    ("text", "marked"),
    [("0,05", "05"), ("0.1-0.2", "0.1-0.2"), ("0.1, -0.2", "-0.2"), ("nan", "nan"), ("1/8", "1/8")],
)
def test_anything_else_is_marked(text, marked):
    with pytest.raises(InvalidInput) as refusal:
        parse_probabilities(text)
    assert text[refusal.value.position :][: refusal.value.length] == marked
