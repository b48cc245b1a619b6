"""The minimum Hamming distance of any code, by a search over sets of positions."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from math import comb

from dcc_core.algebra.evaluation.log_field import log_field_over
from dcc_core.algebra.linear.bareiss import triangulate
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_SUPPORTS

Support = tuple[int, ...]

_POINT = 1  # in a LogField, the generator of the multiplicative group


class SupportSearch:
    """Finds the sets of positions that hold a codeword: those whose checks are dependent.

    Rows of the check matrix that are independent at one value of z are independent. So almost
    every set is settled in a finite field, and only the rest need exact arithmetic.
    """

    def __init__(self, check_matrix: Matrix) -> None:
        self._check_matrix = check_matrix
        self._length, self._checks = check_matrix.shape
        self._first_of_size: dict[int, Support | None] = {}

    @cached_property
    def lightest_codeword(self) -> Word:
        """A non-zero codeword on the first of the smallest sets that hold one."""
        length, checks = self._length, self._checks
        if length == checks:
            raise InvalidInput("the zero code has no non-zero word, and so no minimum distance")
        if (total := sum(comb(length, weight) for weight in range(1, checks + 1))) > MAX_SUPPORTS:
            raise InvalidInput(
                f"the distance of this code needs a search of {total:.3g} supports, "
                f"past the limit of {MAX_SUPPORTS:,}"
            )
        found = filter(None, map(self._first_dependent, range(1, checks + 1)))
        return codeword_on(self._check_matrix, next(found, range(checks + 1)))

    def distance_exceeds(self, weight: int) -> bool:
        """Return whether no set of `weight` positions holds a non-zero codeword."""
        if self._length == self._checks or weight < 1:
            return True
        return weight <= self._checks and self._first_dependent(weight) is None

    def _first_dependent(self, size: int) -> Support | None:
        if size not in self._first_of_size:
            rows, suspects = self._rows, self._suspects(self._values, (), size)
            dependent = (s for s in suspects if len(triangulate([rows[j] for j in s])[0]) < size)
            self._first_of_size[size] = next(dependent, None)
        return self._first_of_size[size]

    @cached_property
    def _rows(self) -> list[list[Polynomial]]:
        """The rows of the check matrix, each with its denominator cleared."""
        return [self._check_matrix.field.over_common_denominator(r)[0] for r in self._check_matrix]

    @cached_property
    def _values(self) -> list[list[int]]:
        """The checks at one value of z, with a row for each check and a column for each node."""
        field = log_field_over(self._check_matrix.field.base)
        return [[field.value(f, _POINT) for f in check] for check in zip(*self._rows, strict=True)]

    def _suspects(self, checks: list[list[int]], chosen: Support, size: int) -> Iterator[Support]:
        """Yield, in order, the sets that begin with `chosen` and are dependent at the point.

        `checks` are zero at the chosen positions, and hold only the columns after the last of them.
        """
        field = log_field_over(self._check_matrix.field.base)
        start, missing = chosen[-1] + 1 if chosen else 0, size - len(chosen)
        for j in range(start, self._length - missing + 1):
            if not any(check[j - start] for check in checks):
                for rest in combinations(range(j + 1, self._length), missing - 1):
                    yield *chosen, j, *rest
            elif missing > 1:
                others = field.eliminate_column(checks, j - start, j - start + 1)
                yield from self._suspects(others, (*chosen, j), size)


def codeword_on(check_matrix: Matrix, support: Sequence[int]) -> Word:
    """Return a non-zero codeword on positions whose rows of the check matrix are dependent."""
    length, checks = check_matrix.shape
    relation = check_matrix.submatrix(support, range(checks)).transpose().kernel()[0]
    symbols = dict(zip(support, relation, strict=True))
    return Word(check_matrix.field, [symbols.get(j, 0) for j in range(length)])
