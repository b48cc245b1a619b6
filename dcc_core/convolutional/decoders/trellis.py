"""The minimal trellis of a convolutional code, cut into stages that Viterbi's algorithm runs.

Read node by node and tick by tick, a row of the generator matrix is one sequence of scalars with a
first and a last non-zero place. A codeword is a sum of delayed multiples of the rows, and a state
lists the factors of those that have begun and not yet ended, as the base-q digits of a number.
The states are fewest when no two rows begin, and no two end, at the same node (McEliece and Lin).
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.polynomial import Polynomial, interleave
from dcc_core.convolutional.streams.blocks import Block
from dcc_core.convolutional.streams.stream_code import StreamCode

_CACHED_BRANCHES = 1 << 14


class _Digit(NamedTuple):
    """One delayed row: its scalars, of which number i falls on place i - shift of this tick."""

    end: int
    shift: int
    scalars: tuple[int, ...]


class Stage:
    """Successive nodes of a tick, before which at most one row begins and after which one may end.

    The digits of a branch are ordered by when their rows end, and the soonest is the most
    significant. `new_place` is the place value of the digit that begins, or 0 if there is none.
    Branch number c * states + s leads to state s, for each c below `merging`.
    """

    def __init__(
        self, base: FiniteField, nodes: range, digits: list[_Digit], new: _Digit | None
    ) -> None:
        self._base, self._digits, self.nodes = base, digits, nodes
        self.branches: int = base.q ** len(digits)
        self.new_place: int = base.q ** digits.index(new) if new else 0
        self.merging = base.q if digits and digits[-1].end == nodes[-1] else 1
        self.states = self.branches // self.merging
        self.follow_back: Callable[[int], tuple[int, Block]] = lru_cache(_CACHED_BRANCHES)(
            self._follow_back
        )

    @cached_property
    def scalars(self) -> list[Sequence[int]]:
        """For each of the stage's nodes, the scalar that each branch puts there."""
        return [self._scalars_at(j) for j in self.nodes]

    def _scalars_at(self, node: int) -> Sequence[int]:
        base, packing = self._base, self._base.packing
        table = bytes(packing.size)
        for digit in self._digits:
            weight, count = digit.scalars[node + digit.shift], len(table) // packing.size
            terms = (packing.pack([base.multiply(c, weight)]) * count for c in range(base.q))
            table = b"".join([packing.add(table, term).ljust(len(table), b"\0") for term in terms])
        scalars = packing.unpack(table)
        return bytes(scalars) if base.q <= 256 else scalars

    def _follow_back(self, branch: int) -> tuple[int, Block]:
        """Return the state that a branch leaves from, and the branch's scalars."""
        place = self.new_place
        state = branch // (place * self._base.q) * place + branch % place if place else branch
        return state, tuple([scalars[branch] for scalars in self.scalars])


class Trellis:
    """The stages of one tick. Making it is cheap, since a stage builds its tables on first use."""

    def __init__(self, code: StreamCode) -> None:
        self.states: int = code.base.q**code.degree
        rows, n = _shortest_rows(code), code.n
        self.memory = max([row.degree // n for row in rows], default=0)
        beginning = {row.valuation: _Digit(row.degree, 0, row.coefficients) for row in rows}
        ends = {row.degree % n for row in rows}
        digits = [
            _Digit(digit.end - shift, shift, digit.scalars)
            for digit in beginning.values()
            for shift in range(n, digit.end + 1, n)
        ]
        cuts = sorted({0, n, *beginning, *(j + 1 for j in ends)})
        self.stages: list[Stage] = []
        for nodes in map(range, cuts, cuts[1:]):
            new = beginning.get(nodes.start)
            digits = sorted([*digits, new] if new else digits, reverse=True)
            self.stages.append(Stage(code.base, nodes, digits, new))
            digits = [digit for digit in digits if digit.end >= nodes.stop]
        self.work = sum(stage.branches * len(stage.nodes) for stage in self.stages)


def _shortest_rows(code: StreamCode) -> list[Polynomial]:
    """Return the minimal generator matrix, interleaved, with distinct first and last nodes."""
    base, n = code.base, code.n
    rows = [interleave([f.numerator for f in row]) for row in code.generator_matrix]
    by_last: dict[int, Polynomial] = {}
    for row in rows:
        while held := by_last.get(row.degree % n):
            short, long = sorted((row, held), key=lambda f: f.degree)
            factor = base.multiply(
                long.leading_coefficient, base.inverse(short.leading_coefficient)
            )
            by_last[row.degree % n] = short
            row = long - short.shift(long.degree - short.degree).scale(factor)
        by_last[row.degree % n] = row
    by_first: dict[int, Polynomial] = {}
    # A row changes only by shorter ones, so it keeps its last place. The matrix has full rank at
    # z = 0, so the row also keeps a non-zero scalar in its first tick.
    for row in sorted(by_last.values(), key=lambda f: f.degree):
        while held := by_first.get(first := row.valuation):
            factor = base.multiply(row.coefficients[first], base.inverse(held.coefficients[first]))
            row -= held.scale(factor)
        by_first[row.valuation] = row
    return list(by_first.values())
