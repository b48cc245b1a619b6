"""What the page's fields hand to the library."""

import pytest

from dcc_core import DecodingFailure
from dcc_core.bridge.inputs import read_code_with_notes
from dcc_core.bridge.transmission import read_transmission

# The zero codeword, with a scalar lost on more nodes than the code can erase.
LOSSES = "t = 0: ?, ?, 0, 0, 0\nt = 1: 0, 0, 0, 0, 0\nt = 2: 0, 0, 0, 0, 0\nt = 3: 0, 0, ?, 0, 0"


@pytest.mark.parametrize(("source", "key"), [("sequence", "sequence"), ("word", "received")])
def test_a_lost_scalar_erases_its_node_except_in_time(source, key):
    transmission = read_transmission(
        {"q": "5", "d": "3", "delta": "z", "source": source, key: LOSSES}
    )
    assert isinstance(transmission.outcome("pgz"), DecodingFailure)
    assert transmission.outcome("window").codeword == [0] * 5


@pytest.mark.parametrize(
    ("fields", "note"),
    [
        ({"generator_matrix": "171, 133"}, "from_octal"),
        ({"q": "8", "d": "2", "modulus": "[1, 0, 1, 1]"}, "default modulus"),
    ],
)
def test_a_code_keeps_the_notes_on_its_fields(fields, note):
    for _ in range(2):
        assert note in read_code_with_notes(fields)[1][0]
