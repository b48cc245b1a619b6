"""Choosing α, which changes the free distance but not the length or the minimum distance."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import cycle, islice
from random import Random
from typing import Any, NamedTuple

from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist
from dcc_core.codes.code import Code
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET, checked_budget
from dcc_core.convolutional.distances.column_search import ColumnDistances
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.convolutional.distances.searches import Distances
from dcc_core.errors import InvalidInput, require_integer

SUGGESTED_ALPHAS = 9
SURVEY_BUDGET = DEFAULT_BUDGET // 32

_MOST_TRIED = 60
_FEW_STATES = 1 << 21  # the free distance of such a code is worth the default budget unasked
_GLANCE_BUDGET = 20_000
_GLANCE_SIZE = 4_000  # coefficients of a check matrix whose polynomial basis is found at once


class Survey(NamedTuple):
    """What a search with a small budget proves about the distances of one code.

    Attributes:
        code: The code.
        free_distance: Its free distance, or bounds on it.
        columns: Its first column distances, and a lower bound on the later ones.
    """

    code: Code
    free_distance: FreeDistance
    columns: ColumnDistances

    @property
    def alpha(self) -> RationalFunction | None:
        """The code's α, or None if it is not a Reed-Solomon code."""
        return self.code.alpha if isinstance(self.code, ReedSolomonCode) else None

    @property
    def merit(self) -> tuple[int, ...]:
        """A key that is greater for a better code.

        The proven free distance counts first, then d_0, d_1 and d_2, and then a smaller encoder.
        """
        free, first = self.free_distance, map(self.columns.at_least, range(3))
        return free.lower, *first, -self.code.degree, free.upper


def survey(code: Code, budget: int = SURVEY_BUDGET) -> Survey:
    """Search for the free distance and the first column distances, in about `budget` steps.

    A code with few states gets at least the default budget for its free distance.
    """
    budget, is_small = checked_budget(budget), code.q**code.degree <= _FEW_STATES
    free = code.free_distance(max(budget, DEFAULT_BUDGET) if is_small else budget)
    depth = Bounds(code.n, code.k, code.degree).depth
    columns = Distances(code.polynomial_generator_matrix).first_columns(depth, budget // 2 or 1)
    # No codeword is lighter than its beginning, so the columns may prove more.
    lower = max(free.lower, columns.lower)
    return Survey(code, FreeDistance(lower, free.upper, free.witness), columns)


def rank_alphas(
    code: Code,
    alphas: Iterable[object] | None = None,
    *,
    count: int = SUGGESTED_ALPHAS,
    budget: int = SURVEY_BUDGET,
) -> list[Survey]:
    """Compare a Reed-Solomon code with those that differ from it only in α.

    Args:
        code: A differential or skew Reed-Solomon code. Its own α is always among those ranked.
        alphas: The other α to try. By default, simple ones are suggested.
        count: How many are suggested, at most, if `alphas` is not given.
        budget: The steps that the searches may take for each α.

    Returns:
        A `Survey` for each distinct code, the best first. Only what is proved counts.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> ranking = rank_alphas(DifferentialRSCode(q=5, d=3), ["1/(z + 1)"])
        >>> [(each.alpha, int(each.free_distance)) for each in ranking]
        [(1/(z + 1), 6), (1/z, 3)]
    """
    if not isinstance(code, ReedSolomonCode):
        raise InvalidInput("only a Reed-Solomon code has an alpha to choose", parameter="code")
    if alphas is None:
        alphas = islice(other_alphas(code), require_integer("count", count, 0, _MOST_TRIED))
    elif isinstance(alphas, str) or not isinstance(alphas, Iterable):
        raise InvalidInput("alphas must be a list, such as ['1/(z + 1)']", parameter="alphas")
    codes = dict.fromkeys([code, *(_with_alpha(code, alpha) for alpha in alphas)])
    return sorted((survey(each, budget) for each in codes), key=lambda s: s.merit, reverse=True)


def other_alphas(code: ReedSolomonCode) -> Iterator[RationalFunction]:
    """Yield α that each give a different code, simple ones first, whatever the code's own α."""
    codes: list[ReedSolomonCode] = []
    for alpha in filter(code.twist.is_cyclic, islice(_candidates(code.twist), _MOST_TRIED)):
        with suppress(InvalidInput):  # past a limit on degrees
            if (other := _with_alpha(code, alpha)) not in codes:
                codes.append(other)
                yield alpha


def free_distance_note(code: Code) -> str | None:
    """Return advice if the free distance of a Reed-Solomon code is only d, the least possible.

    The test is quick, and may miss such a code if it is large. It never gives a false note.
    """
    if not (isinstance(code, ReedSolomonCode) and code.corrects and code.d > 1):
        return None
    if not (_has_monomial_generator(code) or _glance_finds_weight_d(code)):
        return None
    return (
        f"The free distance is only d = {code.d}, the least possible. That is enough for nodes "
        "that fail, but another alpha or twist can correct far more scattered errors."
    )


def _has_monomial_generator(code: ReedSolomonCode) -> bool:
    """Return whether a multiple of the generator has one non-zero scalar in each of d symbols."""
    return all(f.is_monomial for f in code.field.coprime_multiple(code.generator.coefficients))


def _glance_finds_weight_d(code: ReedSolomonCode) -> bool:
    size = code.n * (code.d - 1) * (code.n + max(h.degree for h in code.points))
    return size <= _GLANCE_SIZE and code.free_distance(_GLANCE_BUDGET).upper == code.d


def _with_alpha(code: ReedSolomonCode, alpha: object) -> ReedSolomonCode:
    arguments: dict[str, Any] = {**code.parameters, "alpha": alpha}
    return type(code)(**arguments)


def _candidates(twist: Twist) -> Iterator[RationalFunction]:
    field, random = twist.field, Random(0)
    scalars = min(field.q, max(field.p, 8))  # those that are short to write

    def monic(degree: int) -> RationalFunction:
        return field.polynomial([*(int(random.random() * scalars) for _ in range(degree)), 1])

    yield from (twist.cyclic_vector(), field.z, 1 / field.z, 1 / (field.z + 1))
    for top, bottom in cycle([(1, 1), (twist.order - 1, 0), (0, 2), (2, 1), (1, 2)]):
        yield monic(top) / monic(bottom)
