"""Light codewords of a code too large to search, by information sets.

The words of low degree form a block code. A row of its systematic form is zero on all but one of
the pivots, and exchanging one pivot at a time gives ever new rows (Canteaut and Chabaud).
"""

from contextlib import suppress
from random import Random

from dcc_core.convolutional.distances.budget import Budget, BudgetSpent
from dcc_core.convolutional.distances.packed_rows import Lightest, PackedRows

_MORE_TIME_STEPS = (0, 1, 2)


def seek_light_words(rows: PackedRows, lightest: Lightest, lower: int, steps: int) -> None:
    """Look for a codeword lighter than `lightest`. Stop at weight `lower`, or after `steps`."""
    random = Random(0)
    for more in _MORE_TIME_STEPS:
        budget = Budget(steps // len(_MORE_TIME_STEPS))
        with suppress(BudgetSpent):
            basis = _short_words(rows, (rows.memory + 1 + more) * rows.period, budget)
            turn = 0
            while len(basis) > 1 and lightest.weight > lower:
                _exchange(rows, basis, turn % len(basis), random, lightest, budget)
                turn += 1


def _short_words(rows: PackedRows, length: int, budget: Budget) -> list[bytes]:
    """Return a basis of the codewords that fit in `length` bytes."""
    shifts = [
        (time + row.start, row.data)
        for row in rows.rows
        for time in range(0, length - row.stop + 1, rows.period)
    ]
    budget.spend(len(shifts), length)
    return [bytes(start) + data for start, data in shifts]


def _exchange(
    rows: PackedRows, basis: list[bytes], i: int, random: Random, lightest: Lightest, budget: Budget
) -> None:
    """Give word i a random pivot, clear that place in the others, and keep any lighter word."""
    size, word = rows.packing.size, basis[i]
    budget.spend(2 * len(basis), len(word))
    place = size * int(random.random() * (len(word) // size))
    pivot = rows.row(place, word[place:])
    for j, other in enumerate(basis):
        if j != i and (scalar := rows.cancelling(other, pivot, pivot.start)):
            basis[j] = other = rows.packing.add_scaled(other, word, scalar, 0)
            if (weight := rows.weight(other)) < lightest.weight:
                lightest.weight, lightest.data = weight, other
