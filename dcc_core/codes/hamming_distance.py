"""A lightest codeword of a general code, by searching supports."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from dcc_core.algebra.linear.bareiss import triangulate
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_SUPPORTS


def lightest_codeword(check_matrix: Matrix) -> Word:
    length, checks = check_matrix.shape
    if length == checks:
        raise InvalidInput("the zero code has no non-zero word, and so no minimum distance")
    if (total := sum(comb(length, weight) for weight in range(1, checks + 1))) > MAX_SUPPORTS:
        raise InvalidInput(
            f"the distance of this code needs a search of {total:.3g} supports, "
            f"past the limit of {MAX_SUPPORTS:,}"
        )
    rows = [check_matrix.field.over_common_denominator(row)[0] for row in check_matrix]
    for weight in range(1, checks + 1):
        for support in combinations(range(length), weight):
            if len(triangulate([rows[j] for j in support])[0]) < weight:
                return codeword_on(check_matrix, support)
    return codeword_on(check_matrix, range(checks + 1))


def codeword_on(check_matrix: Matrix, support: Sequence[int]) -> Word:
    """A non-zero codeword on positions whose rows of the check matrix are dependent."""
    length, checks = check_matrix.shape
    relation = check_matrix.submatrix(support, range(checks)).transpose().kernel()[0]
    symbols = dict(zip(support, relation, strict=True))
    return Word(check_matrix.field, [symbols.get(j, 0) for j in range(length)])
