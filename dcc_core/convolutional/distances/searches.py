"""The free distance and the column distances of the code that a matrix generates."""

from dcc_core.algebra.matrix import Matrix
from dcc_core.convolutional import pitfalls
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET, Budget, checked_budget
from dcc_core.convolutional.distances.column_search import (
    ColumnDistances,
    bound_by_columns,
    search_columns,
)
from dcc_core.convolutional.distances.light_words import seek_light_words
from dcc_core.convolutional.distances.packed_rows import Lightest, PackedRows
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.convolutional.distances.trellis_search import search_trellis
from dcc_core.convolutional.minimal import minimal_matrix
from dcc_core.errors import InvalidInput, require_integer
from dcc_core.limits import MAX_DEPTH


def free_distance(matrix: Matrix, budget: int = DEFAULT_BUDGET) -> FreeDistance:
    """Return the fewest non-zero scalars in a non-zero word of the matrix's row space.

    Args:
        matrix: Any generator matrix over GF(q)(z). Its rows may be recursive or dependent.
        budget: The most steps that the search may take. If they are too few, the result holds
            proven bounds, and its `exact` is false.

    Warns:
        InputWarning: If the matrix is catastrophic.

    Examples:
        >>> from dcc_core import RationalFunctionField
        >>> free_distance(Matrix(RationalFunctionField(2), [["1 + z^2", "1 + z + z^2"]]))
        FreeDistance(lower=5, upper=5, witness=(z^2 + 1, z^2 + z + 1))
    """
    distances = Distances(minimal_matrix(matrix))
    pitfalls.note_catastrophe(pitfalls.catastrophic_factor(matrix))
    return distances.free(budget)


def column_distances(matrix: Matrix, depth: int, budget: int = DEFAULT_BUDGET) -> tuple[int, ...]:
    """Return d_0 to d_depth for the code that a matrix generates.

    d_j is the fewest non-zero scalars up to tick j in a codeword that starts at tick 0.

    Raises:
        InvalidInput: If `budget` steps are too few to settle them all.

    Examples:
        >>> from dcc_core import RationalFunctionField
        >>> column_distances(Matrix(RationalFunctionField(2), [["1 + z^2", "1 + z + z^2"]]), 5)
        (2, 3, 3, 4, 4, 5)
    """
    distances = Distances(minimal_matrix(matrix))
    pitfalls.note_inverse_delay(matrix)
    return distances.columns(depth, budget)


class Distances:
    """The searches for the distances of the code of a minimal basic matrix.

    `at_least` is a lower bound on the free distance that is known beforehand.
    """

    def __init__(self, minimal: Matrix, at_least: int = 1) -> None:
        if not len(minimal):
            raise InvalidInput("the zero code has no non-zero word, and so no distances")
        self._rows, self._at_least = PackedRows(minimal), at_least

    def free(self, budget: int = DEFAULT_BUDGET) -> FreeDistance:
        """Return the free distance, or the bounds that `budget` steps prove."""
        rows, steps = self._rows, self._steps(budget)
        lightest, lower = Lightest(rows), self._at_least
        # A short round first, since any one of the three searches may settle it at once.
        for share in steps // 16, steps - steps // 16:
            eighth = share // 8
            left = Budget(share - 3 * eighth)
            if lower < lightest.weight:
                lower = search_trellis(rows, lightest, lower, left)
            if lower < lightest.weight:
                seek_light_words(rows, lightest, lower, eighth)
            if lower < lightest.weight:
                lower = max(lower, bound_by_columns(rows, 2 * eighth + max(left.left, 0)))
        return FreeDistance(lower, lightest.weight, rows.word(lightest.data))

    def first_columns(self, depth: int, budget: int = DEFAULT_BUDGET) -> ColumnDistances:
        """Return as many of d_0 to d_depth as the budget settles."""
        depth = require_integer("depth", depth, 0, MAX_DEPTH)
        return search_columns(self._rows, depth, Budget(self._steps(budget)))

    def columns(self, depth: int, budget: int = DEFAULT_BUDGET) -> tuple[int, ...]:
        """Return d_0 to d_depth, or raise InvalidInput with what the budget did prove."""
        exact, lower = self.first_columns(depth, budget)
        if len(exact) <= depth:
            known = [f"d_{j} = {d}" for j, d in enumerate(exact)][-3:]
            raise InvalidInput(
                f"a budget of {budget:,} steps proves only "
                f"{', '.join([*known, f'd_{len(exact)} >= {lower}'])}: "
                "raise the budget or lower the depth",
                parameter="budget",
            )
        return exact

    def _steps(self, budget: int) -> int:
        """Return the steps that the budget buys. A scalar of several bytes makes a step dearer."""
        rows = self._rows
        price = 1 if rows.packing.size == 1 else rows.field.q.bit_length() // 2
        return checked_budget(budget) // price
