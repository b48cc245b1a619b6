"""An exact free distance acts as its number, and bounds never pass for one."""

import pytest

from dcc_core import ConvolutionalCode, FreeDistance, InvalidInput

FIVE = ConvolutionalCode.from_octal("7, 5").free_distance()
BOUNDS = FreeDistance(4, 9, FIVE.witness)


def test_an_exact_distance_is_its_number():
    assert FIVE == 5 == int(FIVE) == float(FIVE) == len(range(FIVE))
    assert FIVE != 6
    assert {5: "found"}[FIVE] == "found"
    assert ConvolutionalCode.from_octal("5, 7").free_distance() == FIVE
    assert sorted([7, FIVE, 2]) == [2, 5, 7]
    assert ((FIVE - 1) // 2, 2 * FIVE, 10 / FIVE, sum([FIVE, FIVE]), -FIVE) == (2, 10, 2, 10, -5)
    assert f"{FIVE:03d} {FIVE}" == "005 5"
    assert "= 5" in FIVE._repr_latex_()


def test_bounds_answer_only_what_they_prove():
    assert all(number != BOUNDS for number in range(12))
    assert 3 < BOUNDS <= 9
    assert not BOUNDS < 4
    assert FreeDistance(4, 9, FIVE.witness) == BOUNDS
    assert r"4 \le" in BOUNDS._repr_latex_()
    assert f"{BOUNDS}" == "at least 4, at most 9"
    for undecided in (int, lambda d: d < 9, lambda d: max(FIVE, d), lambda d: d + 1):
        with pytest.raises(InvalidInput, match="at least 4, at most 9"):
            undecided(BOUNDS)
