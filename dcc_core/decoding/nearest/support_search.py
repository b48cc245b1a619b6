"""The search for the sets of positions that could hold an error, over a finite field."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import combinations, islice

from dcc_core.algebra.evaluation.log_field import LogField, log_field_over
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word

Support = tuple[int, ...]
Rows = list[list[int]]

_MOST_POINTS = 100


def zero_sets(field: LogField, rows: Rows, labels: Sequence[int], size: int) -> Iterator[Support]:
    """Yield each set of `size` columns, by label, on which some combination of the rows is zero.

    Choosing a column uses up a row. So with r rows, at most C(columns, r - 1) choices are tried,
    and choices that begin alike share their elimination.
    """
    seen = set()
    for zeros in _closures(field, rows, list(labels), [], size):
        for support in combinations(sorted(zeros), size):
            if support not in seen:
                seen.add(support)
                yield support


def _closures(
    field: LogField, rows: Rows, labels: list[int], zeros: list[int], size: int
) -> Iterator[list[int]]:
    """Yield `zeros` with further columns on which a combination of the rows is also zero.

    The rows are zero at `zeros` already. `labels` name the later columns, which are still to choose
    from.
    """
    if 0 in rows[0] and not all(live := list(map(any, zip(*rows, strict=True)))):
        zeros = zeros + [j for j, kept in zip(labels, live, strict=True) if not kept]
        labels = [j for j, kept in zip(labels, live, strict=True) if kept]
        rows = [[x for x, kept in zip(row, live, strict=True) if kept] for row in rows]
    if (missing := size - len(zeros)) <= 0:
        yield zeros
    if len(rows) == 2:  # columns of one ratio vanish together, so the last choice is a look-up
        period = field.period
        ratios = [(x - y) % period if x and y else -1 - (not x) for x, y in zip(*rows, strict=True)]
        if len(ratios) - len(set(ratios)) >= missing - 1:
            groups = defaultdict(list)
            for j, ratio in zip(labels, ratios, strict=True):
                groups[ratio].append(j)
            yield from (zeros + group for group in groups.values() if len(group) >= missing)
    elif len(rows) > 2:
        for i in range(len(labels) + 1 - max(missing, 1)):
            rest = field.eliminate_column(rows, i, i + 1)
            yield from _closures(field, rest, labels[i + 1 :], [*zeros, labels[i]], size)


class Sieve:
    """Finds the supports whose columns span the check values, with z set to a point.

    Columns that are dependent over GF(q)(z) stay so at every point, so no support is missed. A
    wrong support can pass by chance, so a second point is tried too, and the caller must confirm
    each exactly.
    """

    def __init__(self, wronskian: Matrix, check_values: Word, erasures: Support) -> None:
        self._field = log_field_over(wronskian.field.base)
        self._positions = [j for j in range(wronskian.shape[1]) if j not in erasures]
        numerators = wronskian.field.over_common_denominator(check_values)[0]
        content = reduce(Polynomial.gcd, numerators)
        numerators = [f // content for f in numerators]
        views = (
            self._blind_checks(wronskian, numerators, erasures, point)
            for point in range(1, _MOST_POINTS)
        )
        self._views = list(islice(filter(None, views), 2))

    def _blind_checks(
        self, wronskian: Matrix, check_values: list[Polynomial], erasures: Support, point: int
    ) -> Rows | None:
        """Return the combinations of the checks that are zero on the word and on its erasures.

        They are evaluated at the point. The result is None if the point is a pole, or if the rank
        drops there.
        """
        field = self._field

        @cache  # each row repeats the one above
        def value(f: RationalFunction) -> int:
            if not (bottom := field.value(f.denominator, point)):
                return -1
            top = field.value(f.numerator, point)
            return top and (top - bottom - 1) % field.period + 1

        pairs = zip(wronskian, check_values, strict=True)
        rows = [[*map(value, row), field.value(s, point)] for row, s in pairs]
        if any(-1 in row for row in rows):
            return None
        blind = reduce(field.eliminate_column, (-1, *erasures), rows)
        if len(blind) > len(rows) - 1 - len(erasures):
            return None
        return [[row[j] for j in self._positions] for row in blind]

    def supports(self, weight: int) -> Iterator[Support]:
        """Yield the sets of so many positions that may hold the error."""
        field, positions = self._field, self._positions
        if not self._views:
            yield from combinations(positions, weight)
            return
        first, last = self._views[0], self._views[-1]
        for columns in zero_sets(field, first[:weight], range(len(positions)), weight):
            rows = [[row[i] for i in columns] for row in last]
            if len(reduce(field.eliminate_column, range(weight), rows)) > len(rows) - weight:
                yield tuple([positions[i] for i in columns])
