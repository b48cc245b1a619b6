"""A code as its decoders see it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Protocol, TypeVar

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.word import Word

T = TypeVar("T")


class Shortcut(Protocol):
    """A family's quick way to Algorithm 2's answers."""

    def find_error(self, received: Word) -> Word | None:
        """The error, or None to leave this word to Algorithm 2."""


class Checks:
    """The words y whose `count` syndromes, the sums of y_j * θ^i(points[j]), are all zero."""

    def __init__(
        self,
        ring: OreRing,
        points: Word,
        count: int,
        wronskian: Callable[[], Matrix],
        shortcut: Callable[["Checks"], Shortcut],
    ) -> None:
        self.ring, self.twist, self.field = ring, ring.twist, ring.field
        self.points, self.count, self._wronskian = points, count, wronskian
        self.shortcut = shortcut
        self._prepared: dict[object, Any] = {}

    @cached_property
    def wronskian(self) -> Matrix:
        """A row for each syndrome, and a column for each point."""
        return self._wronskian()

    def syndromes(self, check_sums: Word) -> Word:
        """Return the paper's syndromes, which are the check sums divided by the θ^i(h_0)."""
        pairs = zip(check_sums, self.wronskian, strict=True)
        return Word(self.field, (total / row[0] for total, row in pairs))

    def prepared(self, build: Callable[["Checks"], T]) -> T:
        """A decoder's tables, built once for the code."""
        if build not in self._prepared:
            self._prepared[build] = build(self)
        tables: T = self._prepared[build]
        return tables
