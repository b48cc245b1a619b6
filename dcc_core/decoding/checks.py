"""What the algebraic decoders need to know of a Reed-Solomon code: its twist and its points."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Protocol, TypeVar

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.word import Word

T = TypeVar("T")


class Shortcut(Protocol):
    """A family's fast decoder, which gives the same answers as Algorithm 2."""

    def find_error(self, received: Word) -> Word | None:
        """Return the error, or None to leave this word to Algorithm 2."""


class Checks:
    """The code of the words y whose check values Σ_j y_j * θ^i(points[j]) vanish for all i < count.

    `wronskian` builds the check matrix on first use, and `shortcut` builds the family's fast
    decoder.
    """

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
        """The matrix of the θ^i(points[j]), with a row for each check."""
        return self._wronskian()

    def syndromes(self, check_values: Word) -> Word:
        """Return the paper's syndromes, which are the check values divided by the θ^i(h_0)."""
        pairs = zip(check_values, self.wronskian, strict=True)
        return Word(self.field, (total / row[0] for total, row in pairs))

    def prepared(self, build: Callable[["Checks"], T]) -> T:
        """Return `build(self)`, which is computed only once for this code."""
        if build not in self._prepared:
            self._prepared[build] = build(self)
        tables: T = self._prepared[build]
        return tables
