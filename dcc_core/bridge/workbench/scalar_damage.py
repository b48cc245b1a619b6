"""Damage as the decoders in time count it: in wrong and lost scalars, rather than in nodes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from dcc_core import RationalFunction, Word
from dcc_core.convolutional.time_sequence import Cell, first_time


class ScalarDamage:
    """The scalars at which a received word differs from a codeword.

    Attributes:
        wrong: The tick and the node of each wrong scalar, on the nodes whose error ends.
        lost: The tick and the node of each scalar that was lost singly.
        endless: The nodes whose error never ends.
        erased: The nodes that were lost entirely.
    """

    def __init__(self, error: Word, lost: Collection[Cell], erased: Collection[int]) -> None:
        self.erased = frozenset(erased)
        self.lost = frozenset((t, j) for t, j in lost if j not in self.erased)
        hit = [j for j in error.support if j not in self.erased]
        self.endless = frozenset(j for j in hit if not error[j].denominator.is_monomial)
        cells = {(t, j) for j in hit if j not in self.endless for t in _non_zero_ticks(error[j])}
        self.wrong = frozenset(cells) - self.lost

    def busiest_window(self, length: int) -> tuple[int, int]:
        """Return the wrong nodes v and the nodes with losses f where 2v + f is greatest.

        The nodes are counted over `length` successive ticks.
        """
        return self._busiest(self._cells(), length)

    def busiest_diagonal(self, lags: Sequence[int]) -> tuple[int, int]:
        """Return the same counts for a diagonal, which holds node j at tick t + lags[j]."""
        return self._busiest([(t - lags[j], j, lost) for t, j, lost in self._cells()], 1)

    def _cells(self) -> list[tuple[int, int, bool]]:
        return [(*cell, cell in self.lost) for cell in self.wrong | self.lost]

    def _busiest(self, cells: list[tuple[int, int, bool]], length: int) -> tuple[int, int]:
        changes: dict[int, list[tuple[int, bool, int]]] = defaultdict(list)
        for t, j, lost in cells:
            changes[t].append((j, lost, 1))
            changes[t + length].append((j, lost, -1))
        # For each node, its wrong and its lost scalars in the window that ends at the current tick.
        wrong, losing = Counter(self.endless), Counter(self.erased)
        counts = [(len(wrong), len(losing))]
        for t in sorted(changes):
            for j, lost, change in changes[t]:
                (losing if lost else wrong)[j] += change
            wrong, losing = +wrong, +losing
            counts.append((len(wrong.keys() - losing.keys()), len(losing)))
        return max(counts, key=lambda count: 2 * count[0] + count[1])


def _non_zero_ticks(element: RationalFunction) -> list[int]:
    """Return the powers of z in a non-zero element whose series is finite."""
    scalars = element.numerator.coefficients[element.numerator.valuation :]
    return [t for t, scalar in enumerate(scalars, first_time(element)) if scalar]
